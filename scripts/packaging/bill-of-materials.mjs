// "npm sbom" lists what is installed. That misses the window's packages, which are bundled from
// devDependencies, and includes much that is not shipped.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { distinct } from './third-party.mjs';

/**
 * CycloneDX 1.6.
 * @param {{ name: string, version: string, electron: string, node: string }} app
 * @param {import('./third-party.mjs').Package[]} packages
 */
export function billOfMaterials({ name, version, electron, node }, packages) {
  const digests = archiveDigests();
  const components = [
    { ...component({ name: 'electron', version: electron, license: 'MIT' }), type: 'framework' },
    { ...component({ name: 'node', version: node, license: 'MIT' }, 'generic'), type: 'framework' },
    ...distinct(packages).map((each) => {
      const content = digests.get(`${each.name}@${each.version}`);
      return { ...component(each), ...(content && { hashes: [{ alg: 'SHA-512', content }] }) };
    }),
  ];
  return {
    bomFormat: 'CycloneDX',
    specVersion: '1.6',
    serialNumber: `urn:uuid:${randomUUID()}`,
    version: 1,
    metadata: {
      timestamp: new Date().toISOString(),
      component: { type: 'application', 'bom-ref': name, name, version },
    },
    components,
    dependencies: [{ ref: name, dependsOn: components.map(({ purl }) => purl) }],
  };
}

/** @param {{ name: string, version: string, license: string }} description */
function component({ name, version, license }, source = 'npm') {
  const purl = `pkg:${source}/${name.replace('@', '%40')}@${version}`;
  return { type: 'library', 'bom-ref': purl, name, version, purl, licenses: [{ expression: license }] };
}

/** The SHA-512 of each package's archive, from the lock file. */
function archiveDigests() {
  /** @type {Record<string, { version?: string, integrity?: string }>} */
  const locked = JSON.parse(readFileSync('package-lock.json', 'utf8')).packages;
  return new Map(
    Object.entries(locked).map(([folder, { version, integrity }]) => [
      `${folder.split('node_modules/').at(-1)}@${version}`,
      Buffer.from(/sha512-(\S+)/.exec(integrity ?? '')?.[1] ?? '', 'base64').toString('hex'),
    ]),
  );
}

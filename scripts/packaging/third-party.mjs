// Which packages the app holds, as the bundlers saw it, and their licences.
import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** @typedef {{ name: string, version: string, license: string, notice: string }} Package */

/** @param {string} part */
const recordOf = (part) => `dist/packages-in-${part}.json`;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)([-_.][\w-]+)?(?<!\.js)$/i;

/** @param {string} folder */
const manifestOf = (folder) => JSON.parse(readFileSync(path.join(folder, 'package.json'), 'utf8'));

/**
 * Notes, at build time, the packages from which these files came.
 * @param {'command' | 'app'} part
 * @param {string[]} files
 */
export function recordBundledPackages(part, files) {
  /** @type {Set<string>} */
  const folders = new Set();
  for (const file of files) {
    const folder = /node_modules\/(.*\/node_modules\/)?(@[^/]+\/)?[^/]+/.exec(
      file.replaceAll('\\', '/'),
    )?.[0];
    if (folder === undefined) continue;
    // A minified file is itself a bundle, of its package's dependencies.
    for (const each of file.includes('.min.') ? withDependencies(folder) : [folder]) folders.add(each);
  }
  writeFileSync(recordOf(part), JSON.stringify([...folders]));
}

/**
 * @param {string} folder
 * @returns {string[]}
 */
function withDependencies(folder) {
  const steps = folder.split('/node_modules/');
  const places = [
    ...steps.map((_, up) => `${steps.slice(0, steps.length - up).join('/node_modules/')}/`),
    '',
  ];
  const dependencies = Object.keys(manifestOf(folder).dependencies ?? {}).flatMap(
    (name) => places.map((place) => `${place}node_modules/${name}`).find((each) => existsSync(each)) ?? [],
  );
  return [folder, ...dependencies.flatMap(withDependencies)];
}

/** @returns {Package[]} */
export function bundledPackages() {
  return ['command', 'app']
    .flatMap((part) => JSON.parse(readFileSync(recordOf(part), 'utf8')))
    .map(readPackage);
}

/**
 * @param {string} folder
 * @returns {Package}
 */
export function readPackage(folder) {
  const { name, version, license, author } = manifestOf(folder);
  if (typeof license !== 'string') throw new Error(`${name} states no licence, so it cannot be shipped.`);
  // Fonts and compiled parts have licences of their own, in their folders.
  const notice = readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((file) => LICENCE_FILE.test(path.basename(file)) && !file.includes('node_modules'))
    .sort()
    .map((file) => `[${file}]\n${readFileSync(path.join(folder, file), 'utf8').trim()}`)
    .join('\n\n');
  const credit = `By ${author?.name ?? author ?? 'its authors'}. The package names its licence, and carries no text of it.`;
  return { name, version, license, notice: notice || credit };
}

/**
 * Each once, by name.
 * @param {Package[]} packages
 */
export function distinct(packages) {
  const byId = new Map(packages.map((each) => [`${each.name}@${each.version}`, each]));
  return [...byId.values()].sort((a, b) => a.name.localeCompare(b.name, 'en'));
}

/** @param {Package[]} packages */
export function licenceNotices(packages) {
  const opening =
    'Sealbench holds the software below. The licences of Electron, Chromium and Node are in LICENSE.electron.txt, LICENSES.chromium.html and LICENSE.node.txt.';
  const entries = distinct(packages).map(
    ({ name, version, license, notice }) => `${name} ${version} (${license})\n\n${notice}`,
  );
  return `${[opening, ...entries].join(`\n\n${'='.repeat(80)}\n`)}\n`;
}

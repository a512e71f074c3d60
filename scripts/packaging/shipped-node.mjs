// The Node that becomes the installed command: the one that runs the build.
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';

/** Where Node's archives for Windows and for Linux, and its Debian packages, put the licence. */
const LICENCE_PLACES = ['LICENSE', '../LICENSE', '../share/doc/nodejs/LICENSE'];

/**
 * @param {boolean} isStandIn a stand-in may take any Node, and SEALBENCH_STAND_IN_NODE names another system's
 * @returns {{ program: string, version: string, licence: string }}
 */
export function shippedNode(isStandIn) {
  const other = isStandIn ? process.env.SEALBENCH_STAND_IN_NODE : undefined;
  const version = process.versions.node;
  const [major = 0, minor = 0] = version.split('.').map(Number);
  const canIgnoreOptions = major > 24 || (major === 24 && minor >= 7) || (major === 22 && minor >= 20);
  if (!isStandIn && !canIgnoreOptions)
    throw new Error(
      `The installed command would obey NODE_OPTIONS on Node ${version}. Package with Node 22.20, 24.7 or later.`,
    );
  const licence = LICENCE_PLACES.map((place) => path.resolve(process.execPath, '..', place)).find(existsSync);
  if (licence === undefined && !isStandIn)
    throw new Error(`${process.execPath} came without its licence. Package with a Node from nodejs.org.`);
  return {
    program: other ?? process.execPath,
    version: other ? 'stand-in' : version,
    licence: licence === undefined ? '' : readFileSync(licence, 'utf8'),
  };
}

// A build round any runtime but the Electron that electron-builder fetches and checks is for tests alone.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';

/** @typedef {import('electron-builder').AfterPackContext['packager']} Packager */

const FIRST_WITH_FILE_PROTOCOL_FUSE = 29;

/** @param {Packager} packager */
export function isStandIn(packager) {
  return Boolean(packager.config.electronDist);
}

/** @param {Packager} packager */
export function nameAsStandIn(packager) {
  packager.platformSpecificBuildOptions.artifactName = `STAND-IN-${packager.config.artifactName ?? ''}`;
}

/**
 * Leaves the file by which people and the installer's script know a stand-in.
 * @param {Packager} packager
 * @param {string} folder
 * @returns {string} the runtime's version
 */
export function markAsStandIn(packager, folder) {
  const version = readFileSync(path.join(String(packager.config.electronDist), 'version'), 'utf8').trim();
  writeFileSync(
    path.join(folder, 'STAND-IN.txt'),
    `This is not a release of Sealbench. It was built for tests, round a stand-in for Electron (${version}).\nDo not distribute it, and do not use it with a real card.\n`,
  );
  const { electronFuses } = packager.config;
  if (electronFuses && parseInt(version) < FIRST_WITH_FILE_PROTOCOL_FUSE)
    delete electronFuses.grantFileProtocolExtraPrivileges;
  return version;
}

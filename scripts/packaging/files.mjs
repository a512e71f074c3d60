import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import path from 'node:path';
import { spawnSync } from 'node:child_process';
import { requireSuccess } from '../processes.mjs';

/**
 * Every file below a folder, by its path from there, with forward slashes.
 * @param {string} folder
 * @returns {string[]}
 */
export function filesIn(folder) {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .filter((name) => statSync(path.join(folder, name)).isFile())
    .map((name) => name.replaceAll('\\', '/'))
    .sort();
}

/**
 * What "npm run dist" left in a folder, by its bill of materials. A stand-in's name says that it is one.
 * @param {string} folder
 * @returns {{ name: string, title: string, version: string }}
 */
export function describeApp(folder) {
  const bill = path.join(folder, 'resources/bom.cdx.json');
  requireSuccess(
    existsSync(bill) ? 0 : 2,
    `${folder} holds no packaged Sealbench. Run "npm run dist" first.`,
  );
  const { name, version } = JSON.parse(readFileSync(bill, 'utf8')).metadata.component;
  return { name, version, title: name === 'Sealbench' ? name : 'Sealbench STAND-IN (not a release)' };
}

/**
 * Runs one of Debian's programs, and throws if it fails.
 * @param {string} program
 * @param {string[]} args
 * @returns {void}
 */
export function runPackager(program, args) {
  const { status, error } = spawnSync(program, args, { stdio: 'inherit' });
  if (error)
    throw new Error(`${program} could not be started. Build this package on Debian, with it installed.`);
  if (status !== 0) throw new Error(`${program} failed; see above.`);
}

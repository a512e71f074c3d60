// These scripts are JavaScript because they run before anything is installed. None uses a shell.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import path from 'node:path';

/**
 * Runs a Node script on this terminal.
 * @param {string[]} args
 * @param {import('node:child_process').SpawnSyncOptions} [options]
 * @returns {number} its exit code
 */
export function runNode(args, options = {}) {
  return spawnSync(process.execPath, args, { stdio: 'inherit', ...options }).status ?? 1;
}

/**
 * @param {string} script a path below node_modules
 * @param {string[]} args
 * @returns {number}
 */
export function runTool(script, args) {
  return runNode([path.resolve('node_modules', script), ...args]);
}

/**
 * Runs the npm that started this script. On Windows, `npm` by name would need a shell.
 * @param {string[]} args
 * @returns {number}
 */
export function runNpm(args) {
  return runNode([npmScript(), ...args]);
}

/**
 * The same, beside whatever this script does next.
 * @param {string[]} args
 * @returns {Promise<number>}
 */
export async function startNpm(args) {
  const child = spawn(process.execPath, [npmScript(), ...args], { stdio: 'inherit' });
  await once(child, 'exit');
  return child.exitCode ?? 1;
}

/** @returns {string} */
function npmScript() {
  const npm = process.env.npm_execpath ?? '';
  requireSuccess(npm ? 0 : 2, 'Run this through npm: "npm start" or "npm test".');
  return npm;
}

/**
 * Ends this script if a step failed.
 * @param {number} status
 * @param {string} message
 * @returns {void}
 */
export function requireSuccess(status, message) {
  if (status === 0) return;
  console.error(`\n${message}`);
  process.exit(status);
}

// Code signing. The key lies in hardware or with a service, each of which has a tool of its own, so the build runs
// whatever command SEALBENCH_SIGN_COMMAND holds. That must sign, in place, the file that the variable FILE names.
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { filesIn } from './files.mjs';

const PE32_PLUS = 0x20b;
/** A stream's name in an MSI's directory. */
const MSI_SIGNATURE = Buffer.from('\x05DigitalSignature', 'utf16le');

/**
 * Where the header of a program or library gives the size of its signatures. Undefined for any other file.
 * @param {Buffer} bytes
 */
function signatureSizeAt(bytes) {
  if (bytes.length < 64 || bytes.toString('latin1', 0, 2) !== 'MZ') return undefined;
  const header = bytes.readUInt32LE(0x3c);
  if (bytes.toString('latin1', header, header + 4) !== 'PE\0\0') return undefined;
  const optionalHeader = header + 24;
  return optionalHeader + (bytes.readUInt16LE(optionalHeader) === PE32_PLUS ? 148 : 132);
}

/** @param {Buffer} bytes */
function bearsSignature(bytes) {
  const at = signatureSizeAt(bytes);
  return at === undefined ? bytes.includes(MSI_SIGNATURE) : bytes.readUInt32LE(at) > 0;
}

/**
 * Does nothing where no command is set. A failure is never retried, since a wrong PIN would lock the token.
 * @param {string} file
 * @returns {void}
 */
export function signFile(file) {
  const command = process.env.SEALBENCH_SIGN_COMMAND;
  if (!command) return;
  const env = { ...process.env, FILE: path.resolve(file) };
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit', env });
  if (status !== 0) throw new Error(`SEALBENCH_SIGN_COMMAND failed on ${file}; see above.`);
  if (!bearsSignature(readFileSync(file)))
    throw new Error(`SEALBENCH_SIGN_COMMAND left ${file} unsigned. It must sign the file in FILE, in place.`);
}

/**
 * Signs all that Windows can load, whatever its name, but for what its maker has signed already.
 * @param {string} folder
 * @returns {void}
 */
export function signFolder(folder) {
  if (!process.env.SEALBENCH_SIGN_COMMAND) return;
  for (const file of filesIn(folder).map((name) => path.join(folder, name))) {
    const bytes = readFileSync(file);
    if (signatureSizeAt(bytes) !== undefined && !bearsSignature(bytes)) signFile(file);
  }
}

// Finding primes is slow, so the test files of one run share their keys. No file is given the same key twice.
import { createPrivateKey, generateKeyPairSync, randomUUID } from 'node:crypto';
import { existsSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import path from 'node:path';

const given = new Map();

export function rsaKey(modulusLength = 2048) {
  const generate = () => generateKeyPairSync('rsa', { modulusLength }).privateKey;
  const scratch = process.env.SEALBENCH_TEST_SCRATCH;
  if (!scratch) return generate();

  given.set(modulusLength, (given.get(modulusLength) ?? 0) + 1);
  const file = path.join(scratch, `rsa-${modulusLength}-${given.get(modulusLength)}.pem`);
  if (existsSync(file)) return createPrivateKey(readFileSync(file));
  const key = generate();
  const unfinished = `${file}.${randomUUID()}`;
  writeFileSync(unfinished, key.export({ format: 'pem', type: 'pkcs8' }));
  try {
    renameSync(unfinished, file);
  } catch {
    // On Windows, another test file was first and has it open.
  }
  return key;
}

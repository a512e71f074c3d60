import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import Libsql from 'libsql';
import { onTestFinished, vi } from 'vitest';
import { openRepository } from '../../src/core/index.ts';
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { entriesOf, signatureXml } from './dcarc.ts';
import { newFile, newFolder } from './files.ts';
import { inDays } from './pki.ts';
import { zip } from './zip.ts';

/** A signed file from someone whom the CA of `smallPki` certified. */
export function fileSignedBy(person, { name = 'report.xml', content = `<Report>${name}</Report>` } = {}) {
  const signature = signatureXml(person, { content, certificates: [person, person.issuer] });
  return newFile(`${name}.dcarcsf`, zip(entriesOf(signature, { content, filename: name })));
}

/** With a home of its own, and closed when the test ends. */
export async function newRepository(folder = path.join(newFolder(), 'repository')) {
  const repository = await openRepository({ folder, home: newFolder() });
  onTestFinished(() => repository.close());
  return repository;
}

/** Runs SQL on a repository's database, as a database editor would. */
export function editDatabase(folder, script, ...values) {
  const connection = new Libsql(':memory:');
  connection.prepare('ATTACH ? AS edited').run([path.join(folder, 'repository.db')]);
  try {
    return /^SELECT/.test(script) ? connection.prepare(script).all(values) : connection.exec(script);
  } finally {
    connection.exec('DETACH edited');
  }
}

export const storedFile = (folder, sha256) => path.join(folder, 'files', sha256.slice(0, 2), sha256);

/** The hash of every file below a folder, by its path there. */
export function contentsOf(folder) {
  const files = readdirSync(folder, { recursive: true }).filter((name) =>
    statSync(path.join(folder, name)).isFile(),
  );
  return Object.fromEntries(
    files.map((name) => [name, fingerprintOf(readFileSync(path.join(folder, name)))]),
  );
}

export function flipBit(file, at) {
  const bytes = readFileSync(file);
  bytes[at ?? bytes.length >> 1] ^= 1;
  writeFileSync(file, bytes);
}

/** Moves this process's clock on, for the rest of the test. */
export function letDaysPass(days) {
  const now = inDays(days);
  vi.useRealTimers().useFakeTimers({ toFake: ['Date'], now, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
}

export const faultsOf = ({ faults }) => faults.map(({ kind, records }) => [kind, ...records].join(' '));

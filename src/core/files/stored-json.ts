import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { onDisk, unlessAbsent } from './file-error.ts';
import { ensureFolder } from './folders.ts';
import { OutputFile } from './output-file.ts';

/** A JSON file in Sealbench's home folder. Each carries the version of its format. */
export interface StoredJson<T> {
  file: string;
  version: number;
  /** Throws where the fields are not those of this version. */
  parse(fields: Record<string, unknown>): T;
  /** What to do with a damaged file, as a sentence. */
  remedy: string;
}

/** Undefined where nothing has been stored yet. */
export async function readStored<T>(stored: StoredJson<T>): Promise<T | undefined> {
  const text = await onDisk('read', stored.file, () => unlessAbsent(readFile(stored.file, 'utf8')));
  if (text === undefined) return undefined;
  let fault = `is damaged. ${stored.remedy}`;
  try {
    const fields = JSON.parse(text.replace(/^\ufeff/, '')) as Record<string, unknown>;
    if (fields.version === stored.version) return stored.parse(fields);
    if (Number(fields.version) > stored.version)
      fault = 'was written by a newer Sealbench. Update Sealbench.';
  } catch {
    // The parser's own message could quote a key.
  }
  throw new SealbenchError('stored-data-unreadable', `${quote(stored.file)} ${fault}`);
}

export async function writeStored(
  stored: Pick<StoredJson<unknown>, 'file' | 'version'>,
  fields: object,
  overwrite: boolean,
): Promise<void> {
  await ensureFolder(path.dirname(stored.file), 0o700);
  const text = `${JSON.stringify({ version: stored.version, ...fields }, null, 2)}\n`;
  await OutputFile.write(stored.file, text, { overwrite, mode: 0o600 });
}

import { SealbenchError } from '../base/errors.ts';
import { extractTo } from '../extract/extract.ts';
import { writeZone } from '../files/mark-of-the-web.ts';
import { assertFree } from '../files/look-up.ts';
import { OutputFile } from '../files/output-file.ts';
import { advancer, throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import type { Chunks } from './blobs.ts';
import type { History } from './entry.ts';
import { isOwnFile, type Store } from './store.ts';
import type { SaveOptions } from './types.ts';

export interface SaveContentOptions extends SaveOptions {
  /** Also write content that is not intact. */
  allowBroken?: boolean;
  /** The place in the record's `documents` of the one to write. Default: the main one. */
  document?: number;
}

export async function savePackage(
  store: Store,
  { receipt }: History,
  out: string,
  options: SaveOptions,
): Promise<void> {
  const advance = advancer(receipt.name, 'verifying', options);
  await saveAs(store, out, store.blobs.chunks(receipt.package.sha256, advance), options);
  await writeZone(out, receipt.zone);
}

export async function saveContent(
  store: Store,
  history: History,
  out: string,
  options: SaveContentOptions,
): Promise<void> {
  const { name, report, package: stored, zone } = history.receipt;
  if (report.verdict === 'unsigned' && !report.content && !report.bundle && !options.document)
    return savePackage(store, history, out, options);
  await assertWritable(store, out, options);
  const file = await store.blobs.intactPath(stored.sha256, advancer(name, 'verifying', options));
  // Only the signature's integrity matters here, so no certificate is worth a connection.
  const untrusting = { home: store.home, offline: true, revocation: false };
  await extractTo(file, out, () => out, { ...options, ...untrusting, shownAs: name });
  await writeZone(out, zone);
}

/** The file appears whole or not at all. */
export async function saveAs(store: Store, out: string, chunks: Chunks, options: SaveOptions): Promise<void> {
  await assertWritable(store, out, options);
  await OutputFile.use(out, async (output) => {
    for await (const chunk of chunks) {
      throwIfCancelled(options.signal);
      await output.write(chunk);
    }
    await output.commit(out, options.overwrite ?? false);
  });
}

async function assertWritable(store: Store, out: string, { overwrite }: SaveOptions): Promise<void> {
  if (await isOwnFile(store, out))
    throw new SealbenchError('file-denied', `${quote(out)} is part of the repository. Choose another place.`);
  if (!overwrite) await assertFree(out);
}

import path from 'node:path';
import { SealbenchError, toSealbenchError } from '../base/errors.ts';
import type { InputFile } from '../files/input-file.ts';
import { readZone } from '../files/mark-of-the-web.ts';
import { walk } from '../files/walk.ts';
import type { Finding } from '../report/findings.ts';
import { advancer, throwIfCancelled } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { filesIn, usePath } from '../verify/open-path.ts';
import { withWarning } from '../verify/verify-input.ts';
import { verifyFile } from '../verify/verify.ts';
import type { Chunks } from './blobs.ts';
import type { ReceiptEntry } from './entry.ts';
import { Verifier } from './verifier.ts';
import { appendReceipt, readHead } from './ledger.ts';
import { searchTextOf } from './listing.ts';
import { detailOf } from './relatives.ts';
import { isOwnFile, type Store } from './store.ts';
import type { Received, ReceiveOptions, RecordDetail, Upload } from './types.ts';
import { openUpload } from './upload.ts';

interface Source {
  /** As the report names it. */
  file: string;
  name: string;
  zone: number | null;
  chunks: Chunks;
  /** About the ZIP file that it came in. */
  warning?: Finding;
}

export async function receive(
  store: Store,
  given: string | Upload,
  options: ReceiveOptions,
): Promise<RecordDetail> {
  // An upload is listened to before anything is awaited.
  const source = typeof given === 'string' ? given : fromUpload(given, options);
  await store.blobs.sweep();
  const verifier = new Verifier(store, options);
  return typeof source === 'string'
    ? keepFile(store, source, verifier, options)
    : keep(store, source, verifier, options);
}

export async function* receiveAll(
  store: Store,
  paths: readonly string[],
  options: ReceiveOptions,
): AsyncGenerator<Received> {
  const verifier = new Verifier(store, options);
  // A fault in the trust material ends the batch, where it would otherwise fail each file.
  await verifier.currentTrust();
  await store.blobs.sweep();
  const receiveOne = async (file: string): Promise<Received> => {
    try {
      return { file, record: await keepFile(store, file, verifier, options) };
    } catch (error) {
      throwIfCancelled(options.signal);
      return { file, error: toSealbenchError(error) };
    }
  };
  async function* receiveFileOrZip(file: string): AsyncGenerator<Received> {
    const files = await filesIn(file, options.signal).catch(toSealbenchError);
    throwIfCancelled(options.signal);
    if (Array.isArray(files)) for (const each of files) yield await receiveOne(each);
    else yield { file, error: files };
  }
  for (const named of paths) {
    for await (const { file, error } of walk([named])) {
      throwIfCancelled(options.signal);
      if (error) yield { file, error };
      // The repository may lie inside a folder that is being received.
      else if (file === named || !(await isOwnFile(store, file))) yield* receiveFileOrZip(file);
    }
  }
}

/** The copy is what is verified, and every file is on the disk before the entry that names it. */
async function keep(
  store: Store,
  source: Source,
  verifier: Verifier,
  options: ReceiveOptions,
): Promise<RecordDetail> {
  const { file, name, zone } = source;
  if (!store.database.isOnDisk)
    throw new SealbenchError(
      'usage',
      'The repository was opened only for reading. Open it again to receive.',
    );
  // Nothing is written to a repository that cannot take the entry, such as one that was upgraded meanwhile.
  await store.database.read(readHead, options.signal);
  return store.blobs.stage(name, source.chunks, async (staged) => {
    const { size, sha256 } = staged;
    const arrival = { name, receivedAt: new Date().toISOString(), package: { size, sha256 } };
    const verification = await verifier.verify(arrival, async (trust) =>
      withWarning(await verifyFile(staged.path, trust, options, { shownAs: file }), source.warning),
    );
    throwIfCancelled(options.signal);
    await staged.keep();
    const receipt: ReceiptEntry = {
      version: 1,
      kind: 'receipt',
      ...arrival,
      validationTimeGiven: options.at !== undefined,
      require: options.require ?? [],
      zone,
      search: searchTextOf(name, verification.report),
      ...verification,
    };
    return store.database.write((sql) => detailOf(sql, appendReceipt(sql, receipt)), options.signal);
  });
}

async function keepFile(
  store: Store,
  file: string,
  verifier: Verifier,
  options: ReceiveOptions,
): Promise<RecordDetail> {
  if (await isOwnFile(store, file))
    throw new SealbenchError('usage', `${quote(file)} is part of the repository itself. Name another file.`);
  const named = { file, name: path.basename(file), zone: await readZone(file) };
  const keepOpened = (input: InputFile, warning?: Finding): Promise<RecordDetail> =>
    keep(
      store,
      { ...named, chunks: input.whole(advancer(file, 'verifying', options)), warning },
      verifier,
      options,
    );
  return usePath(file, keepOpened, { signal: options.signal });
}

function fromUpload(upload: Upload, { signal }: ReceiveOptions): Source {
  const { name, chunks } = openUpload(upload, signal);
  return { file: name, name, zone: null, chunks };
}

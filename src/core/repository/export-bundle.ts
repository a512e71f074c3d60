import { EVIDENCE_KINDS } from '../evidence/kinds.ts';
import { Readable } from 'node:stream';
import { ZipArchive } from 'archiver';
import { SealbenchError } from '../base/errors.ts';
import { writeZone } from '../files/mark-of-the-web.ts';
import { toNtfsName } from '../files/ntfs-name.ts';
import { type Advance, advancer } from '../base/task.ts';
import type { BlobStore } from './blobs.ts';
import type { History } from './entry.ts';
import { decisive, evidenceOf } from './evidence.ts';
import { saveAs } from './save.ts';
import type { Store } from './store.ts';
import type { SaveOptions } from './types.ts';
import {
  BUNDLE_FORMAT,
  BUNDLE_VERSION,
  ENTRY_NAMES,
  excessOf,
  MAX_ENTRIES,
  MAX_TIMESTAMPS,
} from '../evidence/layout.ts';
import type { Manifest } from '../evidence/manifest.ts';
import { MANIFEST_NAME } from '../evidence/recognize.ts';

export async function exportBundle(
  store: Store,
  history: History,
  out: string,
  options: SaveOptions,
): Promise<void> {
  const { id, receipt } = history;
  if (receipt.report.bundle)
    throw new SealbenchError(
      'usage',
      `Record ${id} is an evidence bundle already. Save its package instead.`,
    );
  const manifest = manifestOf(history);
  const members = await membersOf(store.blobs, manifest);
  const sizes = [...members].map(([name, { length }]) => ({ name, size: length }));
  if (members.size + 2 > MAX_ENTRIES || excessOf(sizes) !== undefined)
    throw new SealbenchError(
      'usage',
      `Record ${id} has more evidence than a bundle can hold. Send a backup instead.`,
    );
  const advance = advancer(receipt.name, 'verifying', options);
  await saveAs(store, out, archiveOf(store.blobs, manifest, members, advance), options);
  await writeZone(out, receipt.zone);
}

/** It holds no verdict: whoever reads the bundle must reach their own. */
function manifestOf(history: History): Manifest {
  const { receipt, checks } = history;
  const stamped = [receipt, ...checks].filter(({ timestamp }) => timestamp).slice(0, MAX_TIMESTAMPS);
  return {
    format: BUNDLE_FORMAT,
    version: BUNDLE_VERSION,
    name: toNtfsName(receipt.name),
    receivedAt: receipt.receivedAt,
    package: receipt.package,
    evidence: evidenceOf([...decisive(history), ...stamped]),
    timestamps: stamped.flatMap(({ timestamp }) =>
      timestamp ? { statement: timestamp.statement, token: timestamp.token } : [],
    ),
  };
}

async function membersOf(blobs: BlobStore, { evidence, timestamps }: Manifest): Promise<Map<string, Buffer>> {
  const members = new Map<string, Buffer>();
  for (const kind of EVIDENCE_KINDS)
    for (const sha256 of evidence[kind]) members.set(ENTRY_NAMES[kind](sha256), await blobs.read(sha256));
  for (const timestamp of timestamps)
    for (const part of ['statement', 'token'] as const)
      members.set(ENTRY_NAMES[part](timestamp[part]), await blobs.read(timestamp[part]));
  return members;
}

async function* archiveOf(
  blobs: BlobStore,
  manifest: Manifest,
  members: Map<string, Buffer>,
  advance: Advance,
): AsyncGenerator<Buffer> {
  const archive = new ZipArchive({ forceLocalTime: true });
  const stored = Readable.from(blobs.chunks(manifest.package.sha256, advance), { objectMode: false });
  stored.on('error', (error) => archive.destroy(error));
  archive.append(`${JSON.stringify(manifest, null, 2)}\n`, { name: MANIFEST_NAME });
  // Not compressed, so that it can be verified where it lies.
  archive.append(stored, { name: ENTRY_NAMES.package(manifest.name), store: true });
  for (const [name, bytes] of members) archive.append(bytes, { name });
  archive.finalize().catch((error: unknown) => archive.destroy(error as Error));
  try {
    yield* archive as AsyncIterable<Buffer>;
  } finally {
    stored.destroy();
  }
}

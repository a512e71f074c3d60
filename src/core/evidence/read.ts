import type { InputFile } from '../files/input-file.ts';
import { type Finding, finding } from '../report/findings.ts';
import { ZipFault } from '../zip/fault.ts';
import { readDirectory, type ZipEntry } from '../zip/directory.ts';
import { entryChunks, readEntry } from '../zip/entry.ts';
import { checkLayout } from '../zip/layout.ts';
import { STORED, storageFault } from '../zip/storage.ts';
import { createHash, fingerprintOf } from '../crypto/hashes.ts';
import type { Advance } from '../base/task.ts';
import { quote } from '../base/text.ts';
import type { Offered } from '../trust/material.ts';
import { byKind } from './kinds.ts';
import { BUNDLE_VERSION, ENTRY_NAMES, excessOf, MAX_ENTRIES } from './layout.ts';
import { ANY_MANIFEST, MANIFEST, type Manifest, parseAs } from './manifest.ts';
import { MANIFEST_NAME } from './recognize.ts';

/** A bundle that is whole. Nothing in it is believed yet. */
export interface Bundle {
  manifest: Manifest;
  signedFile: InputFile;
  offered: Offered;
  timestamps: { statement: Buffer; token: Buffer }[];
}

class BundleFault extends Error {}

/** A finding for a bundle that is not whole. */
export async function readEvidenceBundle(input: InputFile, advance: Advance): Promise<Bundle | Finding> {
  try {
    const entries = await Entries.read(input);
    const first = entries.take(MANIFEST_NAME);
    assertWithinLimits([first]);
    const text = await readEntry(input, first);
    if ((parseAs(ANY_MANIFEST, text)?.version ?? 0) > BUNDLE_VERSION)
      return finding(
        'version-later',
        'This evidence bundle was made by a newer Sealbench. Update Sealbench.',
      );
    const manifest = parseAs(MANIFEST, text);
    if (!manifest) throw new BundleFault('its manifest cannot be read');
    // Only now, since a later version may allow more.
    assertWithinLimits(entries.all);
    return await readListed(entries, manifest, advance);
  } catch (error) {
    if (!(error instanceof BundleFault || error instanceof ZipFault)) throw error;
    const fault = error instanceof BundleFault ? error.message : 'it is not a whole ZIP archive';
    return finding(
      'bundle-damaged',
      `The evidence bundle is damaged or was changed: ${fault}. Ask the sender to export it again.`,
    );
  }
}

async function readListed(entries: Entries, manifest: Manifest, advance: Advance): Promise<Bundle> {
  const offered = await byKind(async (kind) => {
    const encodings: Buffer[] = [];
    for (const sha256 of new Set(manifest.evidence[kind])) encodings.push(await entries.member(kind, sha256));
    return encodings;
  });
  const timestamps: Bundle['timestamps'] = [];
  for (const { statement, token } of manifest.timestamps)
    timestamps.push({
      statement: await entries.member('statement', statement),
      token: await entries.member('token', token),
    });
  const signedFile = await entries.signedFile(manifest, advance);
  entries.assertAllTaken();
  return { manifest, signedFile, offered, timestamps };
}

/** Whoever unpacks the bundle must find the files that were verified, and no others. */
class Entries {
  readonly #input: InputFile;
  readonly #byName: Map<string, ZipEntry>;
  readonly #taken = new Set<string>();

  private constructor(input: InputFile, byName: Map<string, ZipEntry>) {
    this.#input = input;
    this.#byName = byName;
  }

  static async read(input: InputFile): Promise<Entries> {
    const directory = await readDirectory(input, MAX_ENTRIES + 1);
    const byName = new Map(directory.entries.map((entry) => [entry.name, entry]));
    if (directory.entries.length > MAX_ENTRIES)
      throw new BundleFault(`it has more than ${MAX_ENTRIES} entries`);
    if (byName.size < directory.entries.length) throw new BundleFault('two of its entries have one name');
    await checkLayout(input, directory);
    return new Entries(input, byName);
  }

  get all(): ZipEntry[] {
    return [...this.#byName.values()];
  }

  take(name: string): ZipEntry {
    const entry = this.#byName.get(name);
    if (!entry) throw new BundleFault(`${quote(name)} is missing`);
    if (storageFault(entry))
      throw new BundleFault(`${quote(name)} is encrypted, or compressed in an unknown way`);
    this.#taken.add(name);
    return entry;
  }

  async member(kind: Exclude<keyof typeof ENTRY_NAMES, 'package'>, sha256: string): Promise<Buffer> {
    const entry = this.take(ENTRY_NAMES[kind](sha256));
    const bytes = Buffer.alloc(entry.central.uncompressedSize);
    let filled = 0;
    for await (const chunk of entryChunks(this.#input, entry)) filled += chunk.copy(bytes, filled);
    if (fingerprintOf(bytes) !== sha256) throw changed(entry);
    return bytes;
  }

  async signedFile({ name, package: { size, sha256 } }: Manifest, advance: Advance): Promise<InputFile> {
    const entry = this.take(ENTRY_NAMES.package(name));
    if (entry.central.compressionMethod !== STORED) throw new BundleFault('it was unpacked and packed again');
    const hash = createHash('sha256');
    let done = 0;
    for await (const chunk of entryChunks(this.#input, entry)) {
      hash.update(chunk);
      advance((done += chunk.length), size);
    }
    if (done !== size || hash.digest('hex') !== sha256) throw changed(entry);
    return this.#input.part(name, (await entry.localHeader()).fileDataStart, size);
  }

  assertAllTaken(): void {
    const extra = [...this.#byName.keys()].find((name) => !this.#taken.has(name));
    if (extra !== undefined) throw new BundleFault(`${quote(extra)} does not belong in it`);
  }
}

function changed({ name }: ZipEntry): BundleFault {
  return new BundleFault(`${quote(name)} is not the file that its manifest names`);
}

function assertWithinLimits(entries: readonly ZipEntry[]): void {
  const excess = excessOf(entries.map(({ name, central }) => ({ name, size: central.uncompressedSize })));
  if (excess !== undefined) throw new BundleFault(excess);
}

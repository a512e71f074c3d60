import { ContentHash } from '../../crypto/content-hash.ts';
import type { InputFile } from '../../files/input-file.ts';
import { release } from '../../files/release.ts';
import { type Finding, finding, verdictOf } from '../../report/findings.ts';
import type { Inspection, InspectOptions } from '../format.ts';
import { checkSignature } from './check-signature.ts';
import { readSignature } from './read-signature.ts';
import { readFilename, readVersion } from './text-entries.ts';
import type { EntryName, FormatVersion } from './versions.ts';
import { asViolation, CLAUSE, Violation } from './violation.ts';
import type { ZipEntry } from '../../zip/directory.ts';
import { entryChunks, readEntry } from '../../zip/entry.ts';
import { checkLayout } from '../../zip/layout.ts';
import { storageFault } from '../../zip/storage.ts';
import { directoryOf, profileViolations } from './zip-profile.ts';

const NAME_NOT_SIGNED = finding(
  'name-not-signed',
  'The signature covers the content. The file name is not signed, and the format records no signing time.',
);
const SHA1_REQUIRED = finding(
  'sha1-required',
  'The DCARC specification requires SHA-1 for the signature. Fingerprints are shown in SHA-256.',
);

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const findings: Finding[] = [];
  /** Runs one step. A violation ends that step alone, so that the others still say what they can. */
  const attempt = async <T>(step: () => T | Promise<T>): Promise<T | undefined> => {
    try {
      return await step();
    } catch (error) {
      const violation = asViolation(error);
      if (!violation) throw error;
      findings.push(violation.finding);
      return undefined;
    }
  };
  const unreadable: Inspection = { intact: false, content: null, signatures: [], findings };

  const directory = await attempt(() => directoryOf(input));
  if (!directory) return unreadable;
  const withEntry = async <T>(
    name: EntryName,
    use: (entry: ZipEntry) => Promise<T>,
  ): Promise<T | undefined> => {
    const [entry, twin] = directory.entries.filter((candidate) => candidate.name === name);
    return entry && !twin && !storageFault(entry) ? attempt(() => use(entry)) : undefined;
  };
  const parseEntry = <T>(name: EntryName, parse: (bytes: Buffer) => T): Promise<T | undefined> =>
    withEntry(name, async (entry) => parse(await readEntry(input, entry)));

  // The version comes first: a later one may allow what this one forbids.
  const version = await parseEntry('version', readVersion);
  if (findings.some(({ code }) => code === 'version-later')) return unreadable;
  const violations = profileViolations(directory.entries);
  findings.push(...violations.map((violation) => violation.finding));
  if (violations.length === 0) await attempt(() => checkLayout(input, directory));
  if (!version) return unreadable;

  const name = await parseEntry('filename', readFilename);
  const signature = await parseEntry('signature', (bytes) => ({
    ...readSignature(bytes, version),
    asText: () => bytes.toString(),
  }));
  const checked = signature && (await attempt(() => checkSignature(signature, version)));
  findings.push(...(checked?.findings ?? []));
  const content = await withEntry('content', (entry) => digestContent(input, entry, version, options));
  if (signature && content && !content.digest.equals(signature.digest)) findings.unshift(contentChanged());

  const intact = !!checked && !!content && name !== undefined && verdictOf(findings) === 'valid';
  if (intact) findings.push(NAME_NOT_SIGNED, ...(version.hash === 'sha1' ? [SHA1_REQUIRED] : []));
  return {
    intact,
    content: content ? { name: name ?? null, size: content.size, sha256: content.sha256 } : null,
    signatures: checked
      ? [
          {
            signer: checked.signer,
            certificates: signature.certificates,
            algorithm: version.label,
            asText: signature.asText,
          },
        ]
      : [],
    findings,
  };
}

async function digestContent(
  input: InputFile,
  entry: ZipEntry,
  version: FormatVersion,
  { advance, onContent }: InspectOptions,
): Promise<{ digest: Buffer; sha256: string; size: number }> {
  const { compressedSize, uncompressedSize } = entry.central;
  // Real inflating is the slowest step, and it stops whenever this thread is late to hand it more room.
  const isBusy = compressedSize < uncompressedSize / 2;
  const hash = await ContentHash.open(['sha256', version.hash], uncompressedSize, isBusy);
  try {
    let size = 0;
    for await (const chunk of entryChunks(input, entry)) {
      await hash.update(chunk);
      size += chunk.length;
      // A receiver may keep its chunks.
      if (onContent) await onContent(chunk);
      else release(chunk);
      advance(size, uncompressedSize);
    }
    const [fingerprint, digest] = await hash.digests();
    return { digest, sha256: fingerprint.toString('hex'), size };
  } finally {
    hash.close();
  }
}

function contentChanged(): Finding {
  const remedy = 'Do not rely on it. Ask the sender for the file that they signed.';
  return new Violation(
    'content-changed',
    CLAUSE.content,
    'The content was changed after it was signed: its digest does not match',
    remedy,
  ).finding;
}

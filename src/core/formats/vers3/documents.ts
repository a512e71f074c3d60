// The content files, and any file that does not belong: each is read once, in pieces.
import { createHash } from '../../crypto/hashes.ts';
import { quote } from '../../base/text.ts';
import type { InputFile } from '../../files/input-file.ts';
import { release } from '../../files/release.ts';
import { type Finding, finding } from '../../report/findings.ts';
import type { DocumentSummary } from '../../report/report.ts';
import type { ZipEntry } from '../../zip/directory.ts';
import { entryChunks } from '../../zip/entry.ts';
import { Measure } from '../common/documents.ts';
import { flaw } from '../common/fault.ts';
import type { InspectOptions } from '../format.ts';
import type { Archive } from './archive.ts';
import type { Manifest } from './manifest.ts';
import { fileOf, isSignatureFile, PARTS, README } from './names.ts';

/** The archive's own has 5 KB. A larger one is more than a note on the format. */
const MAX_README_BYTES = 16 << 10;
const LEFT_BY_SYSTEM = /^__MACOSX\/|(?:^|\/)(?:\.DS_Store|Thumbs\.db|desktop\.ini)$/;

interface Member {
  path: string;
  entry: ZipEntry;
  /** Absent for a file that nothing signs. */
  digests?: Buffer[];
}

export async function readDocuments(
  input: InputFile,
  archive: Archive,
  manifest: Manifest,
  signedBy: number[],
  { advance, onContent, document: wanted = 0 }: InspectOptions,
): Promise<{ documents: DocumentSummary[]; findings: Finding[] }> {
  const members = membersOf(archive, manifest);
  const total = members.reduce((sum, { entry }) => sum + entry.central.uncompressedSize, 0);
  const documents: DocumentSummary[] = [];
  const changed: string[] = [];
  let done = 0;
  for (const [place, { path, entry, digests }] of members.entries()) {
    const measure = new Measure();
    const hash = manifest.hash === 'sha256' ? undefined : createHash(manifest.hash);
    for await (const chunk of entryChunks(input, entry)) {
      measure.add(chunk);
      hash?.update(chunk);
      advance((done += chunk.length), total);
      if (wanted === 'all' || wanted === place) await onContent?.(chunk);
      if (!onContent) release(chunk);
    }
    const summary = measure.summary(path);
    const digest = hash?.digest() ?? Buffer.from(summary.sha256, 'hex');
    if (digests?.some((stated) => !stated.equals(digest))) changed.push(path);
    documents.push({ ...summary, label: path, signedBy: digests ? signedBy : [] });
  }
  const missing = [...manifest.digests.keys()].filter((path) => !archive.inside.has(path));
  const unsigned = members.filter(({ digests }) => !digests).map(({ path }) => path);
  return { documents, findings: findingsOn(changed, missing, unsigned) };
}

/** Those that are listed, in the list's order, and then the others. */
function membersOf({ inside, outside }: Archive, { digests }: Manifest): Member[] {
  const listed = [...digests].flatMap(([path, stated]) => {
    const entry = inside.get(path);
    return entry ? [{ path, entry, digests: stated }] : [];
  });
  const unlisted = [...inside].filter(([path, entry]) => !digests.has(path) && !isOwnFile(path, entry));
  return [...listed, ...[...unlisted, ...outside].map(([path, entry]) => ({ path, entry }))];
}

function isOwnFile(path: string, { central }: ZipEntry): boolean {
  if (path === README) return central.uncompressedSize <= MAX_README_BYTES;
  return isSignatureFile(path) || PARTS.some((part) => path === fileOf(part));
}

function findingsOn(changed: string[], missing: string[], unsigned: string[]): Finding[] {
  const findings: Finding[] = [];
  if (changed.length > 0)
    findings.push(
      flaw(
        'content-changed',
        `The object's list has another hash for ${named(changed)}, which changed after signing`,
      ),
    );
  if (missing.length > 0)
    findings.push(flaw('entry-missing', `The object lists ${named(missing)}, which it does not hold`));
  if (unsigned.length > 0) {
    const advice = unsigned.every((path) => LEFT_BY_SYSTEM.test(path))
      ? 'macOS and Windows add files of such names when a folder is zipped again. Ask for the object as it was made.'
      : 'Anyone could have added that. Rely only on the signed documents.';
    findings.push(finding('content-not-covered', `No signature covers ${named(unsigned)}. ${advice}`));
  }
  return findings;
}

function named([first = '', ...others]: readonly string[]): string {
  return others.length === 0 ? quote(first) : `${quote(first)} and ${others.length} more`;
}

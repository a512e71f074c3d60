import type { InputFile } from '../../files/input-file.ts';
import { type Finding, finding } from '../../report/findings.ts';
import { readEntry } from '../../zip/entry.ts';
import { contentOf, shortened } from '../common/documents.ts';
import { Fault, flaw, orFault, overLimit, unreadable } from '../common/fault.ts';
import { CertificateReader, isSound, MAX_SIGNATURES } from '../common/signatures.ts';
import type { Inspection, InspectOptions } from '../format.ts';
import { type Archive, readArchive } from './archive.ts';
import { readDocuments } from './documents.ts';
import { eventsOf, manifestOf, metadataOf } from './manifest.ts';
import { fileOf, isSignatureFile, type Part, PARTS, README } from './names.ts';
import { type CheckedSignature, checkSignature } from './signature.ts';
import { readXml } from './xml.ts';

const MAX_XML_MIB = 32;

const UNSIGNED = finding('no-signature', 'The VERS object has no signature file. Ask the sender to sign it.');
const WEAK_HASH = finding('algorithm-weak', 'The content files are hashed with SHA-1, which is weak.');
const NOT_SIGNED = finding(
  'name-not-signed',
  `A VERS 3 signature does not cover the object's name, ${README}, or the date and name in its own file.`,
);

export interface Veo {
  archive: Archive;
  /** The bytes that are signed. */
  parts: Record<Part, Buffer>;
  inspection: Inspection;
}

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const veo = await orFault(() => readVeo(input, options));
  return veo instanceof Fault ? unreadable(veo) : veo.inspection;
}

/** `ignoresSignatures` is for an object whose signatures are about to be replaced. */
export async function readVeo(
  input: InputFile,
  options: InspectOptions,
  ignoresSignatures = false,
): Promise<Veo> {
  const archive = await readArchive(input);
  const parts = {
    Content: await readFile(input, archive, fileOf('Content'), MAX_XML_MIB),
    History: await readFile(input, archive, fileOf('History'), MAX_XML_MIB),
  };
  const signatures = ignoresSignatures ? [] : await checkSignatures(input, archive, parts);
  return { archive, parts, inspection: await inspectionOf(input, { archive, parts }, signatures, options) };
}

function readFile(input: InputFile, { inside }: Archive, path: string, maxMiB?: number): Promise<Buffer> {
  const entry = inside.get(path);
  if (!entry) throw new Fault('entry-missing', `The object has no ${path}`);
  return readEntry(input, entry, maxMiB);
}

async function checkSignatures(
  input: InputFile,
  archive: Archive,
  parts: Veo['parts'],
): Promise<CheckedSignature[]> {
  const paths = [...archive.inside.keys()].filter((path) => isSignatureFile(path));
  if (paths.length > MAX_SIGNATURES) throw overLimit(MAX_SIGNATURES, 'signatures');
  // By length first, so that 2 comes before 10.
  paths.sort((a, b) => a.length - b.length || (a < b ? -1 : 1));
  const reader = new CertificateReader();
  const signatures: CheckedSignature[] = [];
  for (const part of PARTS) {
    for (const path of paths.filter((each) => isSignatureFile(each, part))) {
      const bytes = await readFile(input, archive, path);
      signatures.push(checkSignature({ path, bytes }, { part, bytes: parts[part] }, reader));
    }
  }
  return signatures;
}

async function inspectionOf(
  input: InputFile,
  { archive, parts }: Omit<Veo, 'inspection'>,
  signatures: readonly CheckedSignature[],
  options: InspectOptions,
): Promise<Inspection> {
  const over = (wanted: Part): number[] =>
    signatures.flatMap(({ part }, place) => (part === wanted ? [place] : []));
  const content = readXml(fileOf('Content'), parts.Content, 'VEOContent');
  const history = readXml(fileOf('History'), parts.History, 'VEOHistory');
  const manifest = manifestOf(content);
  const { documents, ...read } = await readDocuments(input, archive, manifest, over('Content'), options);

  const unsignedParts = PARTS.filter((part) => over(part).length === 0);
  const findings: Finding[] = [
    ...signatures.flatMap((signature) => signature.findings),
    ...read.findings,
    ...(signatures.length === 0
      ? [UNSIGNED]
      : unsignedParts.map((part) =>
          flaw('entry-missing', `The object has no signature over ${fileOf(part)}`),
        )),
    ...(archive.inside.has(README) ? [] : [flaw('entry-missing', `The object has no ${README}`)]),
    ...(manifest.hash === 'sha1' ? [WEAK_HASH] : []),
  ];
  const intact = signatures.length > 0 && isSound(findings);
  return {
    intact,
    content: contentOf(documents[typeof options.document === 'number' ? options.document : 0]),
    documents,
    details: shortened([...metadataOf(content, over('Content')), ...eventsOf(history, over('History'))]),
    signatures: signatures.map(({ found }) => found),
    findings: intact ? [...findings, NOT_SIGNED] : findings,
  };
}

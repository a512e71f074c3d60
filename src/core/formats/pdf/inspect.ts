import path from 'node:path';
import { quote } from '../../base/text.ts';
import type { InputFile } from '../../files/input-file.ts';
import { CHUNK_SIZE } from '../../files/release.ts';
import { type Finding, finding } from '../../report/findings.ts';
import type { Detail, DocumentSummary } from '../../report/report.ts';
import { contentOf, Measure, shortened } from '../common/documents.ts';
import { flaw } from '../common/fault.ts';
import { isSound } from '../common/signatures.ts';
import type { FoundSignature, Inspection, InspectOptions } from '../format.ts';
import { evidenceInDss, joinEvidence } from './evidence.ts';
import { Encrypted } from './file/encryption.ts';
import { Unreadable } from './file/unreadable.ts';
import { findingsAfter, isUnchangedBetween, type Step, stepsOf } from './history.ts';
import { MAX_PDF_BYTES, type OpenedPdf, openPdf } from './open.ts';
import { type Seal, sealOf, unchecked } from './seal.ts';
import { hasClearedSignature, type PdfSignature } from './signatures.ts';

const TOO_LARGE = unchecked(
  `The PDF is larger than ${MAX_PDF_BYTES >> 20} MiB, which is past Sealbench's limit, so no signature in it was checked`,
  'Ask the sender for a .dcarcsf file.',
);
const ENCRYPTED = unchecked(
  'The PDF is encrypted, with a password to open it or to change it, so Sealbench cannot check any signature in it',
  'Ask the sender for a signed copy without a password.',
);
const ONLY_STAMPED = finding(
  'no-signature',
  'The PDF has a timestamp, but nobody has signed it. Ask the sender to sign it.',
);

const CLEARED = finding(
  'signature-removed',
  'The PDF had an earlier signature, which was removed before it was signed again. That one was not checked, and counts for nothing.',
);

type Sealed = PdfSignature & Seal;
type Signer = Sealed & { found: FoundSignature; end: number };

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const pdf = await openPdf(input);
  if (!pdf) return nothingChecked([TOO_LARGE]);
  const { store, latest } = pdf;
  if (latest instanceof Unreadable && pdf.signatures.length === 0)
    return nothingChecked([
      latest instanceof Encrypted
        ? ENCRYPTED
        : flaw('pdf-damaged', `The PDF cannot be read: ${latest.message}`),
    ]);

  const sealed: Sealed[] = [];
  for (const signature of pdf.signatures) {
    sealed.push({ ...signature, ...sealOf(signature) });
    options.advance(Math.floor((input.size * sealed.length) / pdf.signatures.length), input.size);
  }
  const findings = sealed.flatMap((seal) => seal.findings);
  const signers = sealed.flatMap(({ found, ...seal }): Signer | [] =>
    found ? { ...seal, found, end: seal.signed?.document.revision.end ?? input.size } : [],
  );
  if (signers.length === 0) return nothingChecked(findings.length > 0 ? findings : [ONLY_STAMPED]);

  const intact = isSound(findings);
  if (intact && hasClearedSignature(store, pdf.documentAt, pdf.signatures)) findings.push(CLEARED);
  const steps = intact ? stepsOf(pdf) : [];
  const documents = documentsOf(input, pdf, signers, steps);
  const main = documents.findLastIndex(({ signedBy }) => signedBy.length > 0);
  const { document: wanted = main, onContent } = options;
  for (const { size } of onContent
    ? documents.filter((_, place) => wanted === 'all' || wanted === place)
    : [])
    for (let start = 0; start < size; start += CHUNK_SIZE)
      await onContent?.(store.bytes.subarray(start, Math.min(start + CHUNK_SIZE, size)));

  const revision = latest instanceof Unreadable ? signers.at(-1)?.signed?.document.revision : latest.revision;
  return {
    intact,
    content: contentOf(documents[wanted === 'all' ? main : wanted]),
    documents,
    details: shortened(signers.flatMap(detailsOf)),
    signatures: signers.map((signer) => ({
      ...signer.found,
      role: `${signer.certifies ? 'Certifies the document, in' : 'In'} the field ${quote(signer.field)}`,
      laterTimestamps: sealed.flatMap(({ stamp, signed }) =>
        stamp && signed && signed.document.revision.end > signer.end ? stamp : [],
      ),
      findings: findingsAfter(signer, signer.found.signer.name, steps),
    })),
    evidence: joinEvidence([
      ...signers.flatMap(({ evidence }) => evidence ?? []),
      ...(revision && intact ? [evidenceInDss(revision)] : []),
    ]),
    findings,
  };
}

function nothingChecked(findings: Finding[]): Inspection {
  return { intact: false, content: null, signatures: [], findings };
}

/** The revision of each signer, and then the whole file if it goes on. A signer covers all that show the same. */
function documentsOf(
  input: InputFile,
  { store }: OpenedPdf,
  signers: readonly Signer[],
  steps: readonly Step[],
): DocumentSummary[] {
  const stem = path.basename(input.path).replace(/\.pdf$/i, '');
  const revisions = signers.map(({ end, found }, place) => ({
    end,
    label: `As signed by ${found.signer.name}`,
    name: `${stem}.signature-${place + 1}.pdf`,
  }));
  if (steps.some(({ end }) => end > (signers.at(-1)?.end ?? 0)))
    revisions.push({ end: input.size, label: 'As received', name: `${stem}.as-received.pdf` });
  return revisions.map(({ end, label, name }) => {
    const measure = new Measure();
    measure.add(store.bytes.subarray(0, end));
    const signedBy = signers.flatMap((signer, place) =>
      isUnchangedBetween(steps, signer.end, end) ? place : [],
    );
    return { ...measure.summary(name), label, signedBy };
  });
}

function detailsOf({ reason, location }: Signer, place: number): Detail[] {
  return Object.entries({ Reason: reason, Location: location }).flatMap(([label, value]) =>
    value ? { label, value, signedBy: [place] } : [],
  );
}

import type { InputFile } from '../../files/input-file.ts';
import { type Finding, finding } from '../../report/findings.ts';
import type { Detail } from '../../report/report.ts';
import { quote } from '../../base/text.ts';
import { describeScheme } from '../../x509/signature.ts';
import { contentOf, shortened } from '../common/documents.ts';
import { Fault, flaw, orFault, unreadable } from '../common/fault.ts';
import { isSound } from '../common/signatures.ts';
import type { FoundSignature, Inspection, InspectOptions } from '../format.ts';
import type { Block } from './block.ts';
import { attributeOf, childOf, type Element, SIGNED_OBJECT, textOf } from './element.ts';
import type { Layer } from './layers.ts';
import { metadataOf } from './metadata.ts';
import { readVeo, type Veo } from './read.ts';
import { squeezed } from './spacing.ts';

const UNSIGNED = finding(
  'no-signature',
  'The VERS object has no signature block of its own. Ask the sender to sign it.',
);
const SPACING = finding(
  'spacing-not-signed',
  'A VERS signature covers no white space, and not the date and name in its own block.',
);
const TEXT_SPACING = finding(
  'text-spacing-not-signed',
  'A document is stored as plain text. Its spaces and line breaks are not signed, and could have been changed.',
);
const LOCK_MISSING = flaw(
  'lock-missing',
  'The object is of version 2 but has no lock block, so a later revision may have been peeled off',
);

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const veo = await orFault(() => readVeo(input, options));
  return veo instanceof Fault ? unreadable(veo) : inspectionOf(veo);
}

export function inspectionOf({ root, layers, documents }: Veo): Inspection {
  const outer = layers.all.find(({ element }) => element === root);
  const listed = outer ? layers.all.flatMap(listedIn) : [];
  const placesOf = (blocks: readonly Block[]): number[] =>
    listed.flatMap(({ block }, place) => (blocks.includes(block) ? [place] : []));
  const findings = [...layers.findings, ...versionFindings(root, outer), ...(outer ? [] : [UNSIGNED])];
  const intact = outer !== undefined && isSound(findings);
  if (intact)
    findings.push(SPACING, ...(documents.all.some(({ isPlainText }) => isPlainText) ? [TEXT_SPACING] : []));
  return {
    intact,
    content: contentOf(documents.all[documents.picked ?? -1]),
    documents: documents.all.map(({ label, name, size, sha256, coveredBy }) => ({
      label,
      name,
      size,
      sha256,
      signedBy: placesOf(coveredBy),
    })),
    details: shortened([
      ...metadataOf(root, placesOf(outer?.blocks ?? [])),
      ...(outer?.blocks.flatMap(statementsOf) ?? []),
    ]),
    signatures: listed.map(({ found }) => found),
    findings,
  };
}

/** vers:Version is not signed, so it must agree with the attribute that is. */
function versionFindings(root: Element, outer: Layer | undefined): Finding[] {
  const stated = squeezed(childOf(root, 'vers:Version')?.text ?? '');
  const signed = attributeOf(childOf(root, SIGNED_OBJECT) as Element, 'vers:VEOVersion') ?? stated;
  const [major, signedMajor] = [stated, signed].map((version) => /^([12])(?:\.\d+)*$/.exec(version)?.[1]);
  if (major === undefined || major !== signedMajor)
    return [
      flaw(
        'version-malformed',
        `The object's version, ${quote(stated)}, is not 1 or 2, or not that of its signed part`,
      ),
    ];
  return outer && major === '2' && !outer.lock ? [LOCK_MISSING] : [];
}

/** A lock is a signature of its own only where another certificate made it. */
function listedIn({ element, blocks, lock, locked }: Layer): { block: Block; found: FoundSignature }[] {
  const subject = element.parent ? 'an earlier revision' : 'the object';
  const isOwnLock = lock !== undefined && lock.signer.sha256 === locked?.signer.sha256;
  const listed = blocks.map((block) =>
    isOwnLock && block === locked
      ? entry(`Signs and locks ${subject}`, block, lock)
      : entry(`Signs ${subject}`, block),
  );
  return lock && !isOwnLock ? [...listed, entry(`Locks ${subject}`, lock)] : listed;
}

function entry(role: string, block: Block, lock?: Block): { block: Block; found: FoundSignature } {
  const date = textOf(childOf(block.element, 'vers:SignatureDate'));
  const claimedTime = new Date(/^\d{4}-\d\d-\d\d(?:T[\d:.]+(?:Z|[+-]\d\d:?\d\d))?$/.test(date) ? date : NaN);
  const sources = [block.source, lock?.source ?? []].flat();
  return {
    block,
    found: {
      signer: block.signer,
      certificates: [...new Set([...block.certificates, ...(lock?.certificates ?? [])])],
      algorithm: describeScheme(block.scheme),
      role,
      claimedTime: Number.isNaN(claimedTime.getTime()) ? undefined : claimedTime,
      asText: () => sources.join('\n'),
    },
  };
}

/** What an outermost block says of itself, which anyone can change. */
function statementsOf({ element }: Block): Detail[] {
  return Object.entries({ 'Stated signer': 'vers:Signer', 'Stated date': 'vers:SignatureDate' })
    .map(([label, name]) => ({ label, value: textOf(childOf(element, name)), signedBy: [] }))
    .filter(({ value }) => value !== '');
}

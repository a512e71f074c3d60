import { createHash } from '../../crypto/hashes.ts';
import type { InputFile } from '../../files/input-file.ts';
import { type Finding, finding } from '../../report/findings.ts';
import type { Detail, DocumentSummary } from '../../report/report.ts';
import { contentOf, Measure, shortened } from '../common/documents.ts';
import { Fault, orFault, unreadable } from '../common/fault.ts';
import { isSound } from '../common/signatures.ts';
import type { Inspection, InspectOptions } from '../format.ts';
import type { DataId } from './components.ts';
import { type Component, readList } from './list.ts';
import { checkSignature, type Signature, signaturesIn } from './signature.ts';

const UNSIGNED = finding(
  'no-signature',
  'The IOS object has no signature component. Ask the sender to sign it.',
);
const DATA_NOT_COVERED = finding(
  'content-not-covered',
  'The object holds a component that no signature covers. Anyone could have added it. Rely only on the parts that are shown as signed.',
);
const ANNOTATION_NOT_COVERED = finding(
  'comment-not-covered',
  'The object holds an annotation that no signature covers. Anyone could have written or changed it.',
);

const ANNOTATION_MISSING = finding(
  'annotation-missing',
  'A signature names an annotation that it does not cover, and that is no longer in the object.',
);

type Covering = Component & { signedBy: number[] };

export async function inspect(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const inspection = await orFault(() => inspectList(input, options));
  return inspection instanceof Fault ? unreadable(inspection) : inspection;
}

async function inspectList(input: InputFile, options: InspectOptions): Promise<Inspection> {
  const list = await readList(input);
  const signatures = signaturesIn(list);
  const coverage = signatures.map(({ covered }) => new Set(covered));
  const components = list.map((component) => ({
    ...component,
    signedBy: coverage.flatMap((covered, place) => (covered.has(component.id) ? [place] : [])),
  }));
  const data = components.filter(({ kind }) => kind === 'data');
  const dataNumbers = new Map(data.map(({ id }, place) => [id, place + 1]));
  const firstSigned = data.findIndex(({ signedBy }) => signedBy.length > 0);
  const { document = Math.max(firstSigned, 0) } = options;

  const { documents, digestOf } = await passComponents(input, components, signatures, {
    ...options,
    document,
  });
  const checked = signatures.map((signature) => checkSignature(signature, signatures, digestOf));
  const findings =
    signatures.length > 0
      ? [...checked.flatMap((each) => each.findings), ...coverageFindings(components, signatures)]
      : [UNSIGNED];
  return {
    intact: signatures.length > 0 && isSound(findings),
    content: contentOf(documents[document === 'all' ? Math.max(firstSigned, 0) : document]),
    documents,
    details: shortened(components.flatMap((component) => detailsOf(component, signatures, dataNumbers))),
    signatures: checked.map(({ found }) => found),
    findings,
  };
}

/** One pass hashes each component in every way that some signature needs. What was parsed is hashed from memory. */
async function passComponents(
  input: InputFile,
  components: readonly Covering[],
  signatures: readonly Signature[],
  { advance, onContent, document }: InspectOptions,
): Promise<{ documents: DocumentSummary[]; digestOf: (id: DataId, hash: string) => Buffer }> {
  const documents: DocumentSummary[] = [];
  const digests = new Map<DataId, Map<string, Buffer>>();
  for (const component of components) {
    const { id, head, rest, signedBy } = component;
    const names = new Set(signedBy.flatMap((place) => signatures[place]?.hash ?? []));
    const hashes = [...names].map((name) => ({ name, hash: createHash(name).update(head) }));
    const isShown = component.kind === 'data' && (document === 'all' || document === documents.length);
    const measure = new Measure();
    let done = rest.start;
    for await (const bytes of input.chunks(rest.start, rest.end)) {
      for (const { hash } of hashes) hash.update(bytes);
      measure.add(bytes);
      if (isShown) await onContent?.(bytes);
      advance((done += bytes.length), input.size);
    }
    digests.set(id, new Map(hashes.map(({ name, hash }) => [name, hash.digest()])));
    if (component.kind === 'data')
      documents.push({
        label: `Data component ${documents.length + 1}`,
        ...measure.summary(component.description),
        signedBy,
      });
  }
  return { documents, digestOf: (id, hash) => digests.get(id)?.get(hash) as Buffer };
}

function coverageFindings(components: readonly Covering[], signatures: readonly Signature[]): Finding[] {
  const isGone = ({ annotationId }: Signature): boolean =>
    annotationId !== undefined && !components.some(({ id }) => id === annotationId);
  const bare = new Set(components.filter(({ signedBy }) => signedBy.length === 0).map(({ kind }) => kind));
  return [
    ...(bare.has('data') || bare.has('unknown') ? [DATA_NOT_COVERED] : []),
    ...(bare.has('annotation') ? [ANNOTATION_NOT_COVERED] : []),
    ...(signatures.some(isGone) ? [ANNOTATION_MISSING] : []),
  ];
}

function detailsOf(
  component: Covering,
  signatures: readonly Signature[],
  dataNumbers: ReadonlyMap<DataId, number>,
): Detail[] {
  const { signedBy } = component;
  // "Approved" must not seem to be said of another document than the one that it names.
  const labelFor = (subject: DataId): string => {
    const number = dataNumbers.size > 1 ? dataNumbers.get(subject) : undefined;
    return number === undefined ? 'Annotation' : `Annotation on data component ${number}`;
  };
  if (component.kind === 'annotation')
    return component.annotations.map(({ subject, text }) => ({
      label: labelFor(subject),
      value: text,
      signedBy,
    }));
  if (component.kind === 'unknown') return [{ label: 'Unknown component', value: component.type, signedBy }];
  if (component.kind !== 'signature' || !component.timeStamp) return [];
  const own = signatures.findIndex(({ id }) => id === component.id);
  return [{ label: 'Time source', value: component.timeStamp.source, signedBy: [own, ...signedBy] }];
}

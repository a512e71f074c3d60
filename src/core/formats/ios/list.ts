import type { InputFile } from '../../files/input-file.ts';
import { TAG } from '../../asn1/tags.ts';
import { Fault, overLimit } from '../common/fault.ts';
import { CertificateReader } from '../common/signatures.ts';
import {
  type Body,
  COMPONENT,
  type DataId,
  readAnnotations,
  readId,
  readPaths,
  readSignature,
} from './components.ts';
import { Fields, malformed } from './fields.ts';
import { readText } from './text.ts';

export const MAX_COMPONENTS = 1000;
/** Of one component, and of them all, apart from data. */
const MAX_HELD = { each: 256 << 10, all: 8 << 20 };
const LONGEST_HEADERS = 64;

/** A component's encoding: the start of it in memory, and the rest, if it is data, in a file. */
export interface Stored {
  type: string;
  id: DataId;
  head: Buffer;
  rest: { start: number; end: number };
}

export type Component = Stored & Body;

/** Reads all but the data, which it steps over. */
export async function readList(input: InputFile): Promise<Component[]> {
  const components = new Map<DataId, Component>();
  const certificates = new CertificateReader();
  let held = 0;
  for (let position = await listStart(input); position < input.size;) {
    if (components.size === MAX_COMPONENTS) throw overLimit(MAX_COMPONENTS, 'components');
    const component = await readComponent(input, position, certificates);
    if (components.has(component.id))
      throw new Fault(
        'component-duplicate',
        'Two components have the same DataID, so a signature could mean either',
      );
    if ((held += component.head.length) > MAX_HELD.all)
      throw overLimit(MAX_HELD.all, 'bytes that are not data');
    components.set(component.id, component);
    position = component.rest.end;
  }
  return [...components.values()];
}

async function listStart(input: InputFile): Promise<number> {
  const fields = new Fields(await input.read(0, LONGEST_HEADERS));
  const enterLast = (): void => {
    if (fields.enter(TAG.sequence) !== input.size - fields.position)
      throw malformed('The file is cut short, or bytes follow its list');
  };
  enterLast();
  const version = fields.optional(TAG.integer);
  if (version && !version.content.equals(Buffer.of(0)))
    throw new Fault(
      'version-later',
      'The component list has a version other than 0, so nothing in it was checked',
    );
  enterLast();
  return fields.position;
}

async function readComponent(
  input: InputFile,
  position: number,
  certificates: CertificateReader,
): Promise<Component> {
  const entry = new Fields(await input.read(position, LONGEST_HEADERS));
  const end = position + entry.enter(TAG.sequence) + entry.position;
  const type = entry.oid();
  const start = position + entry.position;
  const size = end - start;
  if (end > input.size || size <= 0) throw malformed();

  const fields = new Fields(await input.read(start, Math.min(size, MAX_HELD.each)));
  const enterLast = (tag: number): void => {
    if (fields.enter(tag) !== size - fields.position) throw malformed();
  };
  enterLast(TAG.sequence);
  const isStreamed = type === COMPONENT.data || !Object.values<string>(COMPONENT).includes(type);
  if (!isStreamed && size > MAX_HELD.each)
    throw overLimit(MAX_HELD.each, 'bytes in one component that is not data');
  const body = readBody(fields, type, certificates);
  if (type === COMPONENT.data) enterLast(TAG.octetString);
  if (!isStreamed && !fields.isAtEnd) throw malformed();
  // Copied, so that the data behind it is let go.
  const head = Buffer.from(fields.since(0));
  return { ...body, type, head, rest: { start: start + head.length, end } };
}

function readBody(fields: Fields, type: string, certificates: CertificateReader): Body & { id: DataId } {
  if (type === COMPONENT.signature) return readSignature(fields);
  const id = readId(fields, type);
  if (type === COMPONENT.certificates)
    return { id, kind: 'certificates', paths: readPaths(fields, certificates) };
  if (type === COMPONENT.annotation) return { id, kind: 'annotation', annotations: readAnnotations(fields) };
  if (type !== COMPONENT.data) return { id, kind: 'unknown' };
  // The object's type says nothing that Sealbench uses.
  fields.next();
  const description = fields.optional(TAG.t61String);
  return { id, kind: 'data', description: description ? readText(description.content) : '' };
}

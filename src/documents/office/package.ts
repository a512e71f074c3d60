import path from 'node:path';
import { SaxesParser } from 'saxes';
import type { ArchiveMember } from '../outline.ts';
import type { Archive } from '../common/archive.ts';
import { damaged, orDamaged } from '../common/refusal.ts';

const MAX_NESTING = 256;
const MAX_RELATIONSHIPS_BYTES = 16 << 20;

/** Names come without their prefixes, which differ between the programs that write these files. */
export type Attributes = Partial<Record<string, string>>;

export interface Visitor {
  open?(name: string, attributes: Attributes): void;
  text?(text: string): void;
  close?(name: string): void;
  isDone?(): boolean;
}

interface Relationship {
  id: string;
  /** The last word of its type, such as "worksheet". */
  type: string;
  /** The name of a part, unless it is external. */
  target: string;
  isExternal: boolean;
}

/** The parts of an Office Open XML file. */
export class OfficePackage {
  readonly archive: Archive;
  readonly #parts: Map<string, ArchiveMember>;

  constructor(archive: Archive) {
    this.archive = archive;
    this.#parts = new Map(archive.members.map((member) => [member.name.toLowerCase(), member]));
  }

  find(name: string): ArchiveMember | undefined {
    return this.#parts.get(name.toLowerCase());
  }

  async *text(name: string): AsyncGenerator<string> {
    const part = this.find(name);
    if (!part) throw damaged();
    let decoder: InstanceType<typeof TextDecoder> | undefined;
    for await (const chunk of this.archive.chunks(part)) {
      decoder ??= new TextDecoder(encodingOf(chunk));
      yield decoder.decode(chunk, { stream: true });
    }
  }

  /** saxes expands no entity that a document declares. */
  walk(part: string, visitor: Visitor): Promise<void> {
    const parser = new SaxesParser({ xmlns: false, position: false });
    let depth = 0;
    parser.on('opentag', ({ name, attributes }) => {
      if (++depth > MAX_NESTING) throw damaged();
      visitor.open?.(localName(name), withLocalNames(attributes));
    });
    parser.on('text', (text) => visitor.text?.(text));
    parser.on('cdata', (text) => visitor.text?.(text));
    parser.on('closetag', ({ name }) => {
      depth--;
      visitor.close?.(localName(name));
    });
    return orDamaged(async () => {
      for await (const text of this.text(part)) {
        parser.write(text);
        if (visitor.isDone?.()) return;
      }
      parser.close();
    });
  }

  /** Of a part, or of the package where the name is empty. */
  async relationshipsOf(part: string): Promise<Relationship[]> {
    const { dir, base } = path.posix.parse(part);
    const list = this.find(path.posix.join(dir, '_rels', `${base}.rels`));
    if (!list) return [];
    if (list.size > MAX_RELATIONSHIPS_BYTES) throw damaged();
    const found: Relationship[] = [];
    await this.walk(list.name, {
      open(name, { Id: id = '', Type: type = '', Target: target = '', TargetMode: mode }) {
        if (name !== 'Relationship') return;
        found.push({
          id,
          type: path.posix.basename(type),
          target: path.posix.resolve('/', dir, target).slice(1),
          isExternal: mode === 'External',
        });
      },
    });
    return found;
  }
}

export function isOn(value: string | undefined): boolean {
  return value !== undefined && !['0', 'false', 'off'].includes(value.trim());
}

function encodingOf([first, second]: Buffer): string {
  if (first === 0xff || second === 0) return 'UTF-16LE';
  return first === 0xfe || first === 0 ? 'UTF-16BE' : 'UTF-8';
}

function localName(name: string): string {
  return name.slice(name.indexOf(':') + 1);
}

function withLocalNames(attributes: Record<string, string>): Attributes {
  for (const name in attributes) {
    if (name.includes(':') && !name.startsWith('xmlns'))
      attributes[localName(name)] ??= attributes[name] ?? '';
  }
  return attributes;
}

import { SaxesParser } from 'saxes';
import { orDamaged } from '../common/refusal.ts';
import type { Source } from '../common/source.ts';
import { textOf } from './stream-text.ts';
import { checkSize, MAX_TEXT_BYTES, MAX_TEXT_LENGTH, unexpected } from './values.ts';

const MAX_NESTING = 256;

export type Fields = Partial<Record<string, string>>;

/** An element that matters. Whatever it holds beyond these fields and children is passed over. */
export interface Shape {
  fields?: readonly string[];
  children?: Partial<Record<string, Shape>>;
  /** Called at its end tag. */
  visit?: (fields: Fields) => void;
}

/** What each child element is, by its name as written: a field, or a record of its own. */
type Roles = Map<string, string | Shape | undefined>;

function rolesIn({ fields = [], children = {} }: Shape, prefix: string): Roles {
  const roles = [...fields.map((field) => [field, field] as const), ...Object.entries(children)];
  return new Map<string, string | Shape | undefined>(
    roles.flatMap(
      ([name, role]) =>
        [
          [name, role],
          [prefix + name, role],
        ] as const,
    ),
  );
}

/** The name of the root element in the start of a document, without its prefix, and that element's attributes. */
export function rootOf(head: string): { name?: string; attributes: string } {
  const markup = head.replace(/<!--[^]*?(?:-->|$)/g, '');
  const [, name, attributes = ''] = /^\s*(?:<\?[^>]*>\s*)*<(?:[\w.-]+:)?(\w+)([^>]*)/.exec(markup) ?? [];
  return { name, attributes };
}

function namesIn({ fields = [], children = {} }: Shape): string[] {
  const shapes = Object.entries(children);
  return [...fields, ...shapes.flatMap(([name, shape]) => [name, ...namesIn(shape ?? {})])];
}

/**
 * Most of such a file is plain fields that nobody reads, and the parser is slow, so runs of them are dropped before it.
 * What only looks like a field in a CDATA section is text, so this stops at the first such section.
 */
async function* withoutUnreadFields(texts: AsyncIterable<string>, root: Shape): AsyncGenerator<string> {
  const isRead = String.raw`(?:[\w.-]+:)?(?:${namesIn(root).join('|')})>`;
  const unread = new RegExp(String.raw`(</[\w:.-]+>)(?:\s*<(?!${isRead})([\w:.-]+)>[^<>&]*</\2>)+`, 'g');
  let [hasCdata, lastCharacters] = [false, ''];
  for await (const text of texts) {
    hasCdata ||= text.includes('<![') || (lastCharacters + text.slice(0, 2)).includes('<![');
    lastCharacters = (lastCharacters + text.slice(-2)).slice(-2);
    yield hasCdata ? text : text.replace(unread, '$1');
  }
}

/** Streams a document whose records are elements with one child element for each field. */
export function readRecords(source: Source, root: Shape): Promise<void> {
  checkSize(source, MAX_TEXT_BYTES);
  const parser = new SaxesParser({ xmlns: false, position: false });
  const open: { shape: Shape; roles: Roles; fields: Fields }[] = [];
  const known = new Map<Shape, Roles>();
  let prefix = '';
  let depth = 0;
  let field: string | undefined;
  let value = '';
  let unbroken = 0;

  function enter(shape: Shape): void {
    const roles = known.get(shape) ?? rolesIn(shape, prefix);
    known.set(shape, roles);
    open.push({ shape, roles, fields: {} });
  }
  parser.on('opentag', ({ name }) => {
    unbroken = 0;
    if (++depth > MAX_NESTING) throw unexpected('Its elements are nested too deeply');
    if (depth > open.length + 1) return;
    if (depth === 1) prefix = name.slice(0, name.indexOf(':') + 1);
    const role = depth === 1 ? root : open[depth - 2]?.roles.get(name);
    if (typeof role === 'string') [field, value] = [role, ''];
    else if (role) enter(role);
  });
  const onText = (text: string): void => {
    if (field) value += text;
  };
  parser.on('text', onText);
  parser.on('cdata', onText);
  parser.on('closetag', () => {
    if (depth-- > open.length && !field) return;
    const record = open.at(-1);
    if (depth < open.length) open.pop()?.shape.visit?.(record?.fields ?? {});
    else if (field && record && depth === open.length) {
      if (field in record.fields) throw unexpected(`A record gives its ${field} twice`);
      record.fields[field] = value.trim();
      field = undefined;
    }
  });

  return orDamaged(async () => {
    for await (const text of withoutUnreadFields(textOf(source), root)) {
      if ((unbroken += text.length) > MAX_TEXT_LENGTH) throw unexpected('One of its values is too long');
      parser.write(text);
    }
    parser.close();
  });
}

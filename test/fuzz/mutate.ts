// Changes to bytes, lists, DER and XML. Those that know a structure mend its lengths, to get past the first check.
import { contentOf, tlv } from '../support/der.ts';

const EDGES = ['00', '01', '7f', '80', '81', 'ff', '0000', 'ffff', '7fffffff', '80000000', 'ffffffff'].map(
  (hex) => Buffer.from(hex, 'hex'),
);
const TAGS = [1, 2, 3, 4, 5, 6, 10, 12, 19, 20, 22, 23, 24, 28, 30, 31, 36, 48, 49, 128, 134, 160, 161, 163];
const MARKUP = [
  ...'< > & " \' = / : ]]> <!-- --> <!--x--> <?x?> <![CDATA[ <![CDATA[x]]> <x/> <x> </x> \0 \ufeff é \u202e'.split(
    ' ',
  ),
  ...'&amp; &lt; &x; &#32; &#13; &#65; &#0; &#xD800; &#x110000; &#99999999999999999999;'.split(' '),
  ...[' ', '\t', '\r', '\r\n', ' xmlns=""', ' xmlns:x="y"', ' xml:lang="en"', ' x="y"', ' __proto__="x"'],
  ...['<!DOCTYPE x>', '<!DOCTYPE x [<!ENTITY x "y">]>', '<?xml version="1.0" encoding="ISO-8859-1"?>'],
];

function spliced(bytes, at, removed, ...added) {
  return Buffer.concat([
    bytes.subarray(0, at),
    ...added.map((part) => Buffer.from(part)),
    bytes.subarray(at + removed),
  ]);
}

export function mutateBytes(bytes, random) {
  const at = random.below(bytes.length);
  const size = 1 + random.below(random.pick([2, 8, 64]));
  const edge = random.pick(EDGES);
  const elsewhere = bytes.subarray(random.below(bytes.length)).subarray(0, size);
  return random.pick([
    () => spliced(bytes, at, 1, [bytes[at] ^ (1 << random.below(8))]),
    () => spliced(bytes, at, 1, [bytes[at] + random.pick([-1, 1])]),
    () => spliced(bytes, at, 1, [random.below(256)]),
    () => spliced(bytes, at, edge.length, edge),
    () => spliced(bytes, at, elsewhere.length, elsewhere),
    () => spliced(bytes, at, 0, elsewhere),
    () => spliced(bytes, at, size),
    () => (random.oneIn(2) ? bytes.subarray(0, at) : Buffer.concat([bytes, elsewhere])),
  ])();
}

/** Drops, repeats, moves or replaces an item, or else has `mutateItem` change one. */
export function mutateList(items, random, mutateItem, spares = items) {
  if (items.length === 0) return items;
  const [at, to] = [random.below(items.length), random.below(items.length)];
  if (!random.oneIn(5)) return items.with(at, mutateItem(items[at], random));
  return random.pick([
    () => items.toSpliced(at, 1),
    () => items.toSpliced(to, 0, items[at]),
    () => items.toSpliced(at, 1).toSpliced(to, 0, items[at]),
    () => items.toSpliced(at, random.below(2), random.pick(spares)),
  ])();
}

/** The values inside, also where an OCTET STRING wraps them. None where they do not add up. */
export function valuesIn(value) {
  const values = [];
  let rest = contentOf(value);
  if (!(value[0] & 0x20) && !(value[0] === 4 && rest[0] === 0x30)) return [];
  for (; rest.length > 0; rest = rest.subarray(values.at(-1).length)) {
    if (!hasHeader(rest)) return [];
    const width = Math.max(rest[1] - 0x80, 0);
    values.push(rest.subarray(0, 2 + width + (width ? rest.readUIntBE(2, width) : rest[1])));
  }
  return values;
}

const hasHeader = (value) => value[1] <= 0x84 && value.length >= 2 + Math.max(value[1] - 0x80, 0);

export function mutateDer(value, random) {
  if (!hasHeader(value)) return mutateBytes(value, random);
  const values = valuesIn(value);
  if (values.length > 0 && !random.oneIn(12)) {
    // Weighted by size half of the time, or else the deep parts would seldom be reached.
    let offset = random.below(value.length);
    const at = random.oneIn(2) ? values.findIndex(({ length }) => (offset -= length) < 0) : -1;
    const changed =
      at < 0 ? mutateList(values, random, mutateDer) : values.with(at, mutateDer(values[at], random));
    return tlv(value[0], ...changed);
  }
  const [tag, content] = [value[0], contentOf(value)];
  if (random.oneIn(2)) return tlv(tag, mutateBytes(content, random));
  return random.pick([
    () => tlv(random.pick(TAGS), content),
    () => tlv(tag),
    () => tlv(tag, random.pick(EDGES), content),
    () => tlv(random.pick(TAGS), value),
    () => Buffer.concat([Buffer.of(tag, 0x80), content, Buffer.of(0, 0)]),
    () => Buffer.concat([Buffer.of(tag, 0x83, 0, content.length >> 8, content.length), content]),
    () => mutateBytes(value, random),
  ])();
}

export function mutateText(bytes, random, words) {
  if (random.oneIn(4)) return mutateBytes(bytes, random);
  const word = random.pick(words).repeat(random.oneIn(20) ? 40 : 1);
  return spliced(bytes, random.below(bytes.length + 1), random.pick([0, 0, 1, 3]), word);
}

function elementsOf(xml) {
  const [open, elements] = [[], []];
  for (const { 0: tag, index } of xml.toString('latin1').matchAll(/<[^!?<>][^<>]*>/g)) {
    const end = index + tag.length;
    if (tag.endsWith('/>')) elements.push({ start: index, inner: end, close: end, end });
    else if (tag[1] !== '/') open.push({ start: index, inner: end });
    else if (open.length > 0) elements.push({ ...open.pop(), close: index, end });
  }
  return elements;
}

export function mutateXml(xml, random) {
  const elements = elementsOf(xml);
  if (elements.length === 0 || random.oneIn(6)) return mutateText(xml, random, MARKUP);
  const [{ start, inner, close, end }, other] = [random.pick(elements), random.pick(elements)];
  const [whole, content] = [xml.subarray(start, end), xml.subarray(inner, close)];
  const withContent = (...parts) => spliced(xml, inner, content.length, ...parts);
  const decoded = () => Buffer.from(content.toString(), 'base64');
  return random.pick([
    () => spliced(xml, start, whole.length),
    () => spliced(xml, start, whole.length, content),
    () => spliced(xml, random.pick([other.start, other.inner, other.end]), 0, whole),
    // An altered twin beside the original is how a reader is made to check one and show the other.
    () => spliced(xml, random.pick([start, end]), 0, mutateXml(whole, random)),
    () => spliced(xml, random.pick([start, inner - 1, inner, close, end]), 0, random.pick(MARKUP)),
    () => spliced(xml, start, inner - start, mutateText(xml.subarray(start, inner), random, MARKUP)),
    () => withContent(xml.subarray(other.inner, other.close)),
    () => withContent(mutateText(content, random, MARKUP)),
    () => withContent(mutateDer(decoded(), random).toString('base64')),
  ])();
}

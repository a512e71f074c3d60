// Changes to whole files, with their checksums, lengths and listed hashes mended.
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { chunk, chunksOf, dataOf, imageOf } from '../support/png.ts';
import { extraField, zip } from '../support/zip.ts';
import { mutateBytes, mutateDer, mutateList, mutateText, mutateXml } from './mutate.ts';

const NUMBERS = [0, 1, 8, 9, 12, 0x40, 0x800, 0xffff, 0x100001, 0x7fffffff, 0xffffffff];
const NAMES = ['content', 'Content', 'a/content', '../content', 'content/', 'content\0', 'signature', ''];
const WORDS = ['\r', '\n', '\0', '\ufeff', '.', '/', '\\', ':', '9', ' ', '\u202e', '"'];
const CHUNK_TYPES = ['dSIG', 'IHDR', 'IDAT', 'IEND', 'MHDR', 'MEND', 'tEXt'];
const JSON_VALUES = [null, -1, 0, 2, 1e300, 0.5, '', '..', 'a/b', [], {}, '0000-00-00T00:00:00.000Z'];

function mutateHeaders(entry, random) {
  const field = random.pick(['method', 'flags', 'crc', 'packed', 'size']);
  const noise = mutateBytes(Buffer.from('\x01\0\0\0\0content\0\0\0\0'), random);
  const change = random.pick([
    { [random.pick(['both', 'local'])]: { [field]: random.pick(NUMBERS) } },
    { local: { name: random.pick(NAMES) } },
    { name: random.pick(NAMES) },
    { method: random.pick([0, 8]), descriptor: random.pick([undefined, 'signed', 'bare']) },
    { zip64: true },
    { attributes: random.pick([0x10, 0xa1ff0000, 0x41ed0000, 0x81a40000]) },
    { extra: extraField(random.pick([1, 0x7075, 0x5455, 0x9901]), noise) },
    { [random.pick(['extra', 'comment', 'after', 'stored'])]: noise },
    { unlisted: true },
  ]);
  return { ...entry, ...change };
}

function zipped(entries, random) {
  const whole = random.pick([{ zip64: true }, { prefix: 'PK' }, { comment: 'PK\x05\x06' }, { count: 3 }]);
  const bytes = zip(entries, random.oneIn(5) ? whole : {});
  if (!random.oneIn(3)) return bytes;
  // Most of a file is data, so this aims at a header.
  const { index } = random.pick([...bytes.toString('latin1').matchAll(/PK[^ -\xff]{2}/g)]);
  const header = mutateBytes(bytes.subarray(index, index + 60), random);
  return Buffer.concat([bytes.subarray(0, index), header, bytes.subarray(index + 60)]);
}

export function mutateDcarc(entries, random) {
  const mutateEntry = (entry) => {
    if (!random.oneIn(3)) return mutateHeaders(entry, random);
    const mutate = entry.name === 'signature' ? mutateXml : mutateText;
    return { ...entry, data: mutate(entry.data, random, WORDS) };
  };
  return zipped(
    random.repeat(entries, (list) => mutateList(list, random, mutateEntry)),
    random,
  );
}

export function mutateVeo3(entries, random) {
  const mutateEntry = (entry) => {
    if (random.oneIn(3)) return mutateHeaders(entry, random);
    if (random.oneIn(4))
      return { ...entry, name: mutateText(Buffer.from(entry.name), random, WORDS).toString() };
    return { ...entry, data: (entry.name.endsWith('.xml') ? mutateXml : mutateBytes)(entry.data, random) };
  };
  return zipped(
    random.repeat(entries, (list) => mutateList(list, random, mutateEntry)),
    random,
  );
}

export function mutateImage(image, random, others) {
  if (random.oneIn(8)) return mutateBytes(image, random);
  const mutateChunk = (whole) => {
    const type = whole.toString('latin1', 4, 8);
    if (random.oneIn(10)) return chunk(random.pick(CHUNK_TYPES), dataOf(whole));
    return chunk(type, (type === 'dSIG' ? mutateDer : mutateBytes)(dataOf(whole), random));
  };
  const chunks = random.repeat(chunksOf(image), (list) => {
    const closing = list.length - 2;
    return closing > 0 && random.oneIn(2)
      ? list.with(closing, mutateChunk(list[closing]))
      : mutateList(list, random, mutateChunk, others.flatMap(chunksOf));
  });
  return imageOf(chunks, image.subarray(0, 8));
}

function mutateJson(value, random) {
  if (!(value instanceof Object) || random.oneIn(8))
    return typeof value === 'string' && random.oneIn(2)
      ? mutateText(Buffer.from(value), random, WORDS).toString()
      : random.pick(JSON_VALUES);
  if (Array.isArray(value)) return mutateList(value, random, mutateJson);
  const mutateField = ([key, field]) => [key, mutateJson(field, random)];
  return Object.fromEntries(mutateList(Object.entries(value), random, mutateField));
}

/** Anyone can write a bundle, so a changed member is listed under its new hash. */
export function relisted(entries, at, data, sha256 = fingerprintOf(data)) {
  const { name, data: before } = entries[at];
  const relist = (text) =>
    text
      .replaceAll(fingerprintOf(before), sha256)
      .replace(`"size":${before.length},`, `"size":${data.length},`);
  return entries
    .with(0, { ...entries[0], data: relist(entries[0].data) })
    .with(at, { name: relist(name), data, method: 0 });
}

export function mutateBundle(entries, random) {
  if (random.oneIn(4)) return zipped(mutateList(entries, random, mutateHeaders), random);
  if (random.oneIn(4)) {
    const data = JSON.stringify(mutateJson(JSON.parse(entries[0].data), random));
    return zip(entries.with(0, { ...entries[0], data }));
  }
  const at = 1 + random.below(entries.length - 1);
  const { data } = entries[at];
  return zip(relisted(entries, at, random.repeat(data, data[0] === 0x30 ? mutateDer : mutateBytes)));
}

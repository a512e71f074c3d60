import { describe, expect, test } from 'vitest';
import { childrenOf, octets, oid, sequence, tlv } from '../../support/der.ts';
import { ca, person, reportOn, verdictOn } from '../../support/formats.ts';
import { chunk, chunksOf, dataOf, enclosed, imageOf, introduction, MAGIC, pixel } from '../../support/png.ts';
import {
  body,
  closing,
  header,
  image,
  once,
  opening,
  padded,
  text,
  trailer,
  twice,
  withClosing,
  withFields,
} from './png-sample.ts';

/** With one taken from the two-byte length at this place. */
function shortened(value, at) {
  const copy = Buffer.from(value);
  copy.writeUInt16BE(copy.readUInt16BE(at) - 1, at);
  return copy;
}
const indefinite = (value, depth) =>
  depth > 0 && value[0] & 0x20
    ? Buffer.concat([
        Buffer.of(value[0], 0x80),
        ...childrenOf(value).map((child) => indefinite(child, depth - 1)),
        Buffer.of(0, 0),
      ])
    : value;

describe('7.1.3 order and nesting', () => {
  const [, outerOpening, , , , outerClosing] = chunksOf(twice);
  test.each([
    ['a chunk before the introductory one', [header, text, opening, body, closing, trailer], 'dsig-order'],
    ['a chunk after the terminating one', [header, opening, body, closing, text, trailer], 'dsig-order'],
    [
      'a chunk between two introductory ones',
      [header, outerOpening, text, opening, body, closing, outerClosing, trailer],
      'dsig-order',
    ],
    [
      'a chunk between two terminating ones',
      [header, outerOpening, opening, body, closing, text, outerClosing, trailer],
      'dsig-order',
    ],
    ['no terminating chunk', [header, opening, body, trailer], 'dsig-order'],
    ['no introductory chunk', [header, body, closing, trailer], 'dsig-order'],
    ['the pair exchanged', [header, closing, body, opening, trailer], 'dsig-order'],
    ['a pair round nothing', [header, opening, closing, trailer], 'dsig-order'],
    [
      'a third dSIG chunk in the middle',
      [header, opening, body, opening, text, closing, trailer],
      'dsig-order',
    ],
    [
      'crossed pairs',
      [header, outerOpening, opening, body, outerClosing, closing, trailer],
      'signature-structure',
    ],
    ['a chunk added inside', [header, opening, body, text, closing, trailer], 'content-changed'],
    [
      'another header',
      [chunk('IHDR', Buffer.alloc(13, 1)), opening, body, closing, trailer],
      'content-changed',
    ],
    ['data in the trailer', [header, opening, body, closing, chunk('IEND', 'x')], 'content-changed'],
    ['a chunk before the header', [text, header, opening, body, closing, trailer], 'image-damaged'],
    ['a byte after the trailer', [header, opening, body, closing, trailer, Buffer.of(0)], 'image-damaged'],
    ['no trailer', [header, opening, body, closing], 'image-damaged'],
  ])('%s is invalid', async (_, chunks, code) => {
    expect(await verdictOn(imageOf(chunks))).toBe(`invalid ${code}`);
  });

  test.each([
    ['changed', Buffer.from('\x89PNG\r\n\x1a\r', 'latin1')],
    ['missing', Buffer.alloc(0)],
    ["an MNG's", MAGIC.mng],
    ['followed by more', Buffer.concat([MAGIC.png, Buffer.of(0)])],
  ])('the first eight bytes may not be %s', async (_, magic) => {
    expect(await verdictOn(imageOf(chunksOf(once), magic))).toBe('invalid image-damaged');
  });

  test('an image without dSIG is unsigned, even a damaged one', async () => {
    for (const bytes of [image, image.subarray(0, 50), pixel(chunk('tEXt', 'Comment\0dSIG'))])
      expect(await reportOn(bytes)).toMatchObject({ verdict: 'unsigned', format: null, integrity: 'absent' });
  });
});

describe('7.1.4 and 7.2.2 the chunks', () => {
  test('a wrong CRC in either chunk is invalid', async () => {
    for (const place of [1, 3]) {
      const chunks = chunksOf(Buffer.from(once));
      chunks[place][chunks[place].length - 1] ^= 1;
      expect(await verdictOn(imageOf(chunks))).toBe('invalid dsig-checksum');
    }
  });

  test.each([
    ['bytes after the CMS structure', withClosing(Buffer.concat([dataOf(closing), Buffer.of(0)]))],
    ['bytes after the introductory one', padded],
    ['a structure that says it is shorter', withClosing(shortened(dataOf(closing), 2))],
    ['an inner value that says it is shorter', withClosing(shortened(dataOf(closing), 21))],
    [
      'an end mark where none belongs',
      withClosing(sequence(...childrenOf(dataOf(closing)), Buffer.of(0, 0))),
    ],
    ['a missing end mark', withClosing(indefinite(dataOf(closing), 1).subarray(0, -2))],
  ])('a length is false with %s', async (_, bytes) => {
    expect(await verdictOn(bytes)).toBe('invalid dsig-length');
  });

  test("BER's indefinite lengths are read, and other kinds of certificate are passed over", async () => {
    const [first, last] = [opening, closing].map((each) => indefinite(dataOf(each), 4));
    expect(await verdictOn(enclosed(image, first, last))).toBe('valid');
    const attributeCertificate = tlv(0xa2, sequence());
    expect(
      await verdictOn(
        withFields((fields) => fields.with(3, tlv(0xa0, person.der, ca.der, attributeCertificate))),
      ),
    ).toBe('valid');
  });

  test.each([
    ['a further field', withFields((fields) => fields.toSpliced(4, 0, octets('hidden')))],
    [
      'embedded content',
      withFields((fields) => fields.with(2, sequence(oid('1.2.840.113549.1.7.1'), tlv(0xa0, octets('x'))))),
    ],
    ['another content type', withFields((fields) => fields.with(2, sequence(oid('1.2.3'))))],
    ['an unknown payload', enclosed(image, 'some MAC', 'some MAC')],
    ['an empty payload', enclosed(image, '', '')],
  ])('%s is reported', async (_, bytes) => {
    expect(await verdictOn(bytes)).toBe('invalid dsig-unknown');
  });

  test('a signature with no signer, or without its certificate, is invalid', async () => {
    expect(await verdictOn(withFields((fields) => fields.with(4, tlv(0x31))))).toBe('invalid dsig-order');
    expect(await verdictOn(withFields((fields) => fields.with(3, tlv(0xa0, ca.der))))).toBe(
      'invalid signer-mismatch',
    );
  });

  test('a digest must be announced', async () => {
    expect(await verdictOn(enclosed(image, introduction('sha1'), dataOf(closing)))).toBe(
      'invalid signature-structure',
    );
  });

  test('limits hold', async () => {
    const signers = (fields) => fields.with(4, tlv(0x31, ...Array(33).fill(childrenOf(fields[4])[0])));
    const pairs = imageOf([header, ...Array(33).fill(opening), body, ...Array(33).fill(closing), trailer]);
    for (const bytes of [withFields(signers), pairs, withClosing(Buffer.alloc(1 << 20))])
      expect(await verdictOn(bytes)).toBe('invalid limit-exceeded');
  });
});

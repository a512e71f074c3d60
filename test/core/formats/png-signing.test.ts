import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { extract } from '../../../src/core/index.ts';
import { oid, tlv } from '../../support/der.ts';
import { newFile, newFolder } from '../../support/files.ts';
import {
  ca,
  colleague,
  person,
  replaced,
  reportOn,
  signed,
  stranger,
  trusting,
  verdictOn,
} from '../../support/formats.ts';
import { certify } from '../../support/pki.ts';
import { chunk, chunksOf, dataOf, imageOf, MAGIC, typesOf } from '../../support/png.ts';
import {
  body,
  closing,
  header,
  image,
  once,
  opening,
  text,
  trailer,
  twice,
  withFields,
} from './png-sample.ts';

const original = async (bytes, options) =>
  readFileSync(
    (await extract(newFile('a.png', bytes), { ...trusting, out: newFolder(), ...options })).output,
  );

describe('7.2.1 signing again', () => {
  test('keeps the earlier pair by default, and says who covers whom', async () => {
    expect(typesOf(twice)).toBe('IHDR dSIG dSIG IDAT dSIG dSIG IEND');
    expect(await reportOn(twice)).toMatchObject({
      verdict: 'valid',
      signatures: [
        { name: 'Test Signer', algorithm: 'RSA-SHA256', role: 'Signs the image' },
        { name: 'Second Signer', algorithm: 'RSA-SHA512', role: 'Signs the image and signature 1' },
      ],
    });
    expect(await original(twice)).toEqual(image);
  });

  test('can drop the earlier pairs, even broken ones', async () => {
    const broken = imageOf([header, text, opening, body, closing, trailer]);
    await expect(signed(broken, 'png')).rejects.toThrow(/earlier signatures do not hold \(dsig-order\)/);
    const again = await signed(broken, 'png', { by: colleague, resign: 'replace' });
    expect(typesOf(again)).toBe('IHDR dSIG tEXt IDAT dSIG IEND');
    expect(await reportOn(again)).toMatchObject({
      verdict: 'valid',
      signatures: [{ name: 'Second Signer' }],
    });
  });

  test('the verdict is the worst of all signers', async () => {
    const report = await reportOn(await signed(await signed(image, 'png', { by: stranger }), 'png'));
    expect([report.verdict, ...report.signatures.map(({ verdict }) => verdict)]).toEqual([
      'indeterminate',
      'indeterminate',
      'valid',
    ]);
  });

  test.each([
    ['no image', Buffer.from('text'), /eight bytes/],
    ['bytes after the trailer', Buffer.concat([image, Buffer.of(0)]), /follow the image's trailer/],
    ['an empty image', imageOf([header, trailer]), /nothing between/],
  ])('refuses %s', async (_, bytes, message) => {
    await expect(signed(bytes, 'png')).rejects.toThrow(message);
  });
});

describe('7.3.2 MNG', () => {
  const movie = imageOf(
    [chunk('MHDR', Buffer.alloc(28)), ...chunksOf(once), ...chunksOf(image), chunk('MEND')],
    MAGIC.mng,
  );

  test("an embedded image's signature does not sign the whole", async () => {
    expect(await verdictOn(movie)).toBe('unsigned no-signature');
  });

  test('and is kept, and covered, when the whole is signed or signed anew', async () => {
    const whole = await signed(await signed(movie, 'png'), 'png', { resign: 'replace' });
    expect(await original(whole)).toEqual(movie);
    const stripped = chunksOf(whole).filter((_, place) => place !== 3 && place !== 5);
    expect(await verdictOn(imageOf(stripped, MAGIC.mng))).toBe('invalid content-changed');
  });
});

describe('8 and 9 attributes', () => {
  test('the signed comment is shown as signed and the other is not', async () => {
    const bytes = await signed(image, 'png', { comment: 'Approved', unsignedComment: 'Filed' });
    const rewritten = (from, to) =>
      imageOf(chunksOf(bytes).with(3, chunk('dSIG', replaced(dataOf(chunksOf(bytes)[3]), from, to))));
    expect(await verdictOn(rewritten('Approved', 'Rejected'))).toBe(
      'invalid signature-mismatch comment-not-covered',
    );
    expect(await verdictOn(rewritten('Filed', 'Burnt'))).toBe('valid comment-not-covered');
    expect((await reportOn(bytes)).details).toEqual([
      { label: 'Comment', value: 'Approved', signedBy: [0] },
      { label: 'Comment', value: 'Filed', signedBy: [] },
    ]);
  });

  test('a "signed" comment among the unsigned attributes is shown as not signed', async () => {
    const chunks = chunksOf(await signed(image, 'png', { unsignedComment: 'Approved' }));
    const [from, to] = ['2', '1'].map((arc) => oid(`1.3.6.1.4.1.31170.1.${arc}.1`).toString('latin1'));
    const { details } = await reportOn(
      imageOf(chunks.with(3, chunk('dSIG', replaced(dataOf(chunks[3]), from, to)))),
    );
    expect(details).toEqual([{ label: 'Comment', value: 'Approved', signedBy: [] }]);
  });

  test('a comment must be a PrintableString', async () => {
    await expect(signed(image, 'png', { comment: 'R&D' })).rejects.toThrow(/cannot hold "&"/);
  });

  test('the signing time is a claim', async () => {
    const [{ claimedTime, provenTime }] = (await reportOn(once)).signatures;
    expect(Math.abs(Date.parse(claimedTime) - Date.now())).toBeLessThan(600_000);
    expect(provenTime).toBeUndefined();
  });

  test('another certificate for the same key, issuer and serial number cannot stand in', async () => {
    const twin = certify('Someone Else', { issuer: ca, key: person.key, serial: person.serial });
    expect(await verdictOn(withFields((fields) => fields.with(3, tlv(0xa0, twin.der, ca.der))))).toBe(
      'invalid signer-mismatch',
    );
  });
});

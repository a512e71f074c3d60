import { verify as verifyBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { newFile } from '../../support/files.ts';
import { colleague, ecPerson, person, replaced, reportOn, signed, verdictOn } from '../../support/formats.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { tool } from '../../support/run.ts';
import { envelope, modified, squeeze, veoOf } from '../../support/veo.ts';
import { extracted, forged, good, object, signature } from './veo-sample.ts';

describe('signing', () => {
  const metadata = { title: 'Q1 <draft> & “more”', agency: '2876', series: '13', description: 'Costs' };

  test('wraps a file as a record, whose signature and lock a plain reading confirms', async () => {
    const text = String(await signed('costs', 'veo', { name: 'Résumé 1.csv', metadata }));
    const [value, lockValue] = [...text.matchAll(/<vers:Signature>([^<]*)/g)].map(([, each]) =>
      squeeze(each),
    );
    const holds = (message, by) =>
      verifyBytes('sha256', Buffer.from(message), person.key, Buffer.from(by, 'base64'));
    expect(holds(squeeze(/<vers:SignedObject [^]*<\/vers:SignedObject>/.exec(text)[0]), value)).toBe(true);
    expect(holds(value, lockValue)).toBe(true);
    expect(await verdictOn(text)).toBe('valid');
    expect(
      Object.fromEntries((await reportOn(text)).details.map(({ label, value }) => [label, value])),
    ).toMatchObject({
      Title: metadata.title,
      'Agency identifier': '2876',
      'Corporate name': 'Test PKI, Inc.',
      'Security classification': 'Not Reviewed',
    });
    expect(await extracted(text)).toEqual(['Résumé 1.csv: costs']);
  });

  test('signs an unsigned object, adds a signature in parallel, and replaces both', async () => {
    const first = await signed(envelope([object]), 'veo');
    const second = await signed(first, 'veo', { by: colleague });
    const third = await signed(replaced(second, '<vers:Signature>', '<vers:Signature>!'), 'veo', {
      by: colleague,
      resign: 'replace',
    });
    for (const [bytes, names] of [
      [first, ['Test Signer']],
      [second, ['Test Signer', 'Second Signer']],
      [third, ['Second Signer']],
    ]) {
      expect(await reportOn(bytes)).toMatchObject({
        verdict: 'valid',
        signatures: names.map((name) => ({ name })),
      });
      expect(String(bytes)).toContain(object);
    }
  });

  test.each([
    ['a changed object', replaced(good, '1 May', '2 May'), {}, /do not hold \(content-changed\)/],
    [
      'to replace signatures over a broken original, and does not advise that again',
      veoOf(modified(object, [signature], forged), person),
      { resign: 'replace' },
      /do not hold \(content-changed\)\. Sign it in another format/,
    ],
    ['new metadata for an object', good, { metadata }, /new metadata/],
    ['a signature in sequence', good, { resign: 'sequential' }, /parallel, replace/],
    ['an EC key', 'text', { by: ecPerson }, /no RSA key/],
    ['a control character', 'text', { metadata: { title: 'a\0' } }, /control character/],
  ])('refuses %s', async (_, bytes, options, message) => {
    await expect(signed(bytes, 'veo', options)).rejects.toThrow(message);
  });

  describeWith(['../shared', 'xmllint'], 'xmllint', () => {
    test('finds our objects valid under the DTD', async () => {
      const folder = path.join(SHARED, 'data/veo');
      const validate = (bytes) =>
        tool('xmllint', [
          '--noout',
          '--nonet',
          '--dtdvalid',
          path.join(folder, 'vers2.dtd'),
          newFile('a.veo', bytes),
        ]);
      const wrapped = await signed('costs', 'veo', { metadata });
      validate(await signed('', 'veo'));
      validate(await signed(wrapped, 'veo', { by: colleague }));
      validate(await signed(readFileSync(path.join(folder, 'fileVEO.veo')), 'veo', { resign: 'replace' }));
      expect(() => validate(replaced(wrapped, /<naa:Sentence>.*/, ''))).toThrow();
    });
  });
});

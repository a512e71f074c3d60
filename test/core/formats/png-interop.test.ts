import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { extract, sign } from '../../../src/core/index.ts';
import { octets, sequence } from '../../support/der.ts';
import { newFolder } from '../../support/files.ts';
import {
  ca,
  colleague,
  ecPerson,
  person,
  reportOn,
  root,
  signed,
  trusting,
  verdictOn,
} from '../../support/formats.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, extension, signerOf } from '../../support/pki.ts';
import {
  cmsOver,
  enclosed,
  fieldsOf,
  imageOf,
  introduction,
  pixel,
  typesOf,
  verifyWithOpenSsl,
} from '../../support/png.ts';
import { tool } from '../../support/run.ts';
import { closing, header, image, once, opening, padded, text, trailer, twice } from './png-sample.ts';

const withKeyId = certify('Key Named', {
  issuer: ca,
  key: person.key,
  extensions: [extension('2.5.29.14', octets('key-1'))],
});

describeWith(['openssl'], 'OpenSSL', () => {
  test('verifies one signer, an outer pair, and three signers with three digests in one pair', async () => {
    const second = await signed(once, 'png', { by: ecPerson, hash: 'sha384', resign: 'parallel' });
    const third = await signed(second, 'png', {
      by: colleague,
      hash: 'sha512',
      resign: 'parallel',
      comment: 'Seen',
    });
    expect(typesOf(third)).toBe(typesOf(once));
    const { verdict, signatures } = await reportOn(third);
    expect([verdict, ...signatures.map(({ algorithm }) => algorithm).sort()]).toEqual([
      'valid',
      'ECDSA-SHA384',
      'RSA-SHA256',
      'RSA-SHA512',
    ]);
    for (const bytes of [once, twice, third]) verifyWithOpenSsl(bytes, root);
    expect(() => verifyWithOpenSsl(imageOf([header, opening, text, closing, trailer]), root)).toThrow();
  });

  test.each([
    ['attributes', person, []],
    ['no attributes', person, ['-noattr']],
    ['ECDSA and no attributes', ecPerson, ['-noattr']],
    ['a key identifier', withKeyId, ['-keyid']],
    ['CAdES', person, ['-cades']],
    ['RSA-PSS', person, ['-keyopt', 'rsa_padding_mode:pss']],
  ])('signs with %s, with ContentInfo or without', async (_, by, switches) => {
    const cms = cmsOver(image, by, switches);
    for (const payload of [cms, sequence(...fieldsOf(cms))]) {
      expect(await verdictOn(enclosed(image, introduction('sha256'), payload))).toBe('valid');
      expect(await verdictOn(enclosed(pixel(text), introduction('sha256'), payload))).toBe(
        'invalid content-changed',
      );
    }
  });

  test('a false length fails in an inner pair too', async () => {
    expect(await verdictOn(enclosed(padded, introduction('sha256'), cmsOver(padded, person)))).toBe(
      'invalid dsig-length',
    );
  });

  test('an unknown pair inside a good one leaves the verdict open', async () => {
    const inner = enclosed(image, 'some MAC', 'some MAC');
    expect(await verdictOn(enclosed(inner, introduction('sha256'), cmsOver(inner, person)))).toBe(
      'indeterminate dsig-unknown-enclosed',
    );
  });
});

describeWith(['../shared', 'convert', 'openssl'], 'real images', () => {
  const folder = path.join(SHARED, 'data/images');
  const pixelsOf = (file) => tool('convert', [file, '-depth', '16', 'rgba:-'], { encoding: 'buffer' });

  test('each signs, verifies, shows the same pixels and comes back whole', async () => {
    const names = readdirSync(folder).filter((name) => /\.[pjm]ng$/.test(name));
    expect(names.length).toBeGreaterThan(10);
    for (const name of names) {
      const source = path.join(folder, name);
      const { file, verdict } = await sign(source, signerOf(person, [ca]), {
        ...trusting,
        format: 'png',
        out: newFolder(),
      });
      expect(verdict).toBe('valid');
      verifyWithOpenSsl(readFileSync(file), root);
      expect(pixelsOf(file).equals(pixelsOf(source)), name).toBe(true);
      const { output } = await extract(file, { ...trusting, out: newFolder() });
      expect([path.basename(output), readFileSync(output)]).toEqual([name, readFileSync(source)]);
    }
  });
});

import { generateKeyPairSync } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { childrenOf, oid, sequence } from '../../support/der.ts';
import {
  ca,
  colleague,
  person,
  replaced,
  reportOn,
  root,
  stranger,
  verdictOn,
} from '../../support/formats.ts';
import { certify } from '../../support/pki.ts';
import { element, envelope, lockBlock, record, signatureBlock, veoOf } from '../../support/veo.ts';
import { forged, good, lock, object, signature, titleOf } from './veo-sample.ts';

describe('5.3 signature blocks', () => {
  test('a good object shows its metadata and documents as signed', async () => {
    const report = await reportOn(good);
    expect(report).toMatchObject({
      verdict: 'valid',
      format: 'veo',
      signatures: [{ name: 'Test Signer', role: 'Signs and locks the object' }],
      documents: [{ name: 'a.txt', size: 7, signedBy: [0] }],
    });
    expect(titleOf(report)).toEqual({ label: 'Title', value: 'Minutes of 1 May', signedBy: [0] });
  });

  test('white space is not signed, and all else is', async () => {
    expect(await verdictOn(`\ufeff${good.replaceAll('\n', '\r\n\t')}`)).toBe('valid');
    const changed = await reportOn(replaced(good, '1 May', '2 May'));
    expect(changed).toMatchObject({ verdict: 'invalid', documents: [{ signedBy: [] }] });
    expect(titleOf(changed).signedBy).toEqual([]);
    expect(await verdictOn(replaced(good, '1 May', '1 M&#97;y'))).toBe('invalid content-changed');
  });

  test('every block is checked, not just the last or the locked one', async () => {
    const bad = signatureBlock(forged, colleague, { id: 'other' });
    expect(await verdictOn(envelope([bad, signature, lock, object]))).toBe('invalid content-changed');
    expect(await verdictOn(envelope([signature, bad, lock, object]))).toBe('invalid content-changed');
  });

  test("the block's own name and date are shown as not signed", async () => {
    const stated = `${element('SignatureDate', '2003-03-20T11:27:48-10:00')}${element('Signer', 'The Minister')}<vers:Signature>`;
    const { details, signatures } = await reportOn(replaced(good, '<vers:Signature>', stated));
    expect(details).toContainEqual({ label: 'Stated signer', value: 'The Minister', signedBy: [] });
    expect(signatures[0]).toMatchObject({ name: 'Test Signer', claimedTime: '2003-03-20T21:27:48.000Z' });
  });

  test('an object without blocks, and other XML, is unsigned', async () => {
    for (const text of [envelope([object]), '<a><vers:VERSEncapsulatedObject/></a>'])
      expect(await verdictOn(text)).toBe('unsigned no-signature');
  });
});

describe('5.3.1 algorithms', () => {
  test('DSA and SHA-1 pass with a warning, MD5 and others do not', async () => {
    const key = generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 }).privateKey;
    const dsa = veoOf(object, certify('DSA Signer', { issuer: ca, key }), { hash: 'sha1' });
    expect(await verdictOn(dsa)).toMatch(/^valid algorithm-weak/);
    expect(await verdictOn(replaced(dsa, '1 May', '2 May'))).toMatch(/^invalid content-changed/);
    expect(await verdictOn(veoOf(object, person, { hash: 'md5' }))).toBe('invalid algorithm-broken');
    expect(await verdictOn(replaced(good, '113549.1.1.11', '10045.4.3.2'))).toBe(
      'invalid algorithm-not-allowed',
    );
    expect(await verdictOn(replaced(good, '113549.1.1.11', '10040.4.3'))).toBe('invalid content-changed');
  });

  test('a DSA key that inherits its parameters settles nothing', async () => {
    const { privateKey: key, publicKey } = generateKeyPairSync('dsa', {
      modulusLength: 1024,
      divisorLength: 160,
    });
    const [algorithm, bits] = childrenOf(publicKey.export({ format: 'der', type: 'spki' }));
    const issuer = certify('DSA CA', { issuer: root, isAuthority: true, key });
    const bare = sequence(sequence(childrenOf(algorithm)[0]), bits);
    const signer = certify('DSA Signer', { issuer, key, publicKey: bare });
    expect(await verdictOn(veoOf(object, signer, { hash: 'sha1' }))).toMatch(
      /^indeterminate .*signature-unchecked/,
    );
  });
});

describe('5.3.2 certificate blocks', () => {
  const altered = { der: replaced(ca.der, /.$/s, (last) => String.fromCharCode(last.charCodeAt(0) ^ 1)) };
  const [body, , value] = childrenOf(root.der);
  const unknownAlgorithm = { der: sequence(body, sequence(oid('1.2.3')), value) };
  test.each([
    [
      'two good chains',
      [
        [person, ca, root],
        [person, ca, root],
      ],
      'valid',
    ],
    ['no root', [[person, ca]], 'valid certificate-block-incomplete'],
    [
      'a signature that cannot be checked',
      [[person, ca, unknownAlgorithm]],
      'valid certificate-block-incomplete',
    ],
    ['a gap', [[person, root]], 'invalid certificate-block-broken'],
    [
      'an altered issuer in the second chain',
      [
        [person, ca, root],
        [person, altered, root],
      ],
      'invalid certificate-block-broken',
    ],
    [
      "another person's chain",
      [
        [person, ca, root],
        [colleague, ca, root],
      ],
      'invalid signer-mismatch',
    ],
    ['no certificate at all', [[{ der: Buffer.from('junk') }]], 'invalid certificate-malformed'],
  ])('%s', async (_, chains, expected) => {
    expect(await verdictOn(envelope([signatureBlock(object, person, { chains }), lock, object]))).toBe(
      expected,
    );
    expect(await verdictOn(envelope([signature, lockBlock(signature, person, { chains }), object]))).toBe(
      expected,
    );
  });
});

describe('the lock block', () => {
  test('must be there in version 2, whatever the unsigned version says', async () => {
    expect(await verdictOn(envelope([signature, object]))).toBe('invalid lock-missing');
    expect(await verdictOn(envelope([signature, object], '1.2'))).toBe('invalid version-malformed');
    const old = record('Old', undefined, '');
    expect(await verdictOn(envelope([signatureBlock(old, person), old], '1.2'))).toBe('valid');
  });

  test('must sign the one block that it names', async () => {
    const elsewhere = lockBlock(signatureBlock(forged, person), person);
    expect(await verdictOn(envelope([signature, elsewhere, object]))).toBe('invalid signature-mismatch');
    for (const blocks of [[], [signature, signature], [signatureBlock(object, person, { id: 'other' })]])
      expect(await verdictOn(envelope([...blocks, lock, object]))).toBe('invalid signature-reference');
    expect(await verdictOn(veoOf(object, person, { id: 'Revision:1-Signature:1' }))).toBe('valid');
  });

  test("by someone else is judged on that person's certificate", async () => {
    expect(await reportOn(envelope([signature, lockBlock(signature, stranger), object]))).toMatchObject({
      verdict: 'indeterminate',
      signatures: [{ verdict: 'valid' }, { name: 'Stranger', role: 'Locks the object' }],
      documents: [{ signedBy: [0] }],
    });
  });
});

import { createPrivateKey, createPublicKey, generateKeyPairSync, sign } from 'node:crypto';
import { Linter } from 'eslint';
import { afterEach, expect, test } from 'vitest';
import { cryptoBoundary } from '../../scripts/crypto-boundary-rule.mjs';
import { blobOf, rsaKeyFrom } from '../../src/core/crypto/cng/key-blobs.ts';
import { describeKey } from '../../src/core/crypto/describe-key.ts';
import { randomUUID } from '../../src/core/crypto/random.ts';
import { ecdsaAsPair, ecdsaInDer } from '../../src/core/crypto/signature-values.ts';
import { startVerifier } from '../../src/core/crypto/verifier.ts';
import { parseAsn1 } from '../../src/core/asn1/asn1.ts';
import { setCryptographyFallback } from '../../src/core/index.ts';
import { DSA, readPublicKey } from '../../src/core/x509/public-key.ts';
import { checkSigned } from '../../src/core/x509/signature.ts';
import { newFile } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { checkOdd, KEY_AT_INFINITY, oddSignatures } from '../support/odd-signatures.ts';
import { exportPkcs12, smallPki } from '../support/pki.ts';
import { sealbench } from '../support/run.ts';

const { person } = smallPki();
const SPKI = { format: 'der', type: 'spki' };
const data = Buffer.from('message');

afterEach(() => setCryptographyFallback(true));

test('a UUID is of version 4, and new each time', () => {
  const ids = new Set(Array.from({ length: 100 }, randomUUID));
  expect(ids.size).toBe(100);
  for (const id of ids)
    expect(id).toMatch(/^[\da-f]{8}-[\da-f]{4}-4[\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/);
});

test('of all changes of one bit to an ECDSA value, those that are read as a pair are in DER', () => {
  const pair = Buffer.concat([Buffer.alloc(32, 0x91), Buffer.alloc(2), Buffer.alloc(30, 0x17)]);
  const der = ecdsaInDer(pair);
  expect(ecdsaAsPair(der, 32)).toEqual(pair);
  let refused = 0;
  for (let bit = 0; bit < der.length * 8; bit++) {
    const changed = Buffer.from(der);
    changed[bit >> 3] ^= 1 << (bit & 7);
    let read;
    try {
      read = ecdsaAsPair(changed, 32);
    } catch {
      refused++;
    }
    if (read) expect(ecdsaInDer(read)).toEqual(changed);
  }
  expect(refused).toBeGreaterThanOrEqual(7 * 8);
});

test("an RSA key comes back whole from CNG's layout", () => {
  const blob = blobOf(person.key.export({ format: 'jwk' }));
  expect(createPrivateKey({ key: rsaKeyFrom(blob.bytes), format: 'jwk' }).equals(person.key)).toBe(true);
});

test('a key of another kind than the check names never verifies', () => {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: 1024 });
  const check = startVerifier({ type: 'ec', spki: publicKey.export(SPKI) }, 'sha256');
  check.update(data);
  expect(check.finish(sign('sha256', data, privateKey))).toBe('bad');
});

test('a signature that bends its encoding is refused', () => {
  const cases = oddSignatures();
  expect(cases.map((each) => [each.title, checkOdd(each)])).toEqual(
    cases.map(({ title, outcome }) => [title, outcome]),
  );
});

test('a key at infinity, which would abort Node, is of an unknown kind', () => {
  expect(describeKey(Buffer.from(KEY_AT_INFINITY, 'hex'))).toBe('Of an unknown kind');
  expect(describeKey(createPublicKey(person.key).export(SPKI))).toBe('RSA, 2048 bits');
});

test('DSA is not checked once the policy forbids it, even if it was before', () => {
  const { publicKey, privateKey } = generateKeyPairSync('dsa', { modulusLength: 1024, divisorLength: 160 });
  const key = readPublicKey(parseAsn1(publicKey.export(SPKI)));
  const signed = { data, scheme: { keyType: DSA, hash: 'sha1' }, value: sign('sha1', data, privateKey) };
  expect(checkSigned(signed, key)).toBe('good');
  setCryptographyFallback(false);
  expect(checkSigned(signed, key)).toBe('unsupported');
});

describeWith(['openssl'], "an administrator's policy", () => {
  test('keeps the command from opening RC2, and doctor shows it', async () => {
    const policy = newFile('policy.json', '{ "version": 1, "cryptographyFallback": false }');
    const options = { env: { SEALBENCH_POLICY: policy } };
    const key = exportPkcs12(person, '', { switches: ['-legacy'] });
    expect(
      (await sealbench(['sign', newFile('a.xml'), '--p12', key, '--json'], options)).lines,
    ).toMatchObject([
      { error: { code: 'policy-forbids', message: expect.stringMatching(/RC2.*Export it again/) } },
    ]);
    expect((await sealbench(['doctor', '--json'], options)).lines).toMatchObject([
      {
        cryptography: process.platform === 'win32' ? 'windows-cng' : 'runtime',
        settings: expect.stringContaining('cryptographyFallback false (fixed)'),
      },
    ]);
  });
});

test.each([
  ["import { createHash } from 'node:crypto';", true],
  ["export * from 'crypto';", true],
  ["await import('node-forge');", true],
  ['await import(`node:crypto`);', true],
  ["createRequire(import.meta.url)('node:crypto');", true],
  ["import { SignedXml } from 'xml-crypto';", true],
  ['globalThis.crypto.subtle;', true],
  ["globalThis['crypto'];", true],
  ["import { getCrypto } from 'pkijs';", true],
  ["import { PDFDocument } from '@cantoo/pdf-lib';", true],
  ["import { createHash } from '../crypto/hashes.ts';", false],
  ["import 'xml-crypto/lib/c14n-canonicalization.js';", false],
])('the linter on %s', (code, isRefused) => {
  const config = {
    plugins: { own: { rules: { cryptoBoundary } } },
    rules: { 'own/cryptoBoundary': 'error' },
  };
  const rules = new Set(new Linter().verify(code, config).map(({ ruleId }) => ruleId));
  expect([...rules]).toEqual(isRefused ? ['own/cryptoBoundary'] : []);
});

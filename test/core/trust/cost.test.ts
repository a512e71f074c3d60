// Work is counted, not timed. A stranger chooses the certificates and the revocation data in a bundle.
import { Verify } from 'node:crypto';
import { expect, onTestFinished, test, vi } from 'vitest';
import { Pool } from '../../../src/core/trust/path/pool.ts';
import { CrlEntries } from '../../../src/core/trust/revocation/crl-entries.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { octets } from '../../support/der.ts';
import { certify, ecKey, extension, rsaKey } from '../../support/pki.ts';
import { crlOf, OCSP_SIGNING, ocspResponseFor, onlyReasons } from '../../support/revocation.ts';
import { check, filesOf, outline } from '../../support/trust.ts';

const [key, strangersKey] = [rsaKey(), rsaKey()];
const root = certify('Root', { isAuthority: true });
const ca = certify('CA', { isAuthority: true, issuer: root });
const person = certify('Holder', { issuer: ca, key });
const UNKNOWN = 'indeterminate revocation-unknown';
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const namesake = (options) => certify('CA', { isAuthority: true, key: ecKey(), ...options });

function callsOf(object, method) {
  const spy = vi.spyOn(object, method);
  onTestFinished(() => spy.mockRestore());
  return () => spy.mock.calls.length;
}

const checkWith = async (others, { crls = [], ...options }) =>
  outline(
    await check(person, { certificates: filesOf(ca, ...others), crls: [crlOf(root), ...crls], ...options }),
  );

test('false lists are not each tried against every namesake of their issuer', async () => {
  const namesakes = many(60, () => namesake());
  const crls = many(60, (number) => crlOf(ca, { number, key: ecKey() }));
  const signatureChecks = callsOf(Verify.prototype, 'verify');
  expect(await checkWith(namesakes, { crls })).toBe(UNKNOWN);
  expect(signatureChecks()).toBeLessThan(60 * 20);
});

test("a list's separate signer is found before a stranger's namesakes", async () => {
  const signer = namesake({ issuer: root, usages: ['cRLSign'] });
  const crls = [crlOf(ca), crlOf(signer, { revoked: [person] })];
  expect(await checkWith([signer, ...many(60, () => namesake())], { crls })).toBe(
    'invalid certificate-revoked',
  );
});

test('namesakes that did sign the lists are parsed once, and given up on', async () => {
  const shared = ecKey();
  const namesakes = many(60, () => namesake({ key: shared }));
  const crls = many(60, (number) => crlOf(ca, { number, key: shared }));
  const [parses, searches] = [callsOf(Certificate, 'parse'), callsOf(Pool.prototype, 'named')];
  expect(await checkWith(namesakes, { crls })).toBe(`${UNKNOWN} path-too-complex`);
  expect(parses()).toBeLessThan(60 * 3);
  expect(searches()).toBeLessThan(60 * 2);
});

test('the pool is searched for responders once, however many false answers there are', async () => {
  const by = certify('Responder', { key: strangersKey });
  const ocspResponses = many(30, (n) => ocspResponseFor(person, { by, nonce: Buffer.of(n) }));
  const searches = callsOf(Pool.prototype, 'all');
  expect(await checkWith([], { ocspResponses })).toBe(UNKNOWN);
  // The validation's own pool, and the batch's behind it.
  expect(searches()).toBe(2);
});

test('a responder is looked up in the lists once, however many answers it gave', async () => {
  const by = certify('Responder', { issuer: ca, key, purposes: [OCSP_SIGNING] });
  const ocspResponses = many(30, (n) => ocspResponseFor(person, { by, nonce: Buffer.of(n) }));
  const lookUps = callsOf(CrlEntries.prototype, 'find');
  expect(await checkWith([], { ocspResponses, crls: [crlOf(ca, { extensions: [onlyReasons(1)] })] })).toBe(
    'valid',
  );
  // The CA in the root's list, then the holder and the responder in the CA's.
  expect(lookUps()).toBe(3);
});

test('a list may have 8 KiB beside its entries', async () => {
  const padded = (size) => ({
    crls: [crlOf(ca, { extensions: [extension('1.2.3', octets(Buffer.alloc(size)))] })],
  });
  expect(await checkWith([], padded(7000))).toBe('valid');
  await expect(checkWith([], padded(8200))).rejects.toMatchObject({ code: 'trust-file-unreadable' });
});

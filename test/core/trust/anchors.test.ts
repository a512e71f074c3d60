// A trust anchor is a name and a key.
import { createHash, createPublicKey } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { Trust } from '../../../src/core/trust/index.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { NULL, octets, sequence, tlv } from '../../support/der.ts';
import { newFolder } from '../../support/files.ts';
import { certify, ecKey, extension, inDays } from '../../support/pki.ts';
import { crlOf } from '../../support/revocation.ts';
import { check, filesOf, outline, policies } from '../../support/trust.ts';

const authority = (name, options) => certify(name, { isAuthority: true, key: ecKey(), ...options });
const root = authority('Root');
const again = (options) => authority('Root', { key: root.key, ...options });
const holder = (options) => certify('Holder', { issuer: root, key: ecKey(), ...options });

describe('a pinned root', () => {
  const person = holder({ extensions: [policies('2.16.840.1.101.2.1.11.42')], to: inDays(900) });
  const pin = {
    name: 'Root',
    program: 'dod',
    subject: 'CN=Root,O=Test PKI\\, Inc.,C=US',
    keySha256: createHash('sha256')
      .update(createPublicKey(root.key).export({ format: 'der', type: 'spki' }))
      .digest('hex'),
    sha256: root.sha256,
    notBefore: inDays(-10).toISOString(),
    notAfter: inDays(365).toISOString(),
  };
  const bridge = authority('Bridge');
  const forged = (options) => again({ issuer: authority('Root'), ...options });

  async function judged(target, others, { lists = [crlOf(root, { to: inDays(900) })], ...options } = {}) {
    const trust = await Trust.load(
      { home: newFolder(), offline: true, crls: filesOf(...lists), ...options },
      { pins: [pin] },
    );
    const [certificate, ...pool] = Certificate.parseAll([target, ...others].map(({ der }) => der));
    const { findings, approval } = await trust.assessCertificate(certificate, pool);
    return [approval, ...findings.map(({ code }) => code)].join(' ');
  }

  test.each([
    ['in a second certificate of its own', again(), 'dod'],
    ['in a cross-certificate', again({ issuer: bridge }), 'dod'],
    ['in a cross-certificate that has expired', again({ issuer: bridge, to: inDays(-1) }), 'dod'],
    ['with another key', authority('Root'), 'none root-untrusted'],
  ])('%s', async (_title, carrier, expected) => {
    expect(await judged(person, [carrier])).toBe(expected);
  });

  test('is not its key under another name', async () => {
    const renamed = authority('Other', { key: root.key });
    expect(await judged(holder({ issuer: renamed }), [renamed])).toBe('none root-untrusted');
  });

  test('is no reason to believe a certificate that merely names it', async () => {
    expect(await judged(again(), [])).toBe('none');
    expect(await judged(again({ issuer: bridge }), [])).toBe('none issuer-missing');
    expect(await judged(forged(), [root])).toBe('none certificate-signature-bad');
  });

  test("gets neither a longer life nor the loss of its lists from a stranger's certificate", async () => {
    expect(await judged(person, [forged({ to: inDays(900) })], { at: inDays(400) })).toContain(
      'certificate-expired',
    );
    const lists = [crlOf(root, { revoked: [person] })];
    expect(await judged(person, [forged({ usages: ['keyCertSign'] })], { lists })).toBe(
      'none certificate-revoked',
    );
  });
});

describe('a root that the user trusts', () => {
  const crls = [crlOf(root)];

  test('is the same root in another certificate of its own', async () => {
    expect(outline(await check(again(), { anchors: filesOf(root) }))).toBe('valid');
  });

  test('can renew its dates, and no one else can', async () => {
    const anchors = filesOf(again({ to: inDays(-1) }));
    const withAlso = async (other) =>
      outline(await check(holder(), { anchors, crls, certificates: filesOf(other) }));
    expect(await withAlso(root)).toBe('valid');
    expect(await withAlso(again({ issuer: authority('Root') }))).toBe('indeterminate certificate-expired');
  });

  test('cannot shed an unknown critical extension', async () => {
    const anchors = filesOf(again({ extensions: [extension('1.2.3', NULL, true)] }));
    expect(outline(await check(holder(), { anchors, crls, certificates: filesOf(root) }))).toBe(
      'invalid critical-extension-unknown',
    );
  });
});

test('key identifiers that disagree leave a path in doubt, unless another certificate of the issuer agrees', async () => {
  const key = ecKey();
  const caWith = (id) =>
    authority('CA', { issuer: root, key, extensions: [extension('2.5.29.14', octets(id))] });
  const [one, two] = [caWith('one'), caWith('two')];
  const person = holder({ issuer: one, extensions: [extension('2.5.29.35', sequence(tlv(0x80, 'two')))] });
  const crls = [crlOf(root), crlOf(one)];
  expect(outline(await check(person, { crls }))).toBe('indeterminate key-identifier-mismatch');
  expect(outline(await check(person, { crls, certificates: filesOf(one, two) }))).toBe('valid');
});

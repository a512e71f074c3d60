// "Good" lapses with whoever said it. "Revoked" does not.
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { verify } from '../../../src/core/index.ts';
import { newFolder } from '../../support/files.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, ecKey, inDays, rsaKey } from '../../support/pki.ts';
import { crlAt, crlOf, NO_CHECK, OCSP_SIGNING, ocspResponseFor } from '../../support/revocation.ts';
import { check, filesOf, outline } from '../../support/trust.ts';

const key = rsaKey();
const root = certify('Root', { isAuthority: true });
const person = certify('Holder', { issuer: root, key: ecKey() });
const [shortLived, longLasting] = [{ to: inDays(10) }, { to: inDays(300) }];
const later = async (options) => outline(await check(person, { at: inDays(100), offline: true, ...options }));
const UNKNOWN = 'indeterminate revocation-unknown';
const REVOKED = 'invalid certificate-revoked';

describe.each([
  ['has expired', { ...shortLived, extensions: [NO_CHECK] }],
  ['can no longer be checked', { extensions: [crlAt('http://pki.example.test/crl')] }],
])('a responder that %s', (_title, options) => {
  const by = certify('Responder', { issuer: root, key, purposes: [OCSP_SIGNING], ...options });
  const saying = (more) =>
    later({ ocspResponses: [ocspResponseFor(person, { by, ...longLasting, ...more })] });

  test('still revokes, and clears no one', async () => {
    expect(await saying({ revokedOn: inDays(-2) })).toBe(REVOKED);
    expect(await saying({})).toBe(UNKNOWN);
  });
});

test('a responder that cannot be checked clears no one by dating a revocation later', async () => {
  const extensions = [crlAt('http://pki.example.test/crl')];
  const by = certify('Responder', { issuer: root, key, purposes: [OCSP_SIGNING], extensions });
  const ocspResponses = [ocspResponseFor(person, { by, revokedOn: inDays(-2) })];
  expect(await later({ ocspResponses, at: inDays(-5) })).toBe(UNKNOWN);
});

test("a list's separate signer that has expired still revokes, and clears no one", async () => {
  const signer = certify('Root', { issuer: root, key, usages: ['cRLSign'], ...shortLived });
  const listing = (revoked) =>
    later({ certificates: filesOf(signer), crls: [crlOf(signer, { revoked, ...longLasting })] });
  expect(await listing([person])).toBe(REVOKED);
  expect(await listing([])).toBe(UNKNOWN);
});

describeWith(['../shared'], 'a revoked report', () => {
  const field = (name) => path.join(SHARED, 'data/field', name);

  test.each(['2027-01-01', '2030-01-01', '2050-01-01'])(
    'is invalid on %s, and again from its evidence',
    async (day) => {
      const trusting = { home: newFolder(), anchors: [field('root.pem')], offline: true };
      let evidence;
      const report = await verify(field('report.dcarcsf'), {
        ...trusting,
        certificates: [field('ca.pem')],
        crls: [field('root.crl')],
        ocspResponses: [field('revoked.ocsp')],
        at: new Date(day),
        onEvidence: (all) => (evidence = all),
      });
      expect(outline(report)).toMatch(/^invalid certificate-revoked/);
      const again = await verify(field('report.dcarcsf'), {
        ...trusting,
        evidence,
        at: new Date('2035-01-01'),
      });
      expect(outline(again)).toMatch(/^invalid certificate-revoked/);
    },
  );
});

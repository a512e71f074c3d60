import { expect, test } from 'vitest';
import { chooseCertificate } from '../../../src/core/signers/choose.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { certify, inDays, rsaKey } from '../../support/pki.ts';

const key = rsaKey();
const candidate = (label, options, { holder = 'card', person = 'Holder' } = {}) => ({
  certificate: Certificate.parse(certify(person, { key, ...options }).der),
  labels: [label],
  holder,
});
const EMAIL = { purposes: ['1.3.6.1.5.5.7.3.4'] };
const authentication = candidate('PIV', { usages: ['digitalSignature'] });
const identity = candidate('ID', { from: inDays(-1) });
const signing = candidate('Signature', EMAIL);
const encryption = candidate('Key management', { usages: ['keyEncipherment'], ...EMAIL });

test.each([
  ["a CAC's three", [encryption, authentication, signing]],
  ["an older CAC's four", [identity, authentication, encryption, signing]],
  [
    'a renewed certificate beside the expired one',
    [candidate('Old', { ...EMAIL, from: inDays(-2), to: inDays(-1) }), signing],
  ],
  [
    'a second card that can only decrypt',
    [candidate('Other', { usages: ['keyEncipherment'] }, { holder: 'other' }), signing],
  ],
])('finds the signing certificate among %s', (_title, candidates) => {
  expect(chooseCertificate(candidates, undefined)).toBe(signing);
});

test.each([
  ['two cards', candidate('Other', { usages: ['digitalSignature'] }, { holder: 'other' })],
  ['two people on one token', candidate('Other', EMAIL, { person: 'Colleague' })],
])('does not guess between %s', (_title, rival) => {
  expect(() => chooseCertificate([signing, rival], undefined)).toThrow('More than one');
});

test('follows a label, a purpose, a serial number or a fingerprint', () => {
  const { sha256, serial } = authentication.certificate;
  for (const match of [
    'piv',
    'Authentication',
    String(serial),
    serial.toString(16),
    sha256.slice(0, 8),
    sha256.toUpperCase().match(/../g).join(':'),
  ]) {
    expect(chooseCertificate([signing, authentication], match)).toBe(authentication);
  }
  expect(() => chooseCertificate([signing], 'nobody')).toThrow('No certificate matches');
});

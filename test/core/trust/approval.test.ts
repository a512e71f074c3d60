import { describe, expect, test, vi } from 'vitest';
import { openPracticeSigner, sign, verify } from '../../../src/core/index.ts';
import { Trust } from '../../../src/core/trust/index.ts';
import { verifyFile } from '../../../src/core/verify/verify.ts';
import { formatName } from '../../../src/core/x509/name-text.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { entriesOf, signatureXml, signedFile } from '../../support/dcarc.ts';
import { newFile } from '../../support/files.ts';
import { certify, inDays, rsaKey, signerOf } from '../../support/pki.ts';
import { crlOf } from '../../support/revocation.ts';
import { filesOf, outline, policies } from '../../support/trust.ts';

const ECA = (number) => `2.16.840.1.101.3.2.1.12.${number}`;
const DOD = (number) => `2.16.840.1.101.2.1.11.${number}`;
const key = rsaKey();

// No one outside the DoD holds the real roots' keys, so roots of the test's own are pinned in their place.
function pkiOf(name) {
  const root = certify(`${name} root`, { isAuthority: true });
  const ca = certify(`${name} CA`, {
    isAuthority: true,
    issuer: root,
    extensions: [policies(...[4, 5, 9, 10].map(ECA), ...[36, 39, 42, 59].map(DOD))],
  });
  return { root, ca };
}
const [eca, dod, added] = ['ECA', 'DoD', 'Added'].map(pkiOf);
const pins = Object.entries({ eca, dod }).map(([program, { root }]) => ({
  name: root.commonName,
  program,
  sha256: root.sha256,
}));
const crls = filesOf(...[eca, dod, added].flatMap(({ root, ca }) => [crlOf(root), crlOf(ca)]));

async function reportOn({ root, ca }, oids, { certificate, ...options } = {}) {
  const signer = certify('Holder', {
    issuer: ca,
    key,
    extensions: oids.length > 0 ? [policies(...oids)] : [],
    ...certificate,
  });
  const issuer = formatName(Certificate.parse(signer.der).issuer);
  const file = signedFile(entriesOf(signatureXml(signer, { issuer, certificates: [signer, ca, root] })));
  return verifyFile(file, await Trust.load({ crls, anchors: filesOf(added.root), ...options }, { pins }), {});
}

test.each([
  [eca, [ECA(10)], 'eca', 'ECA Medium Hardware'],
  [eca, [ECA(4), ECA(5)], 'eca', 'ECA Medium Token'],
  [eca, [ECA(4)], 'eca', 'ECA Medium'],
  [dod, [DOD(42)], 'dod', 'DoD Medium Hardware'],
  [dod, [DOD(39)], 'dod', 'DoD Medium'],
  [dod, [DOD(59)], 'dod', 'DoD Administrator'],
])('a pinned root that came in the file approves case %#', async (pki, oids, approval, assurance) => {
  const report = await reportOn(pki, oids);
  expect(outline(report)).toBe('valid');
  expect(report).toMatchObject({
    approval,
    signatures: [{ approval, assurance }],
    summary: expect.stringContaining(assurance),
  });
});

test.each([
  ['an ECA policy under a DoD root', dod, [ECA(10)], {}, 'valid not-approved'],
  ['an ECA policy under an added root', added, [ECA(10)], {}, 'valid not-approved'],
  ['a policy that the issuer may not give', eca, [ECA(14)], {}, 'valid not-approved'],
  ['anyPolicy', eca, ['2.5.29.32.0'], {}, 'valid not-approved'],
  ['a device', eca, [ECA(9)], {}, 'invalid certificate-not-personal'],
  ["a device with a person's policy too", dod, [DOD(36), DOD(39)], {}, 'invalid certificate-not-personal'],
  [
    'a web server',
    dod,
    [DOD(39)],
    { certificate: { purposes: ['1.3.6.1.5.5.7.3.1', '1.3.6.1.5.5.7.3.2'] } },
    'invalid certificate-not-personal',
  ],
  [
    'a code-signing key',
    added,
    [],
    { certificate: { purposes: ['1.3.6.1.5.5.7.3.3'] } },
    'invalid key-not-for-signing',
  ],
  [
    'a login key',
    added,
    [],
    { certificate: { purposes: ['1.3.6.1.5.5.7.3.2'], usages: ['digitalSignature'] } },
    'valid key-for-login not-approved',
  ],
  [
    'a revoked certificate',
    eca,
    [ECA(10)],
    {
      certificate: { serial: 7n },
      crls: [...crls, ...filesOf(crlOf(eca.ca, { revoked: [{ serial: 7n }] }))],
    },
    'invalid certificate-revoked',
  ],
  ['DoD where ECA is required', dod, [DOD(42)], { require: ['eca'] }, 'invalid approval-required'],
  [
    'an added root where approval is required',
    added,
    [ECA(10)],
    { require: ['eca', 'dod'] },
    'invalid approval-required',
  ],
])('%s', async (title, pki, oids, options, expected) => {
  const report = await reportOn(pki, oids, options);
  expect([outline(report), report.approval]).toEqual([
    expected,
    title.startsWith('DoD where') ? 'dod' : 'none',
  ]);
});

test('a requirement is met by either approval that it names, and never by practice', async () => {
  expect(outline(await reportOn(dod, [DOD(42)], { require: ['eca', 'dod'] }))).toBe('valid');
  const { file } = await sign(newFile('a.xml'), await openPracticeSigner());
  expect(outline(await verify(file, { require: ['eca'] }))).toBe('invalid approval-required practice');
});

describe('before signing', () => {
  async function attempt(options, trustOptions) {
    const holder = certify('Holder', { issuer: added.ca, key, serial: 7n, ...options });
    const events = [];
    const signer = { ...signerOf(holder, [added.ca]), unlock: vi.fn(async () => events.push('PIN')) };
    const onWarning = ({ code }) => events.push(code);
    await sign(newFile('a.xml'), signer, {
      anchors: filesOf(added.root),
      crls,
      onWarning,
      ...trustOptions,
    }).catch(({ code }) => events.push(code));
    return events;
  }

  test.each([
    ['is not approved', {}, {}, ['not-approved', 'PIN']],
    ['expires within 30 days', { to: inDays(29) }, {}, ['not-approved', 'certificate-expires-soon', 'PIN']],
    [
      'cannot be checked',
      {},
      { crls: [] },
      ['revocation-unknown', 'revocation-unknown', 'not-approved', 'PIN'],
    ],
    [
      'is revoked',
      {},
      { crls: filesOf(crlOf(added.ca, { revoked: [{ serial: 7n }] })) },
      ['certificate-refused'],
    ],
    [
      'has expired, though it was good at the time of validation',
      { to: inDays(-1) },
      { at: inDays(-2) },
      ['certificate-refused'],
    ],
    ['is not valid yet', { from: inDays(1) }, {}, ['certificate-refused']],
    ['lacks a required approval', {}, { require: ['eca'] }, ['certificate-refused']],
  ])('a certificate that %s', async (_title, options, trustOptions, expected) => {
    expect(await attempt(options, trustOptions)).toEqual(expected);
  });
});

import { expect, test } from 'vitest';
import { verify } from '../../src/core/index.ts';
import { causeInShort } from '../../src/core/report/causes.ts';
import { finding, FINDING_EFFECTS } from '../../src/core/report/findings.ts';
import { summarize } from '../../src/core/report/summary.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile } from '../support/files.ts';
import { certify, smallPki } from '../support/pki.ts';

const { ca, person } = smallPki();
const CLAIM = ' It claims to be from "Test Signer", which is not proven.';
const summaryOf = async (file) => (await verify(file, { offline: true })).summary;
const signature = signatureXml(person);

test.each([
  [entriesOf(signature, { content: 'other' }), `The content was changed after it was signed.${CLAIM}`],
  [
    [...entriesOf(signature), { name: 'more', data: 'x' }],
    `The package holds a file that does not belong in it.${CLAIM}`,
  ],
  [entriesOf('<Signature'), 'The XML that holds the signature is damaged.'],
  [
    entriesOf(signature),
    "The content is unchanged, but the certificate of Test Signer cannot be confirmed: an issuer's certificate is missing.",
  ],
])(
  "the summary gives the cause, and names a broken file's signer as a claim (%#)",
  async (entries, summary) => {
    expect(await summaryOf(signedFile(entries))).toBe(summary);
  },
);

test('a ruined file claims nobody, and a claimed name stays text', async () => {
  expect(await summaryOf(newFile('a.dcarcsf', 'ruined'))).toBe('The package is damaged or cut short.');
  const liar = signatureXml(certify('Liar\u202e', { issuer: ca }));
  expect(await summaryOf(signedFile(entriesOf(liar, { content: 'other' })))).toContain('"Liar\\u202e"');
});

test('of several signers, only the one in doubt is named', () => {
  const summary = summarize({
    verdict: 'invalid',
    integrity: 'intact',
    signatures: [
      { name: 'Good', verdict: 'valid' },
      { name: 'Former', verdict: 'invalid' },
    ],
    findings: [finding('revocation-unknown', ''), finding('certificate-revoked', '')],
  });
  expect(summary).toBe(
    'The content is unchanged, but the certificate of Former, or one above it, was revoked.',
  );
});

test('no two faults share a sentence', () => {
  const causes = Object.entries(FINDING_EFFECTS)
    .filter(([, effect]) => effect === 'invalid' || effect === 'indeterminate')
    .map(([code]) => causeInShort(finding(code, `It is ${code}. Do this next.`), 'A'));
  expect(new Set(causes).size).toBe(causes.length);
  expect(causes.join()).not.toContain('Do this next');
});

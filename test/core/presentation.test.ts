import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { FINDING_EFFECTS, finding, verdictOf } from '../../src/core/report/findings.ts';
import { sign, verify } from '../../src/core/index.ts';
import { checksOf } from '../../src/core/report/checks.ts';
import { htmlReport } from '../../src/core/report/html-report.ts';
import { standingOfReport } from '../../src/core/report/standing.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile } from '../support/files.ts';
import { certify, inDays, signerOf, smallPki } from '../support/pki.ts';
import { crlOf } from '../support/revocation.ts';
import { filesOf } from '../support/trust.ts';

const { root, ca, person } = smallPki();
const trusting = {
  anchors: filesOf(root),
  certificates: filesOf(ca),
  crls: filesOf(crlOf(root), crlOf(ca)),
  offline: true,
};
const reportOn = (signer, options, changes) =>
  verify(signedFile(entriesOf(signatureXml(signer), changes)), { ...trusting, ...options });
const SKIPPED = 'Not checked';

describe('the list of checks', () => {
  test.each([
    ['a good file', person, {}, {}, ['Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'No']],
    [
      'revocation left out',
      person,
      { revocation: false },
      {},
      ['Yes', 'Yes', 'Yes', 'Yes', 'Yes', SKIPPED, 'Yes', 'No'],
    ],
    [
      'no revocation data',
      person,
      { crls: [] },
      {},
      ['Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'Not known', 'Yes', 'No'],
    ],
    [
      'no root',
      person,
      { anchors: [] },
      {},
      ['Yes', 'Yes', 'Yes', 'Not known', SKIPPED, SKIPPED, 'Yes', SKIPPED],
    ],
    [
      'a signer trusted by itself',
      person,
      { anchors: filesOf(person), certificates: [] },
      {},
      ['Yes', 'Yes', 'Yes', 'Yes', 'Yes', SKIPPED, 'Yes', 'No'],
    ],
    [
      'a key for encryption',
      certify('Test Signer', { issuer: ca, usages: ['keyEncipherment'] }),
      {},
      {},
      ['Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'Yes', 'No', SKIPPED],
    ],
    ['a wrong version entry', person, {}, { version: 'nonsense' }, ['No', ...Array(7).fill(SKIPPED)]],
  ])('for %s', async (_title, signer, options, changes, results) => {
    expect(checksOf(await reportOn(signer, options, changes)).map(({ result }) => result)).toEqual(results);
  });

  test('says that an expired certificate is not in date', async () => {
    const checks = checksOf(await reportOn(certify('Test Signer', { issuer: ca, to: inDays(-1) })));
    expect(checks.find(({ title }) => title.includes('in date')).result).toBe('No');
  });

  test('is never all good, and the verdict never green, for a file that is not valid', async () => {
    const good = { ...(await reportOn(person)), approval: 'eca' };
    for (const code of Object.keys(FINDING_EFFECTS)) {
      const findings = [finding(code, '')];
      const report = { ...good, findings, verdict: verdictOf(findings) };
      if (report.verdict === 'valid' || report.verdict === 'unsigned') continue;
      expect(
        checksOf(report).some(({ tone }) => tone !== 'good'),
        code,
      ).toBe(true);
      expect(standingOfReport(report).tone).not.toBe('good');
    }
  });
});

describe('the HTML report', () => {
  test('keeps any text as text', async () => {
    const report = await reportOn(person);
    const withText = (text) =>
      htmlReport([
        {
          ...report,
          file: text,
          summary: text,
          signatures: [{ ...report.signatures[0], name: text, subject: text, role: text }],
          findings: [finding('practice', text)],
          details: [{ label: text, value: text, signedBy: [] }],
        },
        { file: text, error: { code: 'file-missing', message: text } },
      ]);
    const tagsOf = (page) => page.match(/<[^>]*>/g);
    const pieces = fc.constantFrom(
      '<script>',
      '</td>',
      '"',
      "'",
      '&amp;',
      '\u202e',
      '\x1b',
      '<!--',
      '$&',
      'é',
    );
    fc.assert(
      fc.property(fc.array(pieces), (parts) => {
        const page = withText(parts.join(''));
        expect(tagsOf(page)).toEqual(tagsOf(withText('plain')));
        expect(['\u202e', '\x1b'].filter((hidden) => page.includes(hidden))).toEqual([]);
      }),
      { seed: 508, numRuns: 60 },
    );
  });

  test('says which of what a file carries is not signed', async () => {
    const report = await sign(newFile('a.xml'), signerOf(person), {
      ...trusting,
      format: 'ios',
      comment: 'Covered',
      unsignedComment: 'Loose',
    });
    const text = htmlReport([report])
      .replace(/<[^>]*>/g, '')
      .replace(/\s+/g, ' ');
    for (const words of ['Covered (Signature 1)', 'Loose (Not signed)', report.content.sha256])
      expect(text).toContain(words);
  });
});

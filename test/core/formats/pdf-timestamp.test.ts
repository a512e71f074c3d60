import { expect, test } from 'vitest';
import { ca, colleague, reportOn, root, signed, stranger, verdictOn } from '../../support/formats.ts';
import { describeWith } from '../../support/needs.ts';
import {
  catalog,
  certification,
  field,
  look,
  page,
  pdfOf,
  signedAsManager,
  stampedBy,
  stream,
  tokenBy,
  updated,
  words,
} from '../../support/pdf.ts';
import { certify, inDays } from '../../support/pki.ts';
import { crlOf } from '../../support/revocation.ts';
import { serve } from '../../support/server.ts';
import { authorityUnder, timestampReply } from '../../support/timestamp.ts';
import { filesOf } from '../../support/trust.ts';

describeWith(['openssl'], 'timestamps in a PDF', () => {
  const { key } = colleague;
  const authority = authorityUnder(root, { key });
  const brief = certify('Brief Signer', { issuer: ca, key, to: inDays(20) });
  /** All lists are out of date by then, and the signer has expired. */
  const LATER = { at: inDays(60), crls: [] };
  const withLists = (bytes) =>
    updated(bytes, {
      1: catalog('/DSS << /CRLs [30 0 R 31 0 R] >>'),
      30: stream(crlOf(root)),
      31: stream(crlOf(ca)),
    });

  async function signedAndStamped(bytes, options) {
    const { url } = await serve({ '/': (query) => timestampReply(query, { signer: authority }) });
    return signed(bytes, 'pdf', { timestampAuthority: url, offline: false, by: brief, ...options });
  }

  test('a file that Sealbench stamps carries all it takes to check it after the certificate expires', async () => {
    const bytes = await signedAndStamped(await signedAndStamped(pdfOf()), { place: { field: 'Manager' } });
    expect(await verdictOn(bytes, { crls: [] })).toMatch(/^valid/);
    const report = await reportOn(bytes, LATER);
    expect(report.verdict).toBe('valid');
    expect(report.findings.map(({ code }) => code)).toContain('expired-since-timestamp');
    expect(report.signatures).toMatchObject(Array(2).fill({ timestampAuthority: 'Test TSA' }));
    expect(await verdictOn(bytes, { ...LATER, at: inDays(10) })).toContain('revocation-as-of-timestamp');
  });

  test('the evidence in a file does not outweigh a revocation', async () => {
    const bytes = await signedAndStamped(pdfOf());
    const revoking = (issuer, certificate) => ({
      ...LATER,
      crls: filesOf(crlOf(issuer, { revoked: [certificate], number: 2 })),
    });
    expect((await reportOn(bytes, revoking(ca, brief))).verdict).toBe('invalid');
    expect(await verdictOn(bytes, revoking(root, authority))).toMatch(/^indeterminate.*timestamp-unproven/);
  });

  test('the claimed time excuses nothing', async () => {
    expect(await verdictOn(withLists(signedAsManager(pdfOf(), { by: brief })), LATER)).toMatch(
      /^indeterminate certificate-expired/,
    );
  });

  test('a document timestamp proves the time of the signatures before it, even of a certified file', async () => {
    const bytes = stampedBy(
      authority,
      withLists(signedAsManager(pdfOf(), { by: brief, entries: certification(1) })),
    );
    expect(await reportOn(bytes, LATER)).toMatchObject({
      verdict: 'valid',
      signatures: [{ timestampAuthority: 'Test TSA' }],
      documents: [{ signedBy: [0] }, { label: 'As received', signedBy: [0] }],
    });
  });

  test('but not of those after it, and it is no signature', async () => {
    const stamped = stampedBy(authority, pdfOf());
    expect(await verdictOn(stamped)).toBe('unsigned no-signature');
    const { verdict, signatures } = await reportOn(signedAsManager(stamped));
    expect([verdict, signatures[0].provenTime]).toEqual(['valid', undefined]);
  });

  test('an authority that has expired counts only under a later timestamp', async () => {
    const expiring = authorityUnder(root, { key, to: inDays(30) });
    const bytes = withLists(signedAsManager(pdfOf(), { by: brief, stamp: tokenBy(expiring) }));
    expect(await verdictOn(bytes, LATER)).toMatch(/^indeterminate/);
    expect(await verdictOn(stampedBy(authority, bytes), LATER)).not.toMatch(/^in|unproven/);
  });

  test('an untrusted timestamp proves nothing, and a false one is a fault', async () => {
    const once = signedAsManager();
    expect(await verdictOn(stampedBy(authorityUnder(stranger, { key }), once))).toBe(
      'valid timestamp-unproven',
    );
    const stamped = stampedBy(authority, once, { objects: { 30: '(one)' } });
    stamped.write('two', stamped.indexOf('(one)') + 1);
    expect(await verdictOn(stamped)).toBe('invalid content-changed');
    const misplaced = signedAsManager(pdfOf(), { stamp: () => tokenBy(authority)('other') });
    expect(await verdictOn(misplaced)).toBe('invalid timestamp-invalid');
  });

  test.each([
    ['a change', { 4: words('Pay 900') }],
    ['an appearance', { 3: page('40 0 R'), 30: look(), 40: field('Stamp', '/V 41 0 R /AP << /N 30 0 R >>') }],
  ])('a document timestamp does not excuse %s', async (_, objects) => {
    expect(await verdictOn(stampedBy(authority, signedAsManager(), { objects }))).toBe(
      'indeterminate changed-after-signing',
    );
  });
});

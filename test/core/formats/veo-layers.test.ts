import { describe, expect, test } from 'vitest';
import { colleague, person, reportOn, verdictOn } from '../../support/formats.ts';
import { encoding, envelope, modified, record, signatureBlock, veoOf } from '../../support/veo.ts';
import { extracted, forged, titleOf } from './veo-sample.ts';

describe('layers', () => {
  const original = record('First', [
    encoding({ name: 'draft.txt', bytes: Buffer.from('draft'), attributes: 'vers:id="one"' }),
    encoding({ name: 'kept.txt', bytes: Buffer.from('kept'), attributes: 'vers:id="two"' }),
  ]);
  const revised = record('Second', [
    encoding({ attributes: 'vers:forContentsSeeElement="two"' }),
    encoding({ name: 'draft.txt', bytes: Buffer.from('final') }),
  ]);
  const revision = (inner) => modified(revised, [inner], original);

  test('a modified object shows its current revision, and who signed what', async () => {
    const text = veoOf(revision(signatureBlock(original, person)), colleague, {
      id: 'Revision-2-Signature-1',
    });
    const report = await reportOn(text);
    expect(report).toMatchObject({
      verdict: 'valid',
      content: { name: 'kept.txt' },
      signatures: [{ name: 'Second Signer' }, { name: 'Test Signer', role: 'Signs an earlier revision' }],
      documents: [
        { label: 'Document 1', signedBy: [0] },
        { label: 'Document 2 (earlier revision)', signedBy: [0, 1] },
        { label: 'Document 3', signedBy: [0, 1] },
      ],
    });
    expect(titleOf(report).value).toBe('Second');
    expect(report.summary).toMatch(/^Signed by Second Signer and Test Signer \(in part\) and/);
    expect(await extracted(text)).toEqual(['draft.txt: final', 'draft (2).txt: draft', 'kept.txt: kept']);
    expect(await extracted(text, { document: 1 })).toEqual(['draft.txt: draft']);
  });

  test('a revision points into an original of version 1 by document and encoding', async () => {
    const old = record(
      'Old',
      ['dropped', 'kept'].map((name) => encoding({ name, bytes: Buffer.from(name) })),
      '',
    );
    const attributes = 'vers:forContentsSeeOriginalDocumentAndEncoding="Revision-1-Document-1-Encoding-2"';
    const object = modified(
      record('New', [encoding({ attributes })]),
      [signatureBlock(old, person)],
      old,
      '1.2',
    );
    expect(await reportOn(veoOf(object, person))).toMatchObject({
      verdict: 'valid',
      content: { name: 'kept' },
      documents: [{ label: 'Document 1 (earlier revision)' }, { label: 'Document 2' }],
    });
  });

  test('who signed the documents, but not the revised metadata, signed in part', async () => {
    const renamed = record('Renamed', [encoding({ attributes: 'vers:forContentsSeeElement="one"' })]);
    const { summary } = await reportOn(
      veoOf(modified(renamed, [signatureBlock(original, person)], original), colleague),
    );
    expect(summary).toContain('Test Signer (in part)');
  });

  test('a false signature two layers down is found under true ones', async () => {
    const middle = revision(signatureBlock(forged, person));
    expect(await verdictOn(veoOf(modified(forged, [signatureBlock(middle, person)], middle), person))).toBe(
      'invalid content-changed',
    );
  });

  test('so is one in an object of version 1 that a document holds', async () => {
    const old = record('Old', undefined, '');
    const onion = (over) =>
      veoOf(
        record('New', [encoding({ text: `\n${envelope([signatureBlock(over, colleague), old], '1.2')}\n` })]),
        person,
      );
    expect(await reportOn(onion(old))).toMatchObject({
      verdict: 'valid',
      documents: [{ name: 'a.txt', signedBy: [0, 1] }],
    });
    expect(await verdictOn(onion(forged))).toBe('invalid content-changed');
  });

  test("an original's signature does not sign an unsigned revision", async () => {
    const report = await reportOn(envelope([revision(signatureBlock(original, person))]));
    expect(report).toMatchObject({ verdict: 'unsigned', signatures: [] });
    expect(report.documents.flatMap(({ signedBy }) => signedBy)).toEqual([]);
  });
});

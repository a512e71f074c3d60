import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { extract, verify } from '../../../src/core/index.ts';
import { sequence, tlv } from '../../support/der.ts';
import { newFile, newFolder } from '../../support/files.ts';
import {
  ca,
  colleague,
  person,
  replaced,
  reportOn,
  root,
  signed,
  trusting,
  verdictOn,
} from '../../support/formats.ts';
import {
  attribute,
  bytesOf,
  catalog,
  cmsOver,
  field,
  pdfOf,
  sealed,
  signature,
  signedAsManager,
  stream,
  textOf,
  updated,
  words,
} from '../../support/pdf.ts';
import { newRepository } from '../../support/repository.ts';
import { crlOf, ocspResponseFor } from '../../support/revocation.ts';
import { zip } from '../../support/zip.ts';

const once = signedAsManager(pdfOf(), { entries: '/Reason (Approved) /Location <feff00c5>' });
const signedWith = (options) => signedAsManager(pdfOf(), options);

test('a signature is reported with its field, its claims and the revision that it signed', async () => {
  expect(await reportOn(once)).toMatchObject({
    format: 'pdf',
    verdict: 'valid',
    signatures: [
      { name: 'Test Signer', role: 'In the field "Manager"', claimedTime: '2026-01-02T08:04:05.000Z' },
    ],
    documents: [{ label: 'As signed by Test Signer', size: once.length, signedBy: [0] }],
    details: [
      { label: 'Reason', value: 'Approved', signedBy: [0] },
      { label: 'Location', value: 'Å', signedBy: [0] },
    ],
  });
});

test.each([
  ['SHA-1', { hash: 'sha1' }, 'valid algorithm-weak'],
  ['indefinite lengths', { isBer: true }, 'valid'],
  [
    "others' certificates, in any order",
    { certificates: [colleague, root, person, { der: sequence() }, ca] },
    'valid',
  ],
  ['object streams', { table: 'stream' }, 'valid'],
  ['an empty revocation attribute', { attributes: [attribute('1.2.840.113583.1.1.8', sequence())] }, 'valid'],
  ['an unknown hash', { hash: 'ripemd160' }, 'indeterminate signature-unchecked'],
  ['an older kind', { kind: 'adbe.pkcs7.sha1' }, 'indeterminate signature-unchecked'],
  ["no signer's certificate", { certificates: [ca] }, 'invalid signer-mismatch'],
  ["another's key", { by: { ...person, key: colleague.key } }, 'invalid signature-mismatch'],
  ['other content', { contents: () => cmsOver('other') }, 'invalid content-changed'],
  ['only zeros', { contents: () => Buffer.alloc(0) }, 'invalid signature-structure'],
  [
    'something in its padding',
    { contents: (data) => Buffer.concat([cmsOver(data), Buffer.of(0, 1)]) },
    'invalid signature-structure',
  ],
])('a signature with %s', async (_, options, verdict) => {
  expect(await verdictOn(signedWith(options))).toBe(verdict);
});

test('a signature that cannot be checked is not called intact, and holds back one that can', async () => {
  const old = signedWith({ kind: 'adbe.x509.rsa_sha1' });
  expect(await reportOn(old)).toMatchObject({
    integrity: 'absent',
    summary: expect.stringContaining('adbe.x509.rsa_sha1'),
  });
  expect(await verdictOn(await signed(old, 'pdf'))).toBe('indeterminate signature-unchecked');
});

describe('a byte range must leave out its own /Contents and nothing else', () => {
  test.each(
    Object.entries({
      'starts late': ([, gap, after, rest]) => [9, gap - 9, after, rest],
      'leaves out more before': ([, gap, after, rest]) => [0, gap - 20, after, rest],
      'leaves out more after': ([, gap, after, rest]) => [0, gap, after + 3, rest - 3],
      'stops short of the end': ([, gap, after, rest]) => [0, gap, after, rest - 10],
      'runs past the end': ([, gap, after, rest]) => [0, gap, after, rest + 10],
      'has a third part': ([, gap, after, rest]) => [0, gap, after, 5, after + 5, rest - 5],
      'is empty': () => [],
      'covers nothing': () => [0, 0, 0, 0],
      'is negative': ([, gap, after]) => [0, gap, after, -1],
    }),
  )('not one that %s', async (_, range) => {
    expect(await verdictOn(signedWith({ range }))).toBe('invalid byte-range-wrong');
  });

  test('not a copy of the signature in a later revision', async () => {
    const [copy] = /<< \/Type \/Sig [^]*?> >>/.exec(textOf(once));
    expect(await verdictOn(updated(once, { 4: words('Pay 900'), 10: copy }))).toBe(
      'invalid byte-range-wrong',
    );
  });

  test('not one that wraps a new document in its gap', async () => {
    const [range, gap, after, rest] = /\[0 (\d+) (\d+) (\d+) *\]/.exec(textOf(once));
    const moved = (at) => textOf(once).replace(range, `[0 ${gap} ${at} ${rest}]`.padEnd(range.length));
    const front = updated(bytesOf(moved(0)), { 4: words('Pay 900') });
    const wrapped = moved(front.length) + textOf(front).slice(once.length) + textOf(once).slice(after);
    expect((await reportOn(bytesOf(wrapped))).verdict).toBe('invalid');
  });

  test('not one that its own revision does not hold', async () => {
    const stray = sealed(updated(pdfOf(), { 10: signature() }));
    expect(await verdictOn(updated(stray, { 8: field('Manager', '/V 10 0 R') }))).toBe(
      'invalid byte-range-wrong',
    );
  });

  test.each(['/ByteRange', '/Contents <'])('not a signature without %s', async (key) => {
    expect((await reportOn(replaced(once, key, key.replace(/e/, 'x')))).verdict).toBe('invalid');
  });
});

test.each([
  ['with a word changed', replaced(once, 'Pay 100', 'Pay 900'), 'invalid content-changed'],
  ['cut short', once.subarray(0, -40), 'invalid pdf-damaged'],
  ['behind other bytes', Buffer.concat([Buffer.from('\ufeff'), once]), 'invalid byte-range-wrong'],
  [
    'whose pages are miscounted',
    signedAsManager(pdfOf({ 2: '<< /Kids [3 0 R] /Count 2 >>' })),
    'invalid pdf-damaged',
  ],
])('a signed file %s', async (_, bytes, verdict) => {
  expect(await verdictOn(bytes)).toBe(verdict);
});

test.each(
  Object.entries({
    'only empty fields': pdfOf(),
    'an empty value in a field': pdfOf({
      8: field('Manager', '/V << >> /SV << /SubFilter [/adbe.pkcs7.detached] >>'),
    }),
    'only usage rights': sealed(pdfOf({ 1: catalog('/Perms << /UR3 10 0 R >>'), 10: signature() })),
    'a signed PDF inside it': pdfOf({ 30: stream(once) }),
    'damage, and no sign of a signature': pdfOf().subarray(0, 500),
  }),
)('a PDF with %s is unsigned', async (_, bytes) => {
  expect(await reportOn(bytes)).toMatchObject({ verdict: 'unsigned', format: null });
});

test('an archive that stores a signed PDF is no PDF', async () => {
  expect((await reportOn(zip([{ name: 'a.pdf', data: once, method: 0 }]))).format).toBeNull();
});

describe('revocation data in the file is used', () => {
  const lacking = { crls: [] };
  const inAttribute = (response) => {
    const archive = sequence(tlv(0xa0, sequence(crlOf(root))), tlv(0xa1, sequence(response)));
    return signedWith({ attributes: [attribute('1.2.840.113583.1.1.8', archive)] });
  };

  test("from Adobe's attribute", async () => {
    expect(await verdictOn(once, lacking)).toMatch(/^indeterminate revocation-unknown/);
    expect(await verdictOn(inAttribute(ocspResponseFor(person)), lacking)).toBe('valid');
    const revoked = ocspResponseFor(person, { revokedOn: new Date(Date.now() - 1e8) });
    expect(await verdictOn(inAttribute(revoked), lacking)).toBe('invalid certificate-revoked');
  });

  test('from the security store, which adds no trust', async () => {
    const stored = updated(signedWith({ certificates: [person] }), {
      1: catalog('/DSS << /Certs [30 0 R 31 0 R] /CRLs [32 0 R 33 0 R 4 0 R 5 0 R] >>'),
      ...Object.fromEntries(
        [root.der, ca.der, crlOf(root), crlOf(ca)].map((der, index) => [30 + index, stream(der)]),
      ),
    });
    expect(await verdictOn(stored, lacking)).toBe('valid');
    expect(await verdictOn(stored, { anchors: [] })).toBe('indeterminate root-untrusted');
  });
});

test('each revision is extracted as it was signed, and a changed one only when asked for', async () => {
  const twice = await signed(once, 'pdf', { by: colleague });
  const changed = updated(twice, { 4: words('Pay 900') });
  const file = newFile('report.pdf', changed);
  const saved = async (options) => {
    const { output, outputs = [output] } = await extract(file, { ...trusting, out: newFolder(), ...options });
    return outputs.map((each) => [path.basename(each), textOf(readFileSync(each))]);
  };
  expect(await saved()).toEqual([
    ['report.signature-1.pdf', textOf(once)],
    ['report.signature-2.pdf', textOf(twice)],
  ]);
  await expect(saved({ document: 2 })).rejects.toMatchObject({ code: 'content-not-intact' });
  expect(await saved({ document: 2, allowBroken: true })).toEqual([
    ['report.as-received.pdf', textOf(changed)],
  ]);
  expect(await reportOn(changed)).toMatchObject({
    integrity: 'intact',
    summary: 'The document was changed after it was signed.',
    content: { size: twice.length },
    documents: [{ signedBy: [0, 1] }, { signedBy: [0, 1] }, { label: 'As received', signedBy: [] }],
  });
});

test('the repository keeps a PDF, proves it, and bundles its evidence', async () => {
  const repository = await newRepository();
  const { id, format } = await repository.receive(newFile('report.pdf', once), trusting);
  const { anchors } = trusting;
  expect([format, (await repository.prove(id, { anchors, offline: true })).asOfReceipt.verdict]).toEqual([
    'pdf',
    'valid',
  ]);
  const [bundle, content] = ['a.evidence.zip', 'a.pdf'].map((name) => path.join(newFolder(), name));
  await repository.exportBundle(id, bundle);
  expect(await verify(bundle, { anchors, offline: true })).toMatchObject({ verdict: 'valid', format: 'pdf' });
  await repository.saveContent(id, content);
  expect(readFileSync(content)).toEqual(once);
});

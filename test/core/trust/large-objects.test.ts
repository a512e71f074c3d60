// What is merely large is not malformed.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { firstValueIn, membersOf } from '../../../src/core/asn1/members.ts';
import { openPkcs12Signer, verifyTimestamp } from '../../../src/core/index.ts';
import { readPayload, writeChunk } from '../../../src/core/formats/png/payload.ts';
import { readBundle } from '../../../src/core/x509/bundle.ts';
import { integer, oid, pem, sequence, tlv } from '../../support/der.ts';
import { newFolder } from '../../support/files.ts';
import { verdictOn } from '../../support/formats.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, ecKey, exportPkcs12, rsaKey } from '../../support/pki.ts';
import { crlEntry, crlOf, NO_CHECK, OCSP_SIGNING, ocspResponseFor } from '../../support/revocation.ts';
import { check, outline } from '../../support/trust.ts';
import { closing, once } from '../formats/png-sample.ts';

const key = ecKey();
const root = certify('Root', { isAuthority: true });
const others = Array.from({ length: 200 }, (_, index) => certify(`Other ${index}`, { key }));
const entry = crlEntry({ serial: 7n, reason: 1 });
const listOf = (count) => crlOf(root, { entries: Buffer.alloc(count * entry.length, entry) });
const indefinite = (tag, ...parts) => Buffer.concat([Buffer.of(tag, 0x80), ...parts, Buffer.alloc(2)]);

test('an OCSP answer may carry its responder after 200 other certificates', async () => {
  const person = certify('Holder', { issuer: root, key });
  const responder = certify('Responder', {
    issuer: root,
    key: rsaKey(),
    purposes: [OCSP_SIGNING],
    extensions: [NO_CHECK],
  });
  const by = { ...responder, der: Buffer.concat([...others, responder].map(({ der }) => der)) };
  expect(outline(await check(person, { ocspResponses: [ocspResponseFor(person, { by })] }))).toBe('valid');
});

test.each([
  ['DER', tlv],
  ['BER', indefinite],
])('PKCS#7 in %s may hold a list of 20 MB', (_title, wrap) => {
  const list = listOf(600_000);
  const body = wrap(
    0x30,
    integer(1),
    tlv(0x31),
    sequence(oid('1.2.840.113549.1.7.1')),
    wrap(0xa1, list),
    tlv(0x31),
  );
  const { crls } = readBundle(wrap(0x30, oid('1.2.840.113549.1.7.2'), wrap(0xa0, body)));
  expect(crls.map((der) => der.equals(list))).toEqual([true]);
});

test('a list may be in UTF-16, whatever its size', () => {
  const list = listOf(200_000);
  expect(readBundle(Buffer.from(pem('X509 CRL', list), 'utf16le')).crls[0].equals(list)).toBe(true);
});

test("an image's signature may carry 200 certificates and a list", async () => {
  const payload = readPayload(closing);
  const larger = writeChunk({
    ...payload,
    certificates: [...payload.certificates, ...others.map(({ der }) => der)],
    revocationData: tlv(0xa1, listOf(3000)),
    signers: payload.signers.map(({ encoding }) => encoding),
  });
  const at = once.lastIndexOf(closing);
  expect(
    await verdictOn(Buffer.concat([once.subarray(0, at), larger, once.subarray(at + closing.length)])),
  ).toBe('valid');
});

test('members are found under lengths of either form, and in nothing that is cut short', () => {
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.uint8Array({ maxLength: 200 }).map((bytes) => tlv(0x04, Buffer.from(bytes))),
      fc
        .tuple(fc.constantFrom(tlv, indefinite), fc.array(tie('value'), { maxLength: 3 }))
        .map(([wrap, parts]) => wrap(0x30, ...parts)),
    ),
  }));
  fc.assert(
    fc.property(
      fc.constantFrom(tlv, indefinite),
      fc.array(value, { maxLength: 4 }),
      fc.nat(),
      (wrap, parts, cut) => {
        const whole = wrap(0x31, ...parts);
        expect(membersOf(whole)).toEqual(parts);
        expect(firstValueIn(Buffer.concat([whole, Buffer.alloc(3)]))).toEqual(whole);
        expect(() => membersOf(whole.subarray(0, cut % whole.length))).toThrow();
      },
    ),
    { seed: 1 },
  );
});

describeWith(['openssl'], 'a PKCS#12 file', () => {
  test('may hold 1,600 certificates', async () => {
    const file = exportPkcs12(root, 'secret', { chain: Array(8).fill(others).flat() });
    expect((await openPkcs12Signer(file, { askPassword: () => 'secret' })).certificate).toEqual(root.der);
  });
});

describeWith(['../shared'], 'a timestamp', () => {
  const field = (name) => path.join(SHARED, 'data/field', name);

  test('may carry 180 certificates', async () => {
    const options = {
      home: newFolder(),
      anchors: [field('root.pem')],
      certificates: [field('ca.pem')],
      crls: [field('root.crl'), field('ca.crl')],
      offline: true,
      at: new Date('2027-01-01'),
    };
    const verdictFor = async (text) =>
      outline(await verifyTimestamp(readFileSync(field('large.tst')), Buffer.from(text), options));
    expect(await verdictFor('stamped\n')).toBe('valid');
    expect(await verdictFor('changed\n')).toBe('invalid timestamp-invalid');
  });
});

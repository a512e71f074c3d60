import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAsn1 } from '../../../src/core/asn1/asn1.ts';
import { formatName, parseName } from '../../../src/core/x509/name-text.ts';
import { nameKey, readName } from '../../../src/core/x509/name.ts';
import { tlv } from '../../support/der.ts';
import { name } from '../../support/pki.ts';

const decoded = (...sets) => readName(parseAsn1(name(...sets)));
const spells = (text, sets) =>
  parseName(text)
    .map(nameKey)
    .includes(nameKey(decoded(...sets)));

test.each([
  ['CN=A,O=B\\, Inc.,C=US', [{ C: 'US' }, { O: 'B, Inc.' }, { CN: 'A' }]],
  ['cn = a ; o = "B, Inc." ; c = us', [{ C: 'US' }, { O: 'B, Inc.' }, { CN: 'A' }]],
  ['\n   CN=A  B,\n   C=US\n ', [{ C: 'US' }, { CN: 'A B' }]],
  ['OID.2.5.4.3=A', [{ CN: 'A' }]],
  ['CN=#130141', [{ CN: 'A' }]],
  ['CN=Co\\C3\\BBt', [{ CN: 'Coût' }]],
  ['CN=Cou\u0302t', [{ CN: tlv(0x1e, Buffer.from('Coût', 'utf16le').swap16()) }]],
  ['CN=Coût', [{ CN: tlv(0x14, Buffer.from('Coût', 'latin1')) }]],
  ['CN="say ""hi"""', [{ CN: 'say "hi"' }]],
  ['CN="say \\"hi\\""', [{ CN: 'say "hi"' }]],
  ['CN=CORP\\ca', [{ CN: 'CORP\\ca' }]],
  ['CN="#1"', [{ CN: '#1' }]],
  ['OU=B + CN=A', [{ CN: 'A', OU: 'B' }]],
  [
    'SERIALNUMBER=7, G=A, SN=B, T=C',
    [{ '2.5.4.12': 'C' }, { '2.5.4.4': 'B' }, { '2.5.4.42': 'A' }, { '2.5.4.5': '7' }],
  ],
])('reads %j', (text, sets) => {
  expect(spells(text, sets)).toBe(true);
});

test.each([
  'CN=A',
  'CN=A,O=B,C=US',
  'CN=A+O=B',
  'CN=A,OU=B',
  'CN=A\\,O=B',
  'CN=A,O=B,',
  'CN=A,X=B',
  'CN=#13,O=B',
  'CN="A,O=B',
  '',
])('does not take %j for CN=A,O=B', (text) => {
  expect(spells(text, [{ O: 'B' }, { CN: 'A' }])).toBe(false);
});

test('writes RFC 4514', () => {
  expect(formatName(decoded({ C: 'US' }, { E: 'a@b' }, { O: '#a, "b"+c;\n ' }, { CN: 'é' }))).toBe(
    'CN=é,O=\\#a\\, \\"b\\"\\+c\\;\\0a\\ ,1.2.840.113549.1.9.1=#1603614062,C=US',
  );
});

test('reads back whatever it writes', () => {
  const values = fc.oneof(
    fc.string({ unit: 'binary' }),
    fc.string({ unit: fc.constantFrom(...' #,+"\\;=<>a0') }),
  );
  const sets = fc.array(fc.dictionary(fc.constantFrom('CN', 'O', '2.5.4.5'), values, { minKeys: 1 }), {
    minLength: 1,
  });
  fc.assert(
    fc.property(sets, (parts) => spells(formatName(decoded(...parts)), parts)),
    { seed: 4514, numRuns: 500 },
  );
});

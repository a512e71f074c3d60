import { describe, expect, test } from 'vitest';
import { verify } from '../../../src/core/index.ts';
import { codesOf, entriesOf, ISSUER, signatureXml, signedFile, XMLDSIG } from '../../support/dcarc.ts';
import { certify, ecKey, smallPki } from '../../support/pki.ts';

const { root, ca, person } = smallPki();
const good = signatureXml(person);
const check = (xml) => verify(signedFile(entriesOf(xml)));
const signedWith = (from, to) => signatureXml(person, { beforeSigning: (xml) => xml.replace(from, to) });
const namesake = certify('Namesake', { issuer: ca, serial: person.serial });

describe('reads', () => {
  test.each([
    ['the signer last', signatureXml(person, { certificates: [root, ca, person] })],
    ['the signer twice', signatureXml(person, { certificates: [person, person] })],
    [
      'the signer after another certificate of its issuer and number',
      signatureXml(person, { certificates: [namesake, person] }),
    ],
    ['a serial number with spaces and zeros', signatureXml(person, { serial: `\n  00${person.serial} ` })],
    [
      "Java's issuer name",
      signatureXml(person, {
        issuer: ISSUER.replace(
          'emailAddress=ca@example.test',
          '1.2.840.113549.1.9.1=#160f6361406578616d706c652e74657374',
        ),
      }),
    ],
    [
      ".NET's issuer name",
      signatureXml(person, { issuer: 'CN=Test CA, O="Test PKI, Inc.", E=ca@example.test, S=Virginia, C=US' }),
    ],
    [
      'comments, even inside a value',
      good.replace('<DigestValue>', '$&<!-- AAAA -->').replace('<KeyInfo>', '<!-- x -->$&'),
    ],
    ['CDATA', good.replace(/<DigestValue>([^<]*)/, '<DigestValue><![CDATA[]]><![CDATA[$1]]>')],
    ['wrapped Base64', good.replace(/(<SignatureValue>.{64})/, '$1&#13;\r\n\t ')],
    ['single quotes and empty tags', good.replaceAll('"', "'").replace(/><\/\w+Method>/g, ' />')],
    [
      'identifiers',
      signedWith('<Reference ', '<Reference Id="r" Type="urn:t" ').replace(
        '<Signature ',
        '<Signature Id="s" ',
      ),
    ],
    ...['\r\n', '\r'].map((end) => [
      `${JSON.stringify(end)} inside SignedInfo`,
      signedWith('<Reference', '\n$&').replace('\n', end),
    ]),
  ])('%s', async (_title, xml) => {
    const report = await check(xml);
    expect(codesOf(report, 'error')).toEqual([]);
    expect(report).toMatchObject({
      integrity: 'intact',
      signatures: [{ sha256: person.sha256, serial: String(person.serial) }],
    });
  });

  test('an issuer name written backwards, with a warning', async () => {
    const report = await check(
      signatureXml(person, {
        issuer: 'C=US, ST=Virginia, E=ca@example.test, O="Test PKI, Inc.", CN=Test CA',
      }),
    );
    expect(report.integrity).toBe('intact');
    expect(codesOf(report, 'warning')).toContain('issuer-name-reversed');
  });
});

describe('refuses, under clause 2.2.1.4', () => {
  const part = (name) => new RegExp(`<${name}[ >].*?</${name}>`);
  const elements = [
    'SignedInfo',
    'CanonicalizationMethod',
    'SignatureMethod',
    'Reference',
    'DigestMethod',
    'DigestValue',
    'SignatureValue',
    'KeyInfo',
    'X509Data',
    'X509IssuerSerial',
    'X509IssuerName',
    'X509SerialNumber',
  ];
  test.each([
    ...[...elements, 'X509Certificate'].map((name) => [
      `no ${name}`,
      'signature-structure',
      good.replace(part(name), ''),
    ]),
    ...elements.map((name) => [`a second ${name}`, 'signature-structure', good.replace(part(name), '$&$&')]),
    [
      'another order',
      'signature-structure',
      good.replace(/(<SignatureValue>.*<\/SignatureValue>)(<KeyInfo>.*<\/KeyInfo>)/, '$2$1'),
    ],
    ['an Object', 'signature-structure', good.replace('</Signature>', '<Object/>$&')],
    ['a KeyValue', 'signature-structure', good.replace('</KeyInfo>', '<KeyValue/>$&')],
    ['an X509SubjectName', 'signature-structure', good.replace('</X509Data>', '<X509SubjectName/>$&')],
    ['an element inside a value', 'signature-structure', good.replace('</SignatureValue>', '<b/>$&')],
    ['a wrapper', 'signature-structure', `<Envelope>${good}</Envelope>`],
    ['no namespace', 'signature-structure', good.replaceAll(` xmlns="${XMLDSIG}"`, '')],
    [
      'an element of another namespace',
      'signature-structure',
      good.replace('<KeyInfo>', '<KeyInfo xmlns="urn:other">'),
    ],
    ['an unknown attribute', 'signature-structure', good.replace('<KeyInfo>', '<KeyInfo approved="yes">')],
    ['stray text', 'signature-structure', good.replace('<KeyInfo>', 'approved$&')],
    ['what is not Base64', 'signature-structure', good.replace('<SignatureValue>', '$&!')],
    [
      'a hexadecimal serial number',
      'signature-structure',
      signatureXml(person, { serial: `0x${person.serial.toString(16)}` }),
    ],
    ['Transforms', 'signature-transform', signedWith('<DigestMethod', '<Transforms></Transforms>$&')],
    ...['URI=""', 'URI="#content"', 'URI="./content"', 'URI="Content"', 'Id="content"'].map((uri) => [
      uri,
      'signature-reference',
      signedWith('URI="content"', uri),
    ]),
    [
      'canonicalization with comments',
      'algorithm-not-allowed',
      signedWith('20010315', '20010315#WithComments'),
    ],
    ['an HMAC', 'algorithm-not-allowed', signedWith('rsa-sha1', 'hmac-sha1')],
    [
      'a SHA-256 digest',
      'algorithm-not-allowed',
      signedWith(`${XMLDSIG}sha1`, 'http://www.w3.org/2001/04/xmlenc#sha256'),
    ],
    [
      'ECDSA that calls itself RSA',
      'algorithm-not-allowed',
      signatureXml(certify('Curve', { issuer: ca, key: ecKey() })),
    ],
    ['a DOCTYPE', 'xml-doctype', `<!DOCTYPE Signature [<!ENTITY a "b">]>${good}`],
    ['an unknown entity', 'xml-malformed', good.replace('CN=', '&cn;')],
    ['a second root', 'xml-malformed', good + good],
    ['a repeated attribute', 'xml-malformed', good.replace('URI="content"', '$& $&')],
    [
      'a name that starts with a digit',
      'xml-malformed',
      good.replace('<KeyInfo', '$& xmlns:p="urn:p" p:1=""'),
    ],
    [
      'a second URI, in a namespace',
      'signature-structure',
      signedWith('<Reference ', '<Reference xmlns:a="urn:a" a:URI="other" '),
    ],
    ['XML 1.1', 'xml-malformed', `<?xml version="1.1"?>${good}`],
    ['two byte-order marks', 'xml-malformed', `\ufeff\ufeff${good}`],
    [
      'a certificate of 300 KB',
      'certificate-malformed',
      signatureXml(person, {
        certificates: [person, certify('\u0301\u0316'.repeat(40_000), { key: person.key })],
      }),
    ],
    ['nothing', 'xml-malformed', ''],
    ['another serial number', 'signer-mismatch', signatureXml(person, { serial: person.serial + 1n })],
    [
      'another issuer',
      'signer-mismatch',
      signatureXml(person, { issuer: ISSUER.replace('Test CA', 'Other CA') }),
    ],
    ['part of the issuer', 'signer-mismatch', signatureXml(person, { issuer: 'CN=Test CA' })],
    ['a list without the signer', 'signer-mismatch', signatureXml(person, { certificates: [ca] })],
    ['a signature by another key', 'signature-mismatch', signatureXml(person, { certificates: [namesake] })],
    ['an empty signature value', 'signature-mismatch', good.replace(/(<SignatureValue>)[^<]*/, '$1')],
    ['a space added to SignedInfo', 'signature-mismatch', good.replace('<Reference', ' $&')],
    [
      'a namespace that SignedInfo would inherit',
      'signature-mismatch',
      good.replace('<Signature ', '$&xmlns:a="urn:a" '),
    ],
    [
      'a cut certificate',
      'certificate-malformed',
      signatureXml(person, { certificates: [person, { der: ca.der.subarray(0, 300) }] }),
    ],
    [
      'bytes after a certificate',
      'certificate-malformed',
      signatureXml(person, { certificates: [{ der: Buffer.concat([person.der, Buffer.of(0)]) }] }),
    ],
  ])('%s', async (_title, code, xml) => {
    const report = await check(xml);
    expect(report).toMatchObject({ verdict: 'invalid', integrity: 'broken' });
    expect(report.findings).toEqual([
      { code, severity: 'error', message: expect.stringContaining('2.2.1.4') },
    ]);
    expect(report.signatures.filter(({ verdict }) => verdict !== 'invalid')).toEqual([]);
  });
});

test.each([
  ['depth', good.replace('</KeyInfo>', `${'<a>'.repeat(50_000)}$&`)],
  ['certificates', signatureXml(person, { certificates: Array(33).fill(person) })],
])('bounds the %s of a signature', async (_title, xml) => {
  expect(codesOf(await check(xml), 'error')).toEqual(['limit-exceeded']);
});

test('a certificate that says it is shorter than it is does not count', async () => {
  const der = Buffer.from(person.der);
  der.writeUInt16BE(der.readUInt16BE(2) - 1, 2);
  const report = await check(signatureXml(person, { certificates: [{ der }] }));
  expect(codesOf(report, 'error')).toEqual(['certificate-malformed']);
});

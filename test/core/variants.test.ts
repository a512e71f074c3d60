// Files as people really save them give the same result as clean ones.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { openPkcs12Signer, verify } from '../../src/core/index.ts';
import { loadConfiguration } from '../../src/core/settings/index.ts';
import { readPolicy } from '../../src/core/settings/policy.ts';
import { readCertificateFile } from '../../src/core/trust/store/trust-files.ts';
import { bundleWith, dcarcWith } from '../support/costly.ts';
import { pem } from '../support/der.ts';
import { newFile } from '../support/files.ts';
import { ca, person, root, trusting } from '../support/formats.ts';
import { describeWith } from '../support/needs.ts';
import { exportPkcs12 } from '../support/pki.ts';
import { crlOf } from '../support/revocation.ts';
import { check, outline } from '../support/trust.ts';
import { zip } from '../support/zip.ts';

const utf16 = (text) => Buffer.from(`\ufeff${text.replaceAll('\n', '\r\n')}`, 'utf16le');
const SAVED = Object.entries({
  'with a byte-order mark and CRLF': (text) => `\ufeff${text.replaceAll('\n', '\r\n')}`,
  'with CR, indents and blank lines': (text) => `\r\r${text.replaceAll('\n', ' \r\r\t')}`,
  'on one line': (text) => text.replaceAll('\n', ''),
  'in UTF-16, as PowerShell redirects': utf16,
  'in big-endian UTF-16': (text) => utf16(text).swap16(),
  'in UTF-16 with no mark': (text) => utf16(text).subarray(2),
  'in Windows-1252': (text) => Buffer.from(text, 'latin1'),
});

describe('a certificate and the list that revokes it', () => {
  const crl = crlOf(ca, { revoked: [person] });
  test.each([
    ...SAVED.map(([title, save]) => [`in PEM ${title}`, (label, der) => save(pem(label, der))]),
    ['in PEM under the heading of certutil', (_label, der) => pem('CERTIFICATE', der)],
    ['in bare Base64', (_label, der) => der.toString('base64')],
    ['in DER with a line end after it', (_label, der) => Buffer.concat([der, Buffer.from('\r\n')])],
    [
      'zipped on a Mac',
      (_label, der) =>
        zip([
          { name: 'A.CER', data: der },
          { name: '__MACOSX/._A.CER', data: '\0\x05\x16\x07' },
        ]),
    ],
  ])('%s', async (_title, save) => {
    const saved = (label, der) => Buffer.from(save(label, der));
    const issuer = {
      ...ca,
      der: saved('CERTIFICATE', ca.der),
      issuer: { der: saved('CERTIFICATE', root.der) },
    };
    const report = await check(
      { der: saved('CERTIFICATE', person.der), issuer },
      { crls: [crlOf(root), saved('X509 CRL', crl)], offline: true },
    );
    expect([report.sha256, outline(report)]).toEqual([person.sha256, 'invalid certificate-revoked']);
  });

  test('in a ZIP file past the limit is refused as such', async () => {
    const file = newFile('all.zip', zip([{ name: 'a.crl', data: crl, both: { size: 2 ** 30 } }]));
    await expect(readCertificateFile(file)).rejects.toThrow('256 MiB');
  });
});

test.each(['A.DCARCSF', 'a.dcarcsf.zip', 'a (1).DcarcSF', 'a', 'A.EVIDENCE.ZIP'])(
  'a signed file named %s',
  async (name) => {
    const bytes = name.includes('EVIDENCE') ? zip(bundleWith()) : dcarcWith();
    expect(await verify(newFile(name, bytes), trusting)).toMatchObject({
      verdict: 'valid',
      format: 'dcarcsf',
    });
  },
);

describeWith(['openssl'], 'a PKCS#12 file', () => {
  const der = readFileSync(exportPkcs12(person, 'a'));
  test.each([
    ['with a line end after it', Buffer.concat([der, Buffer.from('\r\n')])],
    ['in bare Base64, as a key vault gives it', der.toString('base64')],
    ...SAVED.map(([title, save]) => [`from certutil -encode ${title}`, save(pem('CERTIFICATE', der))]),
  ])('%s', async (_title, bytes) => {
    const signer = await openPkcs12Signer(newFile('KEY.PFX', bytes), { askPassword: () => 'a' });
    expect(signer.certificate).toEqual(person.der);
  });
});

describe('settings and a policy', () => {
  const values = { require: ['eca'], offline: true, theme: 'dark', outputFolder: path.resolve('/Coût') };
  const text = JSON.stringify({ version: 1, ...values }, null, 2);
  const policyIn = async (bytes) => (await readPolicy([], newFile('policy.json', bytes))).values;

  test.each([
    ...SAVED,
    ['with names in capitals', (json) => json.replace(/"\w+":/g, (name) => name.toUpperCase())],
    ['with words in capitals', (json) => json.replace('eca', 'ECA').replace('dark', 'Dark')],
  ])('%s', async (_title, save) => {
    const home = path.dirname(newFile('settings.json', save(text)));
    expect((await loadConfiguration({ home })).settings).toMatchObject(values);
    expect(await policyIn(save(text))).toEqual(values);
  });

  test.each([
    ['is empty', '\r\n'],
    ['has a comment', `// Set by the help desk\n${text}`],
    ['has a comma after a last item', text.replace('"eca"', '"eca",')],
    ['has other quotes', text.replace('"dark"', '“dark”')],
    ['no quotes round the number', text.replace('1', '"1"')],
    ['sets "offline" twice', text.replace('{', '{ "Offline": false,')],
    ['backslash must be doubled', String.raw`{ "proxy": "http://a.example/#", "outputFolder": "C:\Signed" }`],
  ])('that cannot be read is told why: %s', async (words, bytes) => {
    await expect(policyIn(bytes)).rejects.toThrow(words);
  });
});

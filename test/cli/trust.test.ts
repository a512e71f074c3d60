import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readCertificateFile } from '../../src/core/trust/store/trust-files.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { integer, oid, pem, sequence, tlv } from '../support/der.ts';
import { newFile, newFolder } from '../support/files.ts';
import { smallPki } from '../support/pki.ts';
import { crlOf } from '../support/revocation.ts';
import { sealbench } from '../support/run.ts';
import { filesOf } from '../support/trust.ts';
import { zip } from '../support/zip.ts';

const { root, ca, person } = smallPki();
const both = root.pem + ca.pem;
const signedData = sequence(
  integer(1),
  tlv(0x31),
  sequence(oid('1.2.840.113549.1.7.1')),
  tlv(0xa0, root.der, ca.der),
  tlv(0x31),
);
const pkcs7 = sequence(oid('1.2.840.113549.1.7.2'), tlv(0xa0, signedData));
const utf16 = (text) => Buffer.from(text, 'utf16le');

test.each([
  ['PEM', both],
  ['PEM with a byte-order mark and CRLF', `\ufeff${both.replaceAll('\n', '\r\n')}`],
  ['PEM with CR, or no line ends', root.pem.replaceAll('\n', '\r') + ca.pem.replaceAll('\n', '')],
  ['UTF-16', utf16(`\ufeff${both}`)],
  ['big-endian UTF-16 with no mark', utf16(both).swap16()],
  ['text round the PEM', `0 - Here they are, coût nul:\n${root.pem}subject=CN = x\n${ca.pem}-- \nRegards`],
  [
    'prose that quotes the marks',
    `${both}Paste from -----BEGIN CERTIFICATE----- to -----END CERTIFICATE-----`,
  ],
  ['PEM quoted in a mail', both.replace(/^/gm, '> ')],
  ['PEM beside a key, with a repeat', person.keyPem + both + ca.pem],
  [
    "OpenSSL's trusted certificates",
    pem('TRUSTED CERTIFICATE', Buffer.concat([root.der, sequence(sequence(oid('1.2.3')))])) + ca.pem,
  ],
  ['DER end to end', Buffer.concat([root.der, ca.der])],
  ['PKCS#7 in DER', pkcs7],
  ['PKCS#7 of indefinite length', Buffer.concat([Buffer.of(0x30, 0x80), pkcs7.subarray(4), Buffer.of(0, 0)])],
  ['PKCS#7 in PEM', pem('PKCS7', pkcs7)],
  ['PKCS#7 that calls itself a certificate', pem('CERTIFICATE', pkcs7)],
  ['bare Base64', utf16(`\ufeff${pkcs7.toString('base64')}\r\n`)],
  [
    'a ZIP bundle',
    zip([
      { name: 'v5/', data: '' },
      { name: 'v5/README.txt', data: 'Look for -----BEGIN CERTIFICATE-----' },
      { name: 'v5/all.der.p7b', data: pkcs7 },
      { name: 'v5/chain.pem', data: root.pem },
    ]),
  ],
])('reads %s, whatever the extension', async (_title, bytes) => {
  expect((await readCertificateFile(newFile('bundle.txt', bytes))).map(({ sha256 }) => sha256)).toEqual([
    root.sha256,
    ca.sha256,
  ]);
});

test.each([
  ['nothing', '', 'holds no certificate'],
  ['a web page', '<html>Sign in</html>', 'holds no certificate'],
  ['a CRL', crlOf(root), 'holds no certificate'],
  ['PEM that is cut short', both.slice(0, -200), 'damaged'],
  ['a ZIP that is cut short', zip([{ name: 'a.pem', data: both }]).subarray(0, -30), 'damaged'],
])('refuses %s', async (_title, bytes, message) => {
  await expect(readCertificateFile(newFile('bundle.cer', bytes))).rejects.toMatchObject({
    code: 'trust-file-unreadable',
    message: expect.stringContaining(message),
  });
});

test('a root is trusted by add-root alone, and no longer once it is removed', async () => {
  const home = newFolder();
  const run = (...args) => sealbench(args, { env: { SEALBENCH_HOME: home } });
  const [file, bundle] = [signedFile(entriesOf(signatureXml(person))), newFile('bundle.p7b', pkcs7)];
  const crls = filesOf(crlOf(root), crlOf(ca)).flatMap((crl) => ['--crl', crl]);
  const firstFinding = async () => (await run('verify', file, ...crls, '--json')).lines[0].findings[0].code;
  const roles = async () =>
    (await run('trust', '--json')).lines
      .filter(({ role }) => role !== 'missing-root')
      .map(({ role }) => role);

  expect(await firstFinding()).toBe('issuer-missing');
  expect((await run('trust', 'import', bundle)).stdout).toContain('NOT trusted');
  expect([await firstFinding(), await roles()]).toEqual(['root-untrusted', ['issuer', 'untrusted-root']]);

  expect(await run('trust', 'add-root', bundle)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Name one'),
  });
  expect((await run('trust', 'add-root', bundle, root.sha256.slice(0, 12))).status).toBe(0);
  expect(await run('verify', file, ...crls)).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('not an ECA or DoD'),
  });
  expect((await run('verify', file, ...crls, '--require', 'eca')).status).toBe(1);
  expect((await run('doctor', '--module', file, '--json')).lines[0].roots).toEqual({
    pinned: [],
    added: ['Test Root'],
  });
  expect((await run('trust', 'list')).stdout).toMatch(
    /Roots that you added.*Test Root.*not stored here: DoD Root CA 2/s,
  );

  expect((await run('trust', 'remove', 'test root')).status).toBe(0);
  expect([await firstFinding(), await roles()]).toEqual(['issuer-missing', ['issuer']]);
  expect((await run('trust', 'remove', 'test root')).status).toBe(2);

  const pool = path.join(home, 'trust/v1/pool');
  writeFileSync(path.join(pool, readdirSync(pool)[0]), root.der);
  expect(await run('verify', file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('is damaged'),
  });
});

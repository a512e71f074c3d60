import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { openPkcs12Signer, sign } from '../../../src/core/index.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { describeWith } from '../../support/needs.ts';
import { exportPkcs12, smallPki } from '../../support/pki.ts';
import { tool } from '../../support/run.ts';

const { ca, person } = smallPki();
const open = (file, password) => openPkcs12Signer(file, { askPassword: () => password });

describeWith(['openssl'], 'PKCS#12 files from OpenSSL', () => {
  const both = (cipher) => ['-keypbe', cipher, '-certpbe', cipher];
  const SCHEMES = [
    ['AES-256', []],
    ['RC2-40 and Triple DES, as old Windows exports', ['-legacy']],
    ['Triple DES', [...both('PBE-SHA1-3DES'), '-macalg', 'sha1']],
    ['RC2-128 and two-key DES', ['-legacy', '-certpbe', 'PBE-SHA1-RC2-128', '-keypbe', 'PBE-SHA1-2DES']],
    ['AES-128 with a SHA-512 MAC', [...both('aes-128-cbc'), '-macalg', 'sha512']],
    ['no MAC', ['-nomac']],
    ['no encryption', both('NONE')],
  ];

  test.each(SCHEMES)('%s', async (_title, switches) => {
    const password = 'clé à 密码, longer than one block of the hash function';
    const file = exportPkcs12(person, password, { chain: [ca], switches });
    const signer = await open(file, password);
    expect(await sign(newFile('a.xml'), signer)).toMatchObject({
      integrity: 'intact',
      signatures: [{ sha256: person.sha256 }],
    });
    expect(signer.otherCertificates).toContainEqual(ca.der);
    await expect(open(file, 'other')).rejects.toMatchObject({ code: 'password-wrong' });
  });

  test.each(SCHEMES.slice(0, 2))('%s with no password is opened without asking', async (_title, switches) => {
    const askPassword = vi.fn();
    expect(
      (await openPkcs12Signer(exportPkcs12(person, '', { switches }), { askPassword })).certificate,
    ).toEqual(person.der);
    expect(askPassword).not.toHaveBeenCalled();
  });

  test('padding after the file is passed over', async () => {
    const padded = Buffer.concat([readFileSync(exportPkcs12(person, 'a')), Buffer.alloc(100)]);
    expect((await open(newFile('padded.p12', padded), 'a')).certificate).toEqual(person.der);
  });

  test('each fault has its own error', async () => {
    const cut = newFile('cut.p12', readFileSync(exportPkcs12(person, 'a')).subarray(0, 900));
    await expect(open(cut, 'a')).rejects.toMatchObject({ code: 'pkcs12-unreadable' });
    await expect(open(newFile('a.pem', person.pem), 'a')).rejects.toThrow('not a PKCS#12 file');
    await expect(open(exportPkcs12(person, 'a', { switches: ['-nokeys'] }), 'a')).rejects.toMatchObject({
      code: 'certificate-not-found',
    });
    await expect(
      open(exportPkcs12(person, 'a', { switches: both('camellia-128-cbc') }), 'a'),
    ).rejects.toThrow('cannot open');
  });
});

describeWith(['keytool'], 'a PKCS#12 file from the JDK', () => {
  test('with two keys needs a choice', async () => {
    const file = path.join(newFolder(), 'two.p12');
    for (const alias of ['First', 'Second']) {
      tool('keytool', [
        '-genkeypair',
        '-keyalg',
        'RSA',
        '-keystore',
        file,
        '-storepass',
        'for-a-test',
        '-alias',
        alias,
        '-dname',
        `CN=${alias}`,
      ]);
    }
    await expect(open(file, 'for-a-test')).rejects.toMatchObject({ code: 'certificate-ambiguous' });
    const signer = await openPkcs12Signer(file, { askPassword: () => 'for-a-test', certificate: 'first' });
    expect((await sign(newFile('a.xml'), signer)).signatures[0].name).toBe('First');
  });
});

// The built command on Node for Windows, under Wine, with Wine's own CryptoAPI.
import { existsSync, readFileSync } from 'node:fs';
import { X509Certificate } from 'node:crypto';
import path from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../src/core/crypto/hash-threads.ts';
import { CONTENT } from '../support/dcarc.ts';
import { newFile, newFolder } from '../support/files.ts';
import { describeWith, SHARED } from '../support/needs.ts';
import { certify, exportPkcs12, smallPki } from '../support/pki.ts';
import { tool } from '../support/run.ts';
import { useCommandOn, useWine, WINE } from '../support/windows/wine.ts';

describeWith([...WINE, '../shared', 'openssl', 'xmlsec1', 'unzip'], 'the command on Windows', () => {
  const wine = useWine();
  const { sealbench, storeTool } = useCommandOn(wine);
  const { root, ca, person } = smallPki();
  const ROOT_FILE = 'C:\\Autorités\\root.pem';
  const TRUST = ['--trust', ROOT_FILE, '--offline', '--no-revocation'];
  const pfxOf = (identity) =>
    wine.write('D:\\Mes clés\\clé.pfx', readFileSync(exportPkcs12(identity, 'test')));

  function expectXmlsecToAccept(file) {
    const cwd = newFolder();
    tool('unzip', [wine.local(file)], { cwd });
    const trusted = ['--trusted-pem', newFile('root.pem', root.pem)];
    expect(() =>
      tool('xmlsec1', ['--verify', ...trusted, '--url-map:content', 'content', 'signature'], { cwd }),
    ).not.toThrow();
  }

  beforeAll(() => {
    wine.write(ROOT_FILE, root.pem);
    storeTool('add', 'CA', wine.write('C:\\ca.cer', ca.der));
    storeTool('add', 'ROOT', wine.write('C:\\root.cer', root.der));
    storeTool('add', 'MY', wine.write('C:\\keyless.cer', certify('Keyless', { issuer: ca }).der));
  });

  test('says so while the store holds no key', () => {
    const { status, stderr } = sealbench(['sign', wine.write('C:\\a.xml'), '--store']);
    expect(stderr).toContain("Windows' certificate store holds no signing certificate");
    expect(status).toBe(2);
  });

  test('does not sign with a key of the computer unless --cert names it', () => {
    storeTool('pfx', pfxOf(certify('Workplace Join', { usages: null, purposes: ['1.3.6.1.5.5.7.3.2'] })));
    for (const flags of [[], ['--store'], ['--store', '--cert', '']]) {
      expect(sealbench(['sign', 'C:\\a.xml', ...flags, '--json']).lines).toMatchObject([
        { error: { code: 'no-reader' } },
      ]);
    }
    const named = ['--store', '--cert', 'Workplace', '--out', 'C:\\named.dcarcsf', '--offline', '--json'];
    expect(sealbench(['sign', 'C:\\a.xml', ...named]).lines).toMatchObject([
      { integrity: 'intact', signatures: [{ name: 'Workplace Join' }] },
    ]);
    expect(sealbench(['certs', '--json']).lines).toMatchObject([
      { name: 'Workplace Join', recommended: false },
    ]);
  });

  test('lists the certificates that have keys', () => {
    storeTool('pfx', pfxOf(person));
    const { lines } = sealbench(['certs', '--store', '--json']);
    expect(lines.map(({ name }) => name).sort()).toEqual(['Test Signer', 'Workplace Join']);
    expect(lines.filter(({ recommended }) => recommended)).toMatchObject([
      { sha256: person.sha256, module: 'windows-store', card: { software: true } },
    ]);
  });

  test.each([[['--store']], [[]]])('signs a batch from the store, with the flags %j', (flags) => {
    const files = ['C:\\Coût réel\\rapport d’été.xml', 'D:\\Q3 reports\\de\u0301compose\u0301.xml'];
    for (const file of files) wine.write(file, CONTENT);
    const { status, lines } = sealbench(['sign', ...files, ...flags, '--force', '--json', ...TRUST]);
    expect(lines).toMatchObject(
      files.map((file) => ({
        file: `${file}.dcarcsf`,
        verdict: 'valid',
        signatures: [{ sha256: person.sha256 }],
      })),
    );
    expect(status).toBe(0);
    for (const file of files) expectXmlsecToAccept(`${file}.dcarcsf`);
  });

  test('signs from a PKCS#12 file, verifies and extracts, across drives', () => {
    const large = CONTENT.padEnd(SMALLEST_FOR_THREAD);
    wine.write('D:\\Année 2027\\coût.xml', large);
    const key = ['--p12', pfxOf(person), '--pin-env', 'SECRET'];
    const signed = 'C:\\Coût réel\\signé.dcarcsf';
    const options = { env: { SECRET: 'test' }, cwd: 'D:\\Année 2027' };
    expect(sealbench(['sign', 'coût.xml', ...key, '--out', signed, ...TRUST], options).status).toBe(0);
    expectXmlsecToAccept(signed);
    expect(sealbench(['verify', signed, '--json', ...TRUST]).lines).toMatchObject([{ verdict: 'valid' }]);
    expect(sealbench(['extract', signed, '--out', 'D:\\Reçu ici', ...TRUST]).status).toBe(0);
    expect(readFileSync(wine.local('D:\\Reçu ici\\coût.xml'), 'utf8') === large).toBe(true);
  });

  test('does not trust a root for being installed in Windows', () => {
    const { status, lines } = sealbench([
      'verify',
      'C:\\Coût réel\\signé.dcarcsf',
      '--offline',
      '--no-revocation',
      '--json',
    ]);
    expect(lines[0].findings.map(({ code }) => code)).toContain('root-untrusted');
    expect(status).toBe(3);
  });

  test('finds a pinned root that is installed in Windows', () => {
    const certificatesIn = (name) =>
      readFileSync(path.join(SHARED, 'data/dod-pki', name), 'utf8')
        .match(/-----BEGIN[^]+?END CERTIFICATE-----/g)
        .map((pem) => new X509Certificate(pem));
    const pinned = certificatesIn('roots.pem').find(({ subject }) => subject.endsWith('DoD Root CA 6'));
    const issued = certificatesIn('intermediates.pem').find(({ issuer }) => issuer === pinned.subject);
    const check = ['check-cert', wine.write('C:\\issued.cer', issued.raw), '--offline', '--no-revocation'];
    const verdict = () =>
      sealbench([...check, '--at', new Date(issued.validFrom).toISOString(), '--json']).lines[0].verdict;
    expect(verdict()).toBe('indeterminate');
    storeTool('add', 'ROOT', wine.write('C:\\pinned.cer', pinned.raw));
    expect(verdict()).toBe('valid');
    expect(sealbench(['doctor', '--json']).lines).toMatchObject([
      {
        fipsMode: false,
        roots: { pinned: ['DoD Root CA 6'] },
        drivers: [{ module: 'windows-store', problem: null }],
        cardProblem: null,
      },
    ]);
  });

  test('keeps its data in the local application data', () => {
    expect(sealbench(['sign', 'C:\\a.xml', '--practice']).status).toBe(0);
    const { home } = sealbench(['doctor', '--json']).lines[0];
    expect(home).toMatch(/^C:\\users\\[^\\]+\\AppData\\Local\\Sealbench$/);
    expect(existsSync(wine.local(home))).toBe(true);
  });
});

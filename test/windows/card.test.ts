// A card behind CNG. Wine has no such provider, so card-provider.c stands in for Windows' own.
import { verify } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { buildSync } from 'esbuild';
import { beforeAll, expect, test } from 'vitest';
import { newFile } from '../support/files.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { cacOf, certify, ecKey, exportPkcs12, smallPki } from '../support/pki.ts';
import { bcryptBlob, compileForWindows, useCommandOn, useWine, WINE } from '../support/windows/wine.ts';

describeWith([...WINE, 'openssl'], "a card in Windows' store", () => {
  const wine = useWine();
  const { sealbench, node, folder, storeTool, cardProvider } = useCommandOn(wine);
  const { root, ca, person } = smallPki();
  const cac = cacOf('DOE.JANE.1234567890', ca);
  const FILES = ['C:\\a.xml', 'C:\\b.xml', 'C:\\c.xml'];
  const SIGN = [
    'sign',
    ...FILES,
    '--force',
    '--json',
    '--trust',
    'C:\\pki.pem',
    '--offline',
    '--no-revocation',
  ];

  const store = ({ der }, container) =>
    storeTool('card', wine.write('C:\\card.cer', der), `C:\\keys\\${container}`);

  function insert(identity) {
    wine.write(`C:\\keys\\${identity.sha256}`, bcryptBlob(identity.key));
    store(identity, identity.sha256);
  }

  function withCard(run, args, env = {}) {
    const log = wine.write('C:\\calls.log', '');
    const outcome = run(args, { env: { ...cardProvider, CARD_LOG: log, ...env } });
    const calls = readFileSync(wine.local(log), 'utf8').split('\n').filter(Boolean);
    return Object.assign(outcome, { calls: (name) => calls.filter((call) => call.startsWith(`${name} `)) });
  }

  beforeAll(() => {
    for (const file of FILES) wine.write(file);
    wine.write('C:\\pki.pem', root.pem + ca.pem);
    for (const identity of Object.values(cac)) insert(identity);
    // What earlier cards leave in the store. The last one's container now holds another key.
    for (const container of ['gone', 'asks-for-card', cac['9c'].sha256])
      store(certify('EARLIER.USER', { issuer: ca, key: ecKey() }), container);
  });

  test('lists the inserted card alone, and opens nothing that could prompt', () => {
    const { lines, calls } = withCard(sealbench, ['certs', '--json']);
    expect(lines.map(({ purpose }) => purpose).sort()).toEqual(['authentication', 'encryption', 'signing']);
    expect(lines.filter(({ recommended }) => recommended)).toMatchObject([
      { sha256: cac['9c'].sha256, card: { reader: 'Test Reader 0', pin: { askedByWindows: true } } },
    ]);
    expect([...calls('open'), ...calls('ask-pin')]).toEqual([]);
  });

  test.each([
    ['absent', 'no-card'],
    ['unplugged', 'no-reader'],
  ])('with the card %s, says %s', (CARD, code) => {
    const { lines, calls } = withCard(sealbench, SIGN, { CARD });
    expect(lines).toMatchObject(FILES.map(() => ({ error: { code } })));
    expect(calls('open')).toEqual([]);
  });

  test('prefers the card to a key on the computer, and opens it once for a batch', () => {
    storeTool('pfx', wine.write('C:\\key.pfx', readFileSync(exportPkcs12(person, 'test'))));
    const { lines, calls, stderr } = withCard(sealbench, SIGN);
    expect(lines).toMatchObject(
      FILES.map(() => ({ verdict: 'valid', signatures: [{ sha256: cac['9c'].sha256 }] })),
    );
    expect(calls('open')).toHaveLength(1);
    expect(stderr).toContain('Windows will ask for the PIN');
  });

  test.each([
    ['8010006B', 'pin-wrong'],
    ['8010006C', 'pin-locked'],
    ['8010006E', 'cancelled'],
    ['800704C7', 'cancelled'],
    ['8010000C', 'no-card'],
    ['80100069', 'card-removed'],
    ['8010006A', 'card-failed'],
  ])('takes the status %s as %s, and asks no more in that batch', (CARD_FAILS, code) => {
    const { status, lines, calls } = withCard(sealbench, SIGN, { CARD_FAILS });
    expect(lines[0]).toMatchObject({ error: { code } });
    expect(lines.filter(({ error }) => !error)).toEqual([]);
    expect(calls('ask-pin')).toHaveLength(1);
    expect(status).toBe(2);
  });

  /** Signs twice through the library, and gives each signature in hexadecimal or its error's code. */
  function signTwice(identity, hash, env) {
    const contents = `import { openCardSigner } from './src/core/signers/card/index.ts';
      const ownerWindow = new Uint8Array(BigUint64Array.of(0xa0b0cn).buffer);
      const signer = await openCardSigner({ certificate: '${identity.sha256}', askPin: () => '', ownerWindow });
      const attempt = () => signer.sign(Buffer.from('message'), '${hash}').then((bytes) => Buffer.from(bytes).toString('hex'), ({ code }) => code);
      console.log(JSON.stringify([await attempt(), await attempt()]));
      await signer.close();`;
    const script = `${folder}\\cli\\use.mjs`;
    buildSync({
      stdin: { contents, resolveDir: ROOT },
      outfile: path.resolve(wine.local(script)),
      bundle: true,
      platform: 'node',
      format: 'esm',
      external: ['koffi'],
      banner: { js: "const require = process.getBuiltinModule('module').createRequire(import.meta.url);" },
    });
    return withCard(node, [script], env);
  }
  const isSignedBy = ({ key }, hash, hex) =>
    verify(hash, Buffer.from('message'), key, Buffer.from(hex, 'hex'));

  test("gives Windows' dialog to the caller's window", () => {
    const { lines, calls } = signTwice(cac['9c'], 'sha384');
    expect(isSignedBy(cac['9c'], 'sha384', lines[0][0])).toBe(true);
    expect(calls('ask-pin')).toEqual(['ask-pin a0b0c', 'ask-pin a0b0c']);
  });

  test('does not let a caller try again after a wrong PIN', () => {
    const { lines, calls } = signTwice(cac['9c'], 'sha256', { CARD_FAILS: '8010006B' });
    expect(lines).toEqual([['pin-wrong', 'pin-wrong']]);
    expect(calls('ask-pin')).toHaveLength(1);
  });

  test("frees the caller's window when the dialog's process dies", () => {
    const { lines, calls } = signTwice(cac['9c'], 'sha256', { CARD: 'crashing' });
    expect(lines).toEqual([['driver-crashed', 'driver-crashed']]);
    expect([...calls('ask-pin'), ...calls('enable')]).toEqual(['ask-pin a0b0c', 'enable a0b0c']);
  });

  test('says that a card refuses SHA-1, where Windows calls it a bad algorithm', () => {
    expect(
      withCard(sealbench, [...SIGN, '--cert', cac['9c'].sha256], { CARD_FAILS: '80090008' }).lines[0],
    ).toMatchObject({
      error: { code: 'key-unusable', message: expect.stringContaining('refuses to sign with SHA-1') },
    });
  });

  test("finds C_Login in a driver's packed list, and gives it a null PIN", () => {
    const headers = path.join(ROOT, 'node_modules/pkcs11js/includes/pkcs11');
    compileForWindows('pad-module.c', wine.local('C:\\pad.dll'), '-shared', '-I', headers);
    const contents = `import { logInWithNullPin } from './src/core/signers/card/pkcs11/null-pin.ts';
      const session = { handle: Buffer.from('98badcfe', 'hex'), slot: { module: { libFile: 'C:/pad.dll' } } };
      logInWithNullPin(session, 1);
      try { logInWithNullPin(session, 2); } catch ({ message }) { console.log(JSON.stringify(message)); }`;
    const script = `${folder}\\pad.mjs`;
    // pkcs11js has no build for Windows here, and lends only its constants.
    const alias = {
      pkcs11js: newFile('constants.js', 'export default { CKR_OK: 0, CKR_FUNCTION_CANCELED: 0x50 };'),
    };
    const outfile = path.resolve(wine.local(script));
    buildSync({
      stdin: { contents, resolveDir: ROOT },
      outfile,
      alias,
      bundle: true,
      platform: 'node',
      format: 'esm',
    });
    expect(node([script]).lines).toEqual(['CKR_FUNCTION_CANCELED']);
  });

  test('signs SHA-256 through CryptoAPI', () => {
    expect(isSignedBy(person, 'sha256', signTwice(person, 'sha256').lines[0][0])).toBe(true);
  });

  test('signs with ECDSA, and does not guess between two people', () => {
    const other = certify('ROE.RICHARD', { issuer: ca, key: ecKey() });
    insert(other);
    expect(isSignedBy(other, 'sha256', signTwice(other, 'sha256').lines[0][0])).toBe(true);
    expect(withCard(sealbench, SIGN).lines[0]).toMatchObject({ error: { code: 'certificate-ambiguous' } });
  });
});

import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { unzip } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { cacOf, certify, smallPki } from '../support/pki.ts';
import { COMMAND, sealbench, start, until } from '../support/run.ts';
import { PIN, quirkyModule, softHsmWith } from '../support/softhsm.ts';

describeWith(['the native addon', 'SoftHSM', 'cc'], 'SoftHSM', () => {
  const { ca, person } = smallPki();
  const cac = cacOf('Card Holder', ca);
  const plain = softHsmWith({ Token: [cac['9d'], cac['9a'], ca, cac['9c']] });
  const perSignature = softHsmWith({ Token: [person] }, { alwaysAuthenticate: true });

  async function signBatch({
    token = plain,
    quirk = 'none',
    pin = PIN,
    padPin = PIN,
    args = ['--pin-env', 'PIN'],
  } = {}) {
    const { module, env, calls } = quirkyModule(quirk);
    const folder = newFolder();
    const files = ['a', 'b', 'c'].map((name) => writeIn(folder, name));
    const run = await sealbench(['sign', ...files, '--module', module, '--json', ...args], {
      env: { ...token, ...env, PIN: pin, QUIRK_PAD_PIN: padPin },
    });
    const outcomes = run.lines.map(({ error, integrity }) => error?.code ?? integrity);
    return { ...run, outcomes, calls: calls(), written: readdirSync(folder).length - files.length };
  }
  const thrice = (...items) => [...items, ...items, ...items];

  test('lists certificates with no PIN, and marks the one for signing', async () => {
    const { module, env, calls } = quirkyModule('none');
    const { lines } = await sealbench(['certs', '--module', module, '--json'], { env: { ...plain, ...env } });
    expect(lines.map(({ purpose, recommended }) => [purpose, recommended]).sort()).toEqual([
      ['authentication', false],
      ['encryption', false],
      ['signing', true],
    ]);
    expect(calls()).toEqual([]);
  });

  test('signs a batch with one login, lets the token hash, and includes the chain from the token', async () => {
    const run = await signBatch();
    expect(run).toMatchObject({
      status: 0,
      outcomes: thrice('intact'),
      calls: ['login', ...thrice('hash and sign')],
    });
    expect(run.lines[2].signatures[0].sha256).toBe(cac['9c'].sha256);
    expect(String((await unzip(run.lines[2].file)).signature)).toContain(ca.der.toString('base64'));
  });

  test('gives the PIN again for each signature where the key wants it', async () => {
    expect(await signBatch({ token: perSignature })).toMatchObject({
      outcomes: thrice('intact'),
      calls: ['login', ...thrice('hash and sign', 'signature login')],
    });
  });

  test('signs on a token that has only CKM_RSA_PKCS', async () => {
    expect(await signBatch({ token: perSignature, quirk: 'raw-only' })).toMatchObject({
      outcomes: thrice('intact'),
      calls: ['login', ...thrice('sign a digest', 'signature login')],
    });
  });

  test('sends a null PIN to a PIN pad, even if it is given one', async () => {
    for (const args of [[], ['--pin-env', 'PIN']]) {
      expect(await signBatch({ quirk: 'pin-pad', args })).toMatchObject({
        outcomes: thrice('intact'),
        calls: ['login on the pad', ...thrice('hash and sign')],
        stderr: expect.stringContaining("the reader or the card's software will ask"),
      });
    }
  });

  test('sends a null PIN for each signature too, where the key wants one', async () => {
    expect(await signBatch({ token: perSignature, quirk: 'pin-pad', args: [] })).toMatchObject({
      outcomes: thrice('intact'),
      calls: ['login on the pad', ...thrice('hash and sign', 'signature login on the pad')],
    });
  });

  test('signs where the token does not know its PIN lengths', async () => {
    expect((await signBatch({ quirk: 'unknown-pin-length' })).outcomes).toEqual(thrice('intact'));
    expect(await signBatch({ quirk: 'unknown-pin-length', pin: '' })).toMatchObject({
      outcomes: thrice('pin-unusable'),
      calls: [],
    });
  });

  test('lets nothing that a driver prints through', async () => {
    const { stdout, stderr, status } = await signBatch({ quirk: 'chatty' });
    expect(status).toBe(0);
    expect(stdout + stderr).not.toContain(`PIN ${PIN}`);
  });

  test.each([
    ['a wrong PIN', { pin: '000000' }, 'pin-wrong', ['login']],
    [
      'a wrong signature PIN',
      { token: perSignature, quirk: 'other-signature-pin' },
      'pin-wrong',
      ['login', 'hash and sign', 'signature login'],
    ],
    ['a wrong PIN on the pad', { quirk: 'pin-pad', padPin: '000000' }, 'pin-wrong', ['login on the pad']],
    ['Cancel on the pad', { quirk: 'pad-cancelled' }, 'cancelled', ['login on the pad']],
    ['an empty PIN', { pin: '' }, 'pin-unusable', []],
    ['a short PIN', { pin: '123' }, 'pin-unusable', []],
    ['a PIN with a line end', { pin: `${PIN}\r` }, 'pin-unusable', []],
    ['no way to ask for the PIN', { args: [] }, 'pin-needed', []],
    [
      'the encryption certificate',
      { args: ['--pin-env', 'PIN', '--cert', 'encryption'] },
      'certificate-refused',
      [],
    ],
    ['a device error, which is no wrong PIN', { quirk: 'device-error' }, 'card-failed', ['login']],
    ['a removal that is noticed late', { quirk: 'pulled' }, 'card-removed', ['login', 'hash and sign']],
    [
      'the same error with the card still in',
      { quirk: 'general-error' },
      'card-failed',
      ['login', 'hash and sign'],
    ],
    ['a crash while signing', { quirk: 'crash' }, 'driver-crashed', ['login', 'hash and sign']],
    ['a crash while loading', { quirk: 'crash-on-load' }, 'driver-crashed', []],
    [
      'a faulty signature',
      { quirk: 'bad-signature' },
      'output-not-verified',
      ['login', ...thrice('hash and sign')],
    ],
  ])('%s', async (_title, options, code, calls) => {
    expect(await signBatch(options)).toMatchObject({ status: 2, outcomes: thrice(code), calls, written: 0 });
  });

  test('Ctrl-C gets out of a driver that hangs', async () => {
    const { module, env, calls } = quirkyModule('hang');
    const source = newFile('a.xml');
    const run = start(process.execPath, [COMMAND, 'sign', source, '--module', module, '--pin-env', 'PIN'], {
      env: { ...plain, ...env, PIN },
    });
    await until(() => calls().includes('hash and sign'), 'the driver to hang');
    run.child.kill('SIGINT');
    expect((await run.ended).signal).toBe('SIGINT');
    expect(readdirSync(path.dirname(source))).toEqual(['a.xml']);
  });

  test('sends the PIN to neither of two tokens until one is named', async () => {
    const token = softHsmWith({ First: [person], Second: [certify('Colleague', { issuer: ca })] });
    expect(await signBatch({ token })).toMatchObject({
      outcomes: thrice('certificate-ambiguous'),
      calls: [],
    });
    expect(
      (await signBatch({ token, args: ['--pin-env', 'PIN', '--cert', 'second'] })).lines[0].signatures[0]
        .name,
    ).toBe('Colleague');
  });

  test.each([
    ['driver-missing', path.join(newFolder(), 'none.so'), plain],
    ['driver-unloadable', newFile('text.so'), plain],
    ['no-card', SOFTHSM, softHsmWith({})],
    ['certificate-not-found', SOFTHSM, softHsmWith({ Blank: [] })],
  ])('sign and doctor both name %s', async (code, module, env) => {
    expect(
      (await sealbench(['sign', newFile('a.xml'), '--module', module, '--json'], { env })).lines[0].error
        .code,
    ).toBe(code);
    expect(
      (await sealbench(['doctor', '--module', module, '--json'], { env })).lines[0].cardProblem.code,
    ).toBe(code);
  });
});

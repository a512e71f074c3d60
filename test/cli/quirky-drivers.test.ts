import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { openCardSigner } from '../../dist/library/index.js';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith, SHARED } from '../support/needs.ts';
import { certify, smallPki } from '../support/pki.ts';
import { sealbench, sealbenchOnTerminal, tool } from '../support/run.ts';
import { PIN, quirkyModule, softHsmWith } from '../support/softhsm.ts';

const TOKENS = ['the native addon', 'SoftHSM', 'cc'];
const outcomesOf = ({ lines }) => lines.map(({ error, integrity }) => error?.code ?? integrity);

describeWith(['../shared', ...TOKENS], 'drivers as their users report them', () => {
  const pin = '123456';
  const token = softHsmWith({ Token: [smallPki().person] }, { pin, alwaysAuthenticate: true });
  const module = path.join(newFolder(), 'quirky.so');
  beforeAll(() => {
    tool('cc', ['-shared', '-fPIC', '-w', '-o', module, path.join(SHARED, 'tools/quirky-driver.c'), '-ldl']);
  });

  async function sign(quirk, { args = [], content = 'figures' } = {}) {
    const [folder, log] = [newFolder(), newFile('logins', '')];
    const files = ['a.txt', 'b.txt'].map((name) => writeIn(folder, name, content));
    const run = await sealbench(
      ['sign', ...files, '--module', module, '--pin-env', 'PIN', '--json', ...args],
      {
        env: { ...token, PIN: pin, QUIRK: quirk, QUIRK_LOG: log },
      },
    );
    return {
      outcomes: outcomesOf(run),
      message: run.lines[0].error?.message,
      logins: readFileSync(log, 'utf8').match(/null|typed|empty/g),
      written: readdirSync(folder).length - files.length,
    };
  }
  const SIGNED = { outcomes: ['intact', 'intact'], written: 2 };

  test.each([
    ['pin-pad', 'null'],
    ['no-sha1', 'typed'],
    ['no-raw', 'typed'],
    ['no-threads', 'typed'],
  ])('%s signs, with %s PINs alone', async (quirk, kind) => {
    expect(await sign(quirk)).toMatchObject({ ...SIGNED, logins: [kind, kind, kind] });
  });

  test('device-error is no wrong PIN, and is not tried again', async () => {
    expect(await sign('device-error')).toMatchObject({
      outcomes: ['card-failed', 'card-failed'],
      logins: ['typed'],
    });
  });

  test('sha1-banned says so once, and signs a format that needs no SHA-1', async () => {
    expect(await sign('sha1-banned')).toMatchObject({
      outcomes: ['key-unusable', 'key-unusable'],
      message: expect.stringMatching(/refuses to sign with SHA-1.*\.dcarcsf needs.*another format/),
      logins: ['typed', 'typed'],
      written: 0,
    });
    expect(await sign('sha1-banned', { args: ['--format', 'ios'] })).toMatchObject(SIGNED);
  });

  test('no-raw is handed a long message whole', async () => {
    const args = ['--format', 'veo', '--agency', '1', '--series', '2'];
    expect(await sign('no-raw', { args, content: Buffer.alloc(4 << 20) })).toMatchObject(SIGNED);
  });
});

describeWith([...TOKENS, 'script'], 'a token that shows its certificates only after a login', () => {
  const { ca, person } = smallPki();
  const colleague = certify('Colleague', { issuer: ca });
  const hidden = ['Hidden'];
  const alone = softHsmWith({ Hidden: [person] }, { hidden, alwaysAuthenticate: true });
  const beside = softHsmWith({ Hidden: [person], Other: [colleague] }, { hidden, showingKeys: hidden });

  async function sign(token, args, { pin = PIN, quirk = 'none' } = {}) {
    const { module, env, calls } = quirkyModule(quirk);
    const files = [newFile('a.xml'), newFile('b.xml')];
    const run = await sealbench(['sign', ...files, '--module', module, '--json', ...args], {
      env: { ...token, ...env, PIN: pin },
    });
    return { outcome: outcomesOf(run).join(), logins: calls().filter((call) => call.startsWith('login')) };
  }
  const SCRIPT = ['--pin-env', 'PIN'];

  test('signs with --pin-env and one login where it is the one token', async () => {
    expect(await sign(alone, SCRIPT)).toEqual({ outcome: 'intact,intact', logins: ['login'] });
  });

  test('costs one try for a wrong PIN, however many files', async () => {
    expect(await sign(alone, SCRIPT, { pin: '000000' })).toEqual({
      outcome: 'pin-wrong,pin-wrong',
      logins: ['login'],
    });
  });

  test('gets no login where nobody chose one, not even on a PIN pad', async () => {
    expect(await sign(alone, [], { quirk: 'pin-pad' })).toEqual({
      outcome: 'certificate-not-found,certificate-not-found',
      logins: [],
    });
  });

  test("beside another card, a script's PIN goes to neither, unless it names that card", async () => {
    const twoHidden = softHsmWith({ Hidden: [person], Empty: [] }, { hidden });
    for (const [token, args, code] of [
      [twoHidden, [], 'certificate-not-found'],
      [beside, ['--cert', 'Hidden'], 'certificate-not-found'],
      [beside, [], 'certificate-ambiguous'],
    ])
      expect(await sign(token, [...SCRIPT, ...args])).toEqual({ outcome: `${code},${code}`, logins: [] });
    expect((await sign(beside, [...SCRIPT, '--cert', 'Colleague'])).outcome).toBe('intact,intact');
  });

  afterEach(() => vi.unstubAllEnvs());
  /** For the library. `quirk` misbehaves in front of the token. */
  function inThisProcess(token, quirk) {
    const { module, env, calls } = quirkyModule(quirk);
    for (const [name, value] of Object.entries({ ...token, ...env })) vi.stubEnv(name, value);
    return { module, calls };
  }

  test('gets no PIN from the library unless offerLogin gives one, which then serves for signing', async () => {
    const { module, calls } = inThisProcess(alone, 'none');
    const askPin = vi.fn(() => PIN);
    for (const offerLogin of [undefined, () => undefined])
      await expect(openCardSigner({ module, askPin, offerLogin })).rejects.toMatchObject({
        code: 'certificate-not-found',
      });
    expect(calls()).toEqual([]);
    const signer = await openCardSigner({ module, askPin, offerLogin: () => PIN });
    await signer.sign(Buffer.from('figures'), 'sha256').finally(() => signer.close());
    expect(calls()).toEqual(['login', 'hash and sign', 'signature login']);
    expect(askPin).not.toHaveBeenCalled();
  });

  test("gets no script's PIN while a driver that failed may be hiding another card", async () => {
    const { module, calls } = inThisProcess(alone, 'none');
    const options = { askPin: () => PIN, offerLogin: () => PIN, unattended: true };
    await expect(openCardSigner({ ...options, module: [module, newFile('broken.so')] })).rejects.toThrow(
      /broken\.so.*failed.*PIN was not sent.*--module/,
    );
    expect(calls()).toEqual([]);
  });

  test('a PIN that the driver calls invalid is not sent again, though one that was never sent may be corrected', async () => {
    const { module, calls } = inThisProcess(beside, 'pin-invalid');
    const askPin = vi.fn(() => PIN).mockReturnValueOnce('');
    const signer = await openCardSigner({ module, askPin });
    for (let turn = 0; turn < 3; turn++)
      await expect(signer.unlock()).rejects.toMatchObject({ code: 'pin-unusable' });
    expect([askPin.mock.calls.length, calls()]).toEqual([2, ['login']]);
  });

  test.each([
    ['the PIN', 'none', 'PIN for Hidden: ', PIN, 0, ['login']],
    ['Enter', 'none', 'PIN for Hidden: ', '', 2, []],
    ['y, with a PIN pad', 'pin-pad', 'type y and press Enter: ', 'y', 0, ['login on the pad']],
    ['Enter, with a PIN pad', 'pin-pad', 'type y and press Enter: ', '', 2, []],
  ])(
    'is offered once on a terminal, and answered by %s',
    async (_title, quirk, question, answer, status, logins) => {
      const { module, env, calls } = quirkyModule(quirk);
      const run = sealbenchOnTerminal(['sign', newFile('a.xml'), '--module', module, '--cert', 'Hidden'], {
        env: { ...beside, ...env },
      });
      await run.sees(question);
      run.child.stdin.write(`${answer}\r`);
      expect((await run.ended).status).toBe(status);
      expect(calls().filter((call) => call.startsWith('login'))).toEqual(logins);
    },
  );
});

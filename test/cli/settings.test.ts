import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { machinePolicyFiles, readPolicy } from '../../src/core/settings/policy.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { certify, smallPki } from '../support/pki.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { sealbench } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { filesOf, homeTrusting, outline } from '../support/trust.ts';

const { root, ca, person } = smallPki();
const signed = signedFile(entriesOf(signatureXml(person)));
const json = (fields) => JSON.stringify({ version: 1, ...fields });

function run(args, { settings, policy, home = newFolder() }) {
  if (settings) writeIn(home, 'settings.json', json(settings));
  const env = { SEALBENCH_HOME: home, SEALBENCH_POLICY: policy ? newFile('policy.json', json(policy)) : '' };
  return sealbench(args, { env });
}

describe('the settings', () => {
  test('give the output folder, which a flag overrides', async () => {
    const [source, outputFolder, other] = [newFile('a.xml'), path.join(newFolder(), 'new'), newFolder()];
    await run(['sign', source, '--practice'], { settings: { outputFolder } });
    await run(['sign', source, '--practice', '--out', other], { settings: { outputFolder } });
    expect(
      [outputFolder, other, path.dirname(source)].map((folder) =>
        existsSync(path.join(folder, 'a.xml.dcarcsf')),
      ),
    ).toEqual([true, true, false]);
  });

  test('send requests through the proxy, and none at all offline', async () => {
    const origin = await serve();
    const proxy = await serve({ [`${origin.url}/ca.crl`]: crlOf(ca) });
    const file = signedFile(
      entriesOf(
        signatureXml(certify('Test Signer', { issuer: ca, extensions: [crlAt(`${origin.url}/ca.crl`)] })),
      ),
    );
    const settings = { roots: filesOf(ca), proxy: proxy.url };
    expect((await run(['verify', file], { settings, policy: { offline: true } })).status).toBe(3);
    expect(proxy.requests).toEqual([]);
    expect((await run(['verify', file], { settings })).status).toBe(0);
    expect([proxy.requests.length, origin.requests.length]).toEqual([1, 0]);
  });

  test('name the drivers, and show in the diagnostics', async () => {
    const modules = ['one.so', 'two.so'].map((name) => path.join(newFolder(), name));
    const [diagnosis] = (await run(['doctor', '--json'], { policy: { modules } })).lines;
    expect(diagnosis).toMatchObject({
      drivers: modules.map((module) => ({ module })),
      settings: expect.stringContaining('(fixed)'),
    });
    expect(diagnosis.policyFiles).toHaveLength(1);
  });
});

describe('a policy', () => {
  test("that fixes the roots puts them in place of the user's own", async () => {
    const home = await homeTrusting(root, ca);
    const verdictUnder = async (policy) =>
      outline(
        (
          await run(['verify', signed, '--json', '--no-revocation'], {
            home,
            policy,
            settings: { roots: filesOf(root) },
          })
        ).lines[0],
      );
    expect(await verdictUnder({})).toMatch(/^valid/);
    expect(await verdictUnder({ roots: [] })).toMatch(/^indeterminate/);
    expect(await verdictUnder({ roots: filesOf(root) })).toMatch(/^valid/);
    expect(await verdictUnder({ require: ['eca'] })).toMatch(/^invalid approval-required/);
  });

  test("that fixes the roots keeps the user's own from being listed as trusted", async () => {
    const home = await homeTrusting(root);
    for (const [policy, heading, added] of [
      [{}, 'you added (trusted', ['Test Root']],
      [{ roots: [] }, 'you added (not trusted', []],
    ]) {
      expect((await run(['trust'], { home, policy })).stdout).toContain(heading);
      const [{ roots }] = (await run(['doctor', '--module', signed, '--json'], { home, policy })).lines;
      expect(roots.added).toEqual(added);
    }
  });

  const [certificate] = filesOf(root);
  test.each([
    [{ roots: [] }, ['verify', signed, '--trust', certificate]],
    [{ roots: [] }, ['repo', 'add', signed, '--trust', certificate]],
    [{ roots: [] }, ['trust', 'add-root', certificate]],
    [{ bundles: [] }, ['trust', 'import', certificate]],
    [{ revocation: true }, ['verify', signed, '--no-revocation']],
    [{ offline: false }, ['verify', signed, '--offline']],
    [{ require: ['dod'] }, ['verify', signed, '--require', 'eca']],
    [{ modules: [certificate] }, ['certs', '--module', signed]],
    [{ modules: [certificate] }, ['sign', certificate, '--store']],
    [{ timestampAuthority: null }, ['repo', 'add', signed, '--timestamp', 'http://tsa.example/']],
    [{ outputFolder: null }, ['sign', certificate, '--practice', '--out', newFolder()]],
  ])('of %j refuses what goes against it (%#)', async (policy, args) => {
    expect(await run(args, { policy })).toMatchObject({
      status: 2,
      stdout: '',
      stderr: expect.stringContaining('Your administrator has fixed'),
    });
  });

  test.each([
    ['{ "version": 1, "ofline": true }', '"ofline" is no setting'],
    ['{ "version": 1, "roots": ["root.pem"] }', 'must be a list of full paths'],
    ['{ "version": 1, "proxy": "http://me:secret@proxy.example" }', 'holds no password'],
    [String.raw`{ "version": 1, "outputFolder": "C:\Signed" }`, 'each backslash must be doubled'],
    ['{ "version": 1, "require": ["eca"], "require" : [] }', 'sets "require" twice'],
    ['{ "offline": true }', 'lacks "version": 1'],
    ['{ "version": 2 }', 'Update Sealbench'],
  ])('with a fault stops the command, but not the diagnostics: %s', async (text, words) => {
    const env = { SEALBENCH_POLICY: newFile('policy.json', text) };
    const { status, stderr } = await sealbench(['verify', signed], { env });
    expect([status, stderr.includes(words), stderr.includes('secret')]).toEqual([2, true, false]);
    expect((await sealbench(['doctor', '--module', signed], { env })).stdout).toContain(words);
  });

  test("of the machine's cannot be undone by one from the environment", async () => {
    const [machine, trial] = [{ offline: true }, { offline: false, theme: 'dark' }].map((fields) =>
      newFile('policy.json', json(fields)),
    );
    expect((await readPolicy([machine], trial)).values).toEqual({ offline: true, theme: 'dark' });
  });

  test('lies, on Windows, where only administrators can write, whatever the environment says', () => {
    expect(machinePolicyFiles('win32', { CommonProgramFiles: 'D:\\Mine' })).toEqual([
      'D:\\Mine\\Sealbench\\policy.json',
      'C:\\Program Files\\Common Files\\Sealbench\\policy.json',
    ]);
  });
});

describe('verify --html', () => {
  test('writes one page for all files, and replaces nothing unasked', async () => {
    const out = path.join(newFolder(), 'report.html');
    const args = ['verify', signed, newFile('plain.xml'), '--offline', '--html', out];
    expect((await sealbench(args)).status).toBe(1);
    for (const words of ['2 files', 'Cannot be confirmed', 'Not signed', 'Test Signer'])
      expect(readFileSync(out, 'utf8')).toContain(words);
    expect(await sealbench(args)).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('already exists'),
    });
    expect((await sealbench([...args, '--force'])).status).toBe(1);
    expect(await sealbench(['verify', signed, '--offline', '--html', signed, '--force'])).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('would replace'),
    });
  });
});

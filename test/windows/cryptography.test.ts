// The engine on Wine's bcrypt.dll, held against the engine on this machine's Node.
import { cpSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../src/core/crypto/hash-threads.ts';
import * as engine from '../../src/core/index.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, ecPerson, person } from '../support/formats.ts';
import { describeWith, ROOT, SHARED, WINDOWS_MODULES } from '../support/needs.ts';
import { oddSignatures } from '../support/odd-signatures.ts';
import { exportPkcs12 } from '../support/pki.ts';
import { loadCases, pkitsCalls } from '../support/pkits.ts';
import { pixel } from '../support/png.ts';
import { EXPECTED, labelled, makeCalls } from '../support/schemes.ts';
import { useEngineOn } from '../support/windows/engine.ts';
import { NODE, useWine, WINE } from '../support/windows/wine.ts';

const shared = (...names) => path.join(SHARED, 'data', ...names);
const STRICT = ['setCryptographyFallback', false];
const OFFLINE = { offline: true, revocation: false };

/** All of a report but the paths, which Windows spells its own way. */
const gist = ({ verdict, integrity, content, signatures, findings }) => ({
  verdict,
  integrity,
  content,
  signatures,
  findings,
});
const onThisMachine = (calls) =>
  Promise.all(calls.map(async ([name, ...args]) => gist(await engine[name](...args))));

describeWith([...WINE, '../shared', 'openssl'], "Windows' cryptography", () => {
  const wine = useWine();
  const callOnWindows = useEngineOn(wine);
  const usesOfRuntime = (answers) => answers.flatMap(({ byRuntime }) => byRuntime);
  const p12 = (identity, ...switches) => ({
    p12: exportPkcs12(identity, 'clé', { chain: [ca], switches }),
    password: 'clé',
  });

  test('gives the reports that the runtime gives for PKITS, and uses the runtime for none', async () => {
    const answers = callOnWindows(pkitsCalls());
    expect(answers.map(({ result }) => result.verdict === 'valid')).toEqual(
      loadCases().map(({ valid }) => valid),
    );
    expect(answers.map(({ result }) => gist(result))).toEqual(await onThisMachine(pkitsCalls()));
    expect(usesOfRuntime(answers)).toEqual([]);
  });

  test('does the same for the files of other programs', async () => {
    const cases = JSON.parse(readFileSync(shared('interop/cases.json'), 'utf8'));
    const options = {
      anchors: [shared('interop/root.pem')],
      certificates: [shared('interop/ca.pem')],
      crls: [shared('interop/root.crl'), shared('interop/ca.crl')],
      offline: true,
      at: new Date('2027-01-01T00:00:00Z'),
    };
    const real = readdirSync(shared('veo')).filter((name) => name.endsWith('.veo'));
    const files = [
      ...cases.map(({ file }) => shared('interop', file)),
      ...real.map((name) => shared('veo', name)),
    ];
    const calls = files.map((file) => ['verify', file, options]);
    const answers = callOnWindows(calls);
    expect(answers.slice(0, cases.length).map(({ result }) => result.verdict)).toEqual(
      cases.map(({ verdict }) => verdict),
    );
    expect(answers.map(({ result }) => gist(result))).toEqual(await onThisMachine(calls));
    expect(usesOfRuntime(answers)).toEqual([]);
  });

  test('checks each scheme, and leaves to other code only what it lacks and the policy allows', () => {
    const calls = makeCalls();
    const answers = callOnWindows([...calls, STRICT, ...calls]);
    const [lenient, strict] = [answers.slice(0, calls.length), answers.slice(-calls.length)];
    const verdictsOf = (some) => labelled(some.map(({ result }) => result));
    const unchecked = (titles) =>
      EXPECTED.map(([title, verdicts]) => [
        title,
        titles.includes(title) ? ['indeterminate', 'indeterminate'] : verdicts,
      ]);
    // Wine 8 has neither PSS with SHA-1 nor P-521. Windows documents both.
    const inWine = ['RSA-PSS with all defaults'];
    expect(verdictsOf(lenient)).toEqual(unchecked(inWine));
    expect(
      EXPECTED.filter((_, index) => lenient[2 * index].byRuntime.length > 0).map(([title]) => title),
    ).toEqual(['RSA with SHA-224', 'ECDSA on P-521']);
    expect(verdictsOf(strict)).toEqual(
      unchecked([...inWine, 'RSA with SHA-224', 'ECDSA on P-521', 'DSA with SHA-256']),
    );
    expect(usesOfRuntime(strict)).toEqual([]);
  });

  test('refuses a signature that bends its encoding, as the runtime does', () => {
    const cases = oddSignatures();
    const answers = callOnWindows(cases.map((each) => ['checkOdd', each]));
    expect(answers.map(({ result }, index) => [cases[index].title, result])).toEqual(
      cases.map(({ title, outcome }) => [title, outcome]),
    );
    expect(usesOfRuntime(answers)).toEqual([]);
  });

  test('signs with PKCS#12 and practice keys, and hashes large content on worker threads', async () => {
    const large = Buffer.alloc(SMALLEST_FOR_THREAD + 12_345, person.der);
    const both = (cipher) => ['-keypbe', cipher, '-certpbe', cipher];
    const jobs = [
      [newFile('large.bin', large), p12(person), 'dcarcsf'],
      [newFile('a.xml'), p12(person, ...both('PBE-SHA1-3DES'), '-macalg', 'sha1'), 'dcarcsf'],
      [newFile('a.xml'), p12(person, ...both('PBE-SHA1-2DES'), '-nomac'), 'ios'],
      [newFile('a.png', pixel()), p12(ecPerson, ...both('aes-128-cbc'), '-macalg', 'sha512'), 'png'],
      [newFile('a.xml'), { p12: exportPkcs12(person, '') }, 'dcarcsf'],
      [newFile('long.txt', large.subarray(0, 4 << 20)), { practice: true, home: newFolder() }, 'veo'],
    ].map(([file, key, format]) => [
      'sign',
      file,
      key,
      { ...OFFLINE, format, out: path.join(newFolder(), 'signed') },
    ]);
    const wrong = ['sign', newFile('a.xml'), { ...jobs[2][2], password: 'other' }];
    const answers = callOnWindows([STRICT, ...jobs, wrong]).slice(1);
    expect(answers.map(({ result }) => result.integrity ?? result.code)).toEqual([
      ...jobs.map(() => 'intact'),
      'password-wrong',
    ]);
    expect(usesOfRuntime(answers)).toEqual([]);
    const checks = await onThisMachine(jobs.map(([, , , { out }]) => ['verify', out, OFFLINE]));
    expect(checks.map(({ integrity, content }) => [integrity, content])).toEqual(
      answers.slice(0, -1).map(({ result }) => ['intact', result.content]),
    );
  });

  test("is used by a batch's threads, and one that would use the runtime does not start", () => {
    const folder = newFolder();
    cpSync(path.join(ROOT, 'dist/cli'), folder, { recursive: true });
    symlinkSync(WINDOWS_MODULES, path.join(folder, 'node_modules'));
    const script = writeIn(
      folder,
      'threads.mjs',
      `import { once } from 'node:events';
      import { readFileSync } from 'node:fs';
      import { Worker } from 'node:worker_threads';
      const start = (env) =>
        new Worker(new URL('inspect-thread.js', import.meta.url), { env, workerData: { mayFallBack: true, usesCng: true } });
      const thread = start(process.env);
      await once(thread, 'message');
      thread.postMessage({ name: 'report.dcarcsf', bytes: readFileSync(process.argv[2]) });
      const [{ signatures, findings }] = await once(thread, 'message');
      console.log(JSON.stringify({ signatures: signatures.length, faults: findings.filter(({ severity }) => severity !== 'info') }));
      await thread.terminate();
      const [{ message }] = await once(start({ SEALBENCH_CRYPTOGRAPHY: 'runtime' }), 'error');
      console.log(JSON.stringify(message));`,
    );
    const run = wine.run([NODE, script, shared('field/report.dcarcsf')], { cwd: 'Z:\\' });
    expect([run.status, ...run.lines], run.stderr).toEqual([
      0,
      { signatures: 1, faults: [] },
      expect.stringContaining('another provider'),
    ]);
  });

  test('is named by doctor, and cannot be switched off where the policy forbids', () => {
    const calls = [['doctor', { module: path.join(newFolder(), 'none.dll') }], STRICT];
    expect(callOnWindows(calls).map(({ result }) => result)).toMatchObject([
      { cryptography: 'windows-cng', windowsFipsPolicy: false, whyNotCng: null },
      undefined,
    ]);
    const switchedOff = callOnWindows(calls, { SEALBENCH_CRYPTOGRAPHY: 'runtime' });
    expect(switchedOff.map(({ result }) => result)).toMatchObject([
      { cryptography: 'runtime', whyNotCng: expect.stringContaining('SEALBENCH_CRYPTOGRAPHY') },
      { code: 'policy-forbids' },
    ]);
  });

  test('with the runtime chosen, the watch on the runtime does fire', () => {
    const answers = callOnWindows(pkitsCalls().slice(0, 1), { SEALBENCH_CRYPTOGRAPHY: 'runtime' });
    expect(answers).toMatchObject([{ result: { verdict: 'valid' }, byRuntime: ['hash', 'createVerify'] }]);
  });
});

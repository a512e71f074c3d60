// What the release offered and stored, held against today's build. The release is built from its own commit.
import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import ts from 'typescript';
import { beforeAll, expect, test } from 'vitest';
import { newFolder, writeIn } from '../support/files.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { certify, exportPkcs12, smallPki } from '../support/pki.ts';
import { pixel } from '../support/png.ts';
import { buildRelease } from '../support/release.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { sealbench } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { authorityUnder, timestampReply } from '../support/timestamp.ts';

const VERSION_1 = 'a433941';
const REPORT = '<Report>March</Report>\n';

function exportsOf(folder) {
  const entry = path.join(folder, 'src/core/index.ts');
  const source = ts.createSourceFile(entry, readFileSync(entry, 'utf8'), ts.ScriptTarget.Latest);
  return source.statements.flatMap(({ exportClause }) => exportClause.elements.map(({ name }) => name.text));
}

/** The path of every field, however deep: `signatures.0.subject`. */
function fieldsOf(value, above = '') {
  if (typeof value !== 'object' || value === null) return [];
  return Object.entries(value).flatMap(([key, inner]) => [
    above + key,
    ...fieldsOf(inner, `${above}${key}.`),
  ]);
}

const missingFrom = (today, released) => released.filter((item) => !today.includes(item));

describeWith(['a Git checkout', 'openssl', 'Linux'], `the release ${VERSION_1}`, () => {
  const { root, ca, person } = smallPki();
  let release;
  beforeAll(() => void (release = buildRelease(VERSION_1)));

  /** Both commands, in one new home. */
  function newHome(environment = {}) {
    const home = newFolder();
    const options = { cwd: home, env: { SEALBENCH_HOME: home, PASSWORD: 'secret', ...environment } };
    const then = async (...args) => {
      const outcome = await release.sealbench(args, options);
      expect(outcome.status, outcome.stdout + outcome.stderr).toBe(0);
      return outcome;
    };
    return { home, then, now: (...args) => sealbench(args, options) };
  }
  const keyOf = (identity) => [
    '--p12',
    exportPkcs12(identity, 'secret', { chain: [ca, root] }),
    '--pin-env',
    'PASSWORD',
  ];

  test('its exports, finding codes and error codes are all still there', () => {
    const codesIn = (folder, file, pattern) => readFileSync(path.join(folder, file), 'utf8').match(pattern);
    const [findings, errors] = [/(?<=^ {2}'?)[a-z0-9-]+(?='?: ')/gm, /(?<=\| ')[^']+/g];
    const pairs = [
      [exportsOf(ROOT), exportsOf(release.folder)],
      [
        codesIn(ROOT, 'src/core/report/findings.ts', findings),
        codesIn(release.folder, 'src/core/findings.ts', findings),
      ],
      [
        codesIn(ROOT, 'src/core/base/errors.ts', errors),
        codesIn(release.folder, 'src/core/errors.ts', errors),
      ],
    ];
    for (const [today, released] of pairs) {
      expect(released.length).toBeGreaterThan(30);
      expect(missingFrom(today, released)).toEqual([]);
    }
  });

  test('its commands and flags are all still there', async () => {
    const { then, now } = newHome();
    const flagsIn = ({ stdout }) => stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm) ?? [];
    const commandsIn = ({ stdout }) =>
      (
        stdout
          .split('Commands:')[1]
          ?.split('\n\n')[0]
          .match(/(?<=^ {2})[a-z-]+/gm) ?? []
      ).filter((name) => name !== 'help');
    const commands = [[]];
    for (const words of commands) {
      const [released, today] = await Promise.all([then(...words, '--help'), now(...words, '--help')]);
      expect(missingFrom(flagsIn(today), flagsIn(released)), words.join(' ')).toEqual([]);
      expect(missingFrom(commandsIn(today), commandsIn(released)), words.join(' ')).toEqual([]);
      commands.push(...commandsIn(released).map((name) => [...words, name]));
    }
    expect(commands).toContainEqual(['repo', 'prove']);
  });

  test.each(['dcarcsf', 'png', 'veo', 'ios'])(
    'a %s that it signed is valid, with the same JSON',
    async (format) => {
      const { home, then, now } = newHome();
      const original =
        format === 'png' ? writeIn(home, 'scan.png', pixel()) : writeIn(home, 'costs.xml', REPORT);
      const trust = ['--trust', writeIn(home, 'root.pem', root.pem), '--no-revocation', '--offline'];
      await then('sign', original, ...keyOf(person), '--format', format, '--out', 'signed', ...trust);

      const [released] = (await then('verify', 'signed', ...trust, '--json')).lines;
      const [today] = (await now('verify', 'signed', ...trust, '--json')).lines;
      expect(today).toMatchObject({ format, verdict: 'valid', content: released.content });
      expect(missingFrom(fieldsOf(today), fieldsOf(released))).toEqual([]);
      const [{ output }] = (await now('extract', 'signed', '--out', 'out', ...trust, '--json')).lines;
      expect(readFileSync(path.resolve(home, output))).toEqual(readFileSync(original));
    },
  );

  test('its practice identity still signs, and vouches for what it signed', async () => {
    const { home, then, now } = newHome();
    await then('sign', writeIn(home, 'march.xml'), '--practice');
    const identity = readFileSync(path.join(home, 'practice-identity.json'));
    const [released] = (
      await release.sealbench(['verify', 'march.xml.dcarcsf', '--json'], {
        cwd: home,
        env: { SEALBENCH_HOME: home },
      })
    ).lines;

    expect((await now('sign', writeIn(home, 'april.xml'), '--practice')).status).toBe(0);
    const { lines } = await now('verify', 'march.xml.dcarcsf', 'april.xml.dcarcsf', '--json');
    const expected = {
      verdict: released.verdict,
      integrity: 'intact',
      signatures: [{ serial: released.signatures[0].serial }],
    };
    expect(lines).toMatchObject([expected, expected]);
    expect(readFileSync(path.join(home, 'practice-identity.json'))).toEqual(identity);
  });

  test('its settings and its policy still hold', async () => {
    const folder = newFolder();
    const policy = path.join(folder, 'policy.json');
    const { home, then, now } = newHome({ SEALBENCH_POLICY: policy });
    const outputFolder = newFolder();
    const settings = {
      roots: [writeIn(folder, 'root.pem', root.pem)],
      revocation: false,
      outputFolder,
      theme: 'dark',
    };
    release.evaluate(
      `import { changeSettings } from './src/core/settings/index.ts'; await changeSettings(${JSON.stringify(settings)});`,
      { SEALBENCH_HOME: home },
    );
    writeFileSync(policy, JSON.stringify({ version: 1, offline: true, bundles: [] }));
    await then('doctor');

    expect((await now('sign', writeIn(home, 'costs.xml'), ...keyOf(person))).status).toBe(0);
    const signed = path.join(outputFolder, 'costs.xml.dcarcsf');
    expect((await now('verify', signed)).status).toBe(0);
    const refused = await now('verify', signed, '--certs', settings.roots[0]);
    expect(refused).toMatchObject({ status: 2, stderr: expect.stringContaining('policy') });
  });

  test('its trust store, cache, repository, receipts and bundles open, with the servers gone', async () => {
    const { home, then, now } = newHome();
    const authority = authorityUnder(ca);
    const server = await serve({
      '/ca.crl': crlOf(ca),
      '/stamp': (query) => timestampReply(query, { signer: authority }),
    });
    const signer = certify('Test Signer', { issuer: ca, extensions: [crlAt(`${server.url}/ca.crl`)] });
    const rootList = ['--crl', writeIn(home, 'root.crl', crlOf(root))];
    await then('trust', 'add-root', writeIn(home, 'root.pem', root.pem));
    await then('trust', 'import', writeIn(home, 'ca.pem', ca.pem));
    await then('sign', writeIn(home, 'costs.xml', REPORT), ...keyOf(signer), ...rootList);
    const stamped = ['--timestamp', `${server.url}/stamp`];
    await then('repo', 'add', 'costs.xml.dcarcsf', ...rootList, ...stamped);
    await then('repo', 'recheck', '1', ...rootList, ...stamped);
    await then('repo', 'bundle', '1', '--out', 'bundle.zip');
    const asked = [
      ['trust', 'list'],
      ['repo', 'show', '1'],
      ['repo', 'check'],
    ];
    const released = [];
    for (const words of asked) released.push((await then(...words, '--json')).lines);
    server.stop();

    for (const [place, words] of asked.entries())
      expect((await now(...words, '--json')).lines).toMatchObject(released[place]);
    expect(released[1]).toMatchObject([{ timestamp: { time: expect.any(String) }, checks: [{}] }]);
    // The issuer's list is in the cache alone.
    expect((await now('verify', 'costs.xml.dcarcsf', ...rootList, '--offline')).status).toBe(0);
    expect((await now('repo', 'prove', '1', '--offline', '--json')).lines).toMatchObject([
      { asOfReceipt: { verdict: 'valid' } },
    ]);
    const elsewhere = [
      'verify',
      path.join(home, 'bundle.zip'),
      '--trust',
      path.join(home, 'root.pem'),
      '--offline',
    ];
    expect((await newHome().now(...elsewhere)).status).toBe(0);
    await now('repo', 'get', '1', '--out', 'content');
    expect(readFileSync(path.join(home, 'content'), 'utf8')).toBe(REPORT);
    expect((await now('repo', 'add', 'costs.xml.dcarcsf', ...rootList, '--offline')).status).toBe(0);
    expect((await now('repo', 'check', '--json')).lines).toMatchObject([{ sound: true }]);
  });
});

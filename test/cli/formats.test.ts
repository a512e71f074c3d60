import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, ecPerson, person, trusting } from '../support/formats.ts';
import { data, listOf, signatureOver } from '../support/ios.ts';
import { describeWith } from '../support/needs.ts';
import { pdfOf, updated, words } from '../support/pdf.ts';
import { chunk, pixel } from '../support/png.ts';
import { sealbench } from '../support/run.ts';
import { PIN, quirkyModule, softHsmWith } from '../support/softhsm.ts';

const TRUST = [
  '--offline',
  '--trust',
  ...trusting.anchors,
  ...trusting.crls.flatMap((file) => ['--crl', file]),
];

test.each([
  ['png', 'a.signed.png'],
  ['veo', 'a.png.veo'],
  ['ios', 'a.png.ios'],
])('sign --format %s needs no other flag, and extract gives the file back', async (format, name) => {
  const [cwd, out] = [newFolder(), newFolder()];
  const options = { cwd, env: { SEALBENCH_HOME: newFolder() } };
  writeIn(cwd, 'a.png', pixel());
  expect((await sealbench(['sign', 'a.png', '--format', format, '--practice'], options)).status).toBe(0);
  const { status, lines } = await sealbench(['extract', name, '--out', out, '--json'], options);
  expect([status, lines[0].format, lines[0].verdict]).toEqual([0, format, 'valid']);
  expect(readFileSync(path.join(out, 'a.png'))).toEqual(pixel());
});

test('a PDF is signed where the flags say, and a later change gives exit code 3', async () => {
  const options = { cwd: newFolder(), env: { SEALBENCH_HOME: newFolder() } };
  writeIn(options.cwd, 'a.pdf', pdfOf());
  const signWith = (...flags) =>
    sealbench(['sign', 'a.pdf', '--format', 'pdf', '--practice', '--force', ...flags], options);
  const added = async (...flags) => {
    expect((await signWith(...flags)).status).toBe(0);
    return readFileSync(path.join(options.cwd, 'a.signed.pdf'), 'latin1').slice(pdfOf().length);
  };
  expect(await added('--invisible')).toContain('/Rect [ 0 0 0 0 ]');
  expect(await added('--page', '1', '--box', '300,40,500,90.5')).toContain('/Rect [ 300 40 500 90.5 ]');
  const inField = await added('--field', 'Reviewer');
  expect(inField).toContain('/T (Reviewer)');
  expect(inField.toLowerCase()).toContain(Buffer.from('PRACTICE').toString('hex'));
  for (const flags of [
    ['--field', 'Manager', '--page', '1'],
    ['--box', '1,2,3'],
    ['--page', '2'],
  ])
    expect((await signWith(...flags)).status).toBe(2);

  const changed = updated(readFileSync(path.join(options.cwd, 'a.signed.pdf')), { 4: words('Pay 900') });
  const { status, stdout } = await sealbench(['verify', newFile('b.pdf', changed)], options);
  expect(status).toBe(3);
  expect(stdout).toMatch(/NOT SIGNED +Document 2 \(As received\)[^]*page 1 was changed/);
});

test('the flags reach the file, and the terminal says what is not signed', async () => {
  const signWith = async (...flags) =>
    (await sealbench(['sign', newFile('a'), '--practice', ...flags])).stdout;
  expect(
    await signWith(
      '--format',
      'ios',
      '--hash',
      'sha512',
      '--comment',
      'Seen',
      '--unsigned-comment',
      'Filed\x1b[2J',
    ),
  ).toMatch(
    /RSA-SHA512\n.*claimed and not proven\n[^]*\n {2}Signed +Annotation: Seen\n {2}NOT SIGNED +Annotation: Filed\\u001b\[2J\n/,
  );
  expect(await signWith('--format', 'veo', '--title', 'Costs', '--record-id', 'R-7')).toMatch(
    /Title: Costs\n[^]*record identifier: R-7\n/,
  );
});

test('a timestamp that the format cannot carry is not dropped in silence', async () => {
  const { status, stderr } = await sealbench([
    'sign',
    newFile('a'),
    '--practice',
    '--offline',
    '--timestamp',
    'http://127.0.0.1/',
  ]);
  expect([status, stderr]).toEqual([0, expect.stringContaining('only --format png')]);
});

test('extract writes every document, or the one asked for', async () => {
  const documents = [data('a.txt', 'first'), data('b.txt', 'second')];
  const file = newFile('two.ios', listOf(...documents, ...signatureOver(documents, person)));
  const run = (...flags) => sealbench(['extract', file, '--out', newFolder(), '--json', ...TRUST, ...flags]);
  expect((await run()).lines[0].outputs.map((output) => readFileSync(output, 'utf8'))).toEqual([
    'first',
    'second',
  ]);
  expect(readFileSync((await run('--document', '2')).lines[0].output, 'utf8')).toBe('second');
  expect((await run('--document', '3')).lines[0].error.message).toContain('no document of that number');
});

describeWith(['the native addon', 'SoftHSM', 'cc'], 'on a token', () => {
  async function signOn(token, format, bytes, ...flags) {
    const { module, env, calls } = quirkyModule('none');
    const args = [
      'sign',
      newFile('a', bytes),
      '--format',
      format,
      '--module',
      module,
      '--pin-env',
      'PIN',
      '--json',
      ...TRUST,
      ...flags,
    ];
    const [{ error, verdict, signatures }] = (await sealbench(args, { env: { ...token, ...env, PIN } }))
      .lines;
    return { outcome: error?.code ?? `${verdict} ${signatures[0].algorithm}`, calls: calls() };
  }

  test('an EC key signs where the format allows it, and is refused before the PIN where not', async () => {
    const token = softHsmWith({ Token: [ecPerson, ca] }, { alwaysAuthenticate: true });
    expect((await signOn(token, 'png', pixel(chunk('teSt')))).outcome).toBe('valid ECDSA-SHA256');
    expect((await signOn(token, 'ios', 'costs', '--hash', 'sha512')).outcome).toBe('valid ECDSA-SHA512');
    expect(await signOn(token, 'veo', 'costs')).toEqual({ outcome: 'key-unusable', calls: [] });
  });

  test('a large record is signed from its digest, and locked, with one login', async () => {
    expect(await signOn(softHsmWith({ Token: [person, ca] }), 'veo', Buffer.alloc(4 << 20))).toEqual({
      outcome: 'valid RSA-SHA256',
      calls: ['login', 'sign a digest', 'hash and sign'],
    });
  });
});

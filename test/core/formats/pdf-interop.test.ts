// Both directions with Poppler, pyHanko, LibreOffice and qpdf.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, expect, test } from 'vitest';
import { newFile, newFolder, writeIn } from '../../support/files.ts';
import { ca, colleague, ecPerson, person, reportOn, root, signed, verdictOn } from '../../support/formats.ts';
import { describeWith, fromConda, ROOT } from '../../support/needs.ts';
import {
  field,
  page,
  pdfOf,
  sealed,
  signature,
  signedAsManager,
  textOf,
  updated,
} from '../../support/pdf.ts';
import { certify, exportPkcs12 } from '../../support/pki.ts';
import { start, tool } from '../../support/run.ts';
import { serve } from '../../support/server.ts';
import { authorityUnder, timestampReply } from '../../support/timestamp.ts';

const BOX = { page: 1, rectangle: [300, 40, 500, 90] };
const saved = (bytes) => newFile('in.pdf', bytes);

/** The bytes that a program writes to the path which it is given. */
function made(run) {
  const out = path.join(newFolder(), 'out.pdf');
  run(out);
  return readFileSync(out);
}
const rewritten = (bytes, ...switches) =>
  made((out) => tool('qpdf', ['--warning-exit-0', ...switches, saved(bytes), out]));

async function timestampAuthority() {
  const signer = authorityUnder(root, { key: colleague.key });
  const { url } = await serve({
    '/': (query, response) => {
      response.setHeader('Content-Type', 'application/timestamp-reply');
      return timestampReply(query, { signer });
    },
  });
  return url;
}

/** In a field, in a box, and invisibly. The first has a timestamp and evidence. */
async function signedThrice(original) {
  const stamping = { timestampAuthority: await timestampAuthority(), offline: false };
  const first = await signed(original, 'pdf', { place: { field: 'Manager' }, ...stamping });
  const second = await signed(first, 'pdf', {
    by: colleague,
    place: BOX,
    hash: 'sha512',
    comment: 'Approved',
  });
  return signed(second, 'pdf', { by: ecPerson });
}

describeWith(
  ['openssl', 'qpdf', 'pdfsig', 'certutil', 'soffice'],
  'PDFs and Poppler, qpdf and LibreOffice',
  () => {
    let keys;
    beforeAll(() => {
      keys = `sql:${newFolder()}`;
      tool('certutil', ['-N', '-d', keys, '--empty-password']);
      tool('certutil', ['-A', '-d', keys, '-n', 'root', '-t', 'CT,C,C', '-i', newFile('root', root.der)]);
      const key = exportPkcs12(person, 'password', { chain: [ca], switches: ['-name', 'signer'] });
      tool('pk12util', ['-d', keys, '-i', key, '-W', 'password']);
    });
    const expectAccepted = (bytes, count) => {
      expect(tool('qpdf', ['--check', saved(bytes)])).toContain('No syntax or stream encoding errors');
      const listing = tool('pdfsig', ['-nssdir', keys, '-nocert', saved(bytes)]);
      expect(listing.match(/Signature is Valid/g), listing).toHaveLength(count);
    };

    test.each([
      ['a plain table', []],
      ['object streams, linearized', ['--linearize', '--object-streams=generate']],
    ])('pdfsig and qpdf accept what Sealbench adds to %s', async (_, switches) => {
      const bytes = await signedThrice(rewritten(pdfOf(), ...switches));
      expect(await verdictOn(bytes)).toBe('valid');
      expectAccepted(bytes, 3);
    });

    test('Poppler shows the name and the time, upright on a turned page', async () => {
      const by = certify('Zoë Dvořák 王', { issuer: ca, key: colleague.key });
      const turned = pdfOf({ 3: page('', '/Rotate 90') });
      const bytes = await signed(turned, 'pdf', { by, place: { page: 1, rectangle: [300, 300, 350, 500] } });
      const shown = tool('pdftotext', ['-bbox', saved(bytes), '-']);
      const found = Array.from(shown.matchAll(/xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</g));
      expect(found.map((word) => word[5]).join(' ')).toMatch(
        /Digitally signed by Zoë Dvorák \? 20[\d-]+ [\d:]+ UTC/,
      );
      const [left, top, right, bottom] = found
        .find((word) => word[5] === 'Digitally')
        .slice(1, 5)
        .map(Number);
      expect([left > 300, right < 500, top > 300, bottom < 350, right - left > bottom - top]).not.toContain(
        false,
      );
    });

    test('Sealbench accepts what pdfsig adds, before and after its own', async () => {
      const byPdfsig = (bytes) =>
        made((out) =>
          tool('pdfsig', ['-nssdir', keys, '-add-signature', '-nick', 'signer', saved(bytes), out]),
        );
      const bytes = byPdfsig(await signed(byPdfsig(rewritten(pdfOf())), 'pdf', { by: colleague }));
      expect(await reportOn(bytes)).toMatchObject({ verdict: 'valid', signatures: { length: 3 } });
    });

    test("Sealbench accepts LibreOffice's signature, and signs after it", async () => {
      const folder = newFolder();
      const settings = {
        SignPDF: { type: 'boolean', value: 'true' },
        SignCertificateSubjectName: { type: 'string', value: 'CN=Test Signer,O="Test PKI, Inc.",C=US' },
        UseTaggedPDF: { type: 'boolean', value: 'true' },
      };
      const profile = `-env:UserInstallation=${pathToFileURL(path.join(folder, 'profile'))}`;
      tool(
        'soffice',
        [
          profile,
          '--headless',
          '--convert-to',
          `pdf:writer_pdf_Export:${JSON.stringify(settings)}`,
          writeIn(folder, 'a.txt', 'Costs'),
        ],
        { cwd: folder, env: { ...process.env, MOZILLA_CERTIFICATE_FOLDER: keys } },
      );
      const bytes = readFileSync(path.join(folder, 'a.pdf'));
      expect(await verdictOn(bytes)).toBe('valid');
      const twice = await signed(bytes, 'pdf', { by: colleague, place: BOX });
      expect(await verdictOn(twice)).toBe('valid');
      expectAccepted(twice, 2);
    });

    test('a signature inside a linearized file is read, as Acrobat saves the first one', async () => {
      const prepared = pdfOf({
        8: field('Manager', '/V 10 0 R'),
        10: signature().replace(/\[ +\]/, `[${'1111111111 '.repeat(5)}]`),
      });
      const text = textOf(rewritten(prepared, '--linearize', '--object-streams=generate'));
      const blanked = text.replace(/\/ByteRange \[[1 ]+\]/, (range) =>
        `/ByteRange [${' '.repeat(50)}]`.padEnd(range.length),
      );
      const bytes = sealed(Buffer.from(blanked, 'latin1'));
      expect(await verdictOn(bytes)).toBe('valid');
      expect(await verdictOn(await signed(bytes, 'pdf', { place: { field: 'Reviewer' } }))).toBe('valid');
    });

    test('a signed file that is saved anew is invalid', async () => {
      expect(await verdictOn(rewritten(signedAsManager()))).toBe('invalid byte-range-wrong');
    });

    test('a file that needs a password cannot be confirmed, and one that only forbids changes is still unsigned', async () => {
      const encrypted = (bytes, password, ...how) =>
        rewritten(bytes, '--encrypt', password, 'owner', ...how, '--');
      for (const how of [['256'], ['128', '--use-aes=y']]) {
        expect(await verdictOn(encrypted(pdfOf(), 'secret', ...how))).toBe(
          'indeterminate signature-unchecked',
        );
        expect(await verdictOn(encrypted(pdfOf(), '', ...how))).toBe('unsigned no-signature');
      }
      expect((await reportOn(encrypted(signedAsManager(), 'secret', '256'))).summary).toContain('password');
    });
  },
);

describeWith(['openssl', 'conda-forge pyhanko'], 'PDFs and pyHanko', () => {
  async function pyhanko(...words) {
    const ended = await start(fromConda('pyhanko', 'bin/python'), [
      path.join(ROOT, 'test/support/use-pyhanko.py'),
      ...words,
    ]).ended;
    expect(ended.status, ended.stderr).toBe(0);
    return ended.lines;
  }
  async function byPyhanko(bytes, ...how) {
    const out = path.join(newFolder(), 'out.pdf');
    await pyhanko('sign', saved(bytes), out, exportPkcs12(person, 'password', { chain: [ca] }), ...how);
    return readFileSync(out);
  }
  const check = (bytes) => pyhanko('check', saved(bytes), newFile('root.pem', root.pem));

  test.each(['plain', 'stream'])('pyHanko accepts what Sealbench adds to a %s table', async (table) => {
    expect(await check(await signedThrice(pdfOf({}, { table })))).toEqual([
      { accepted: true, changes: 'FORM_FILLING', stamped: true },
      { accepted: true, changes: 'FORM_FILLING', stamped: false },
      { accepted: true, changes: 'NONE', stamped: false },
    ]);
  });

  test("Sealbench accepts pyHanko's signatures and document timestamps, before and after its own", async () => {
    const ours = await signed(await byPyhanko(pdfOf(), 'Manager'), 'pdf', { by: colleague });
    const bytes = await byPyhanko(ours, 'New', 'stamp-with', await timestampAuthority());
    expect(await reportOn(bytes)).toMatchObject({
      verdict: 'valid',
      signatures: Array(3).fill({ timestampAuthority: 'Test TSA' }),
    });
  });

  test("Sealbench keeps to pyHanko's certification, and holds others to it", async () => {
    const certified = await byPyhanko(pdfOf(), 'Manager', 'certify');
    const bytes = await signed(certified, 'pdf', { place: { field: 'Reviewer' } });
    expect(await check(bytes)).toMatchObject([{ accepted: true }, { accepted: true }]);
    expect(await verdictOn(bytes)).toBe('valid');
    expect(await verdictOn(updated(bytes, { 4: null }))).toMatch(/^invalid change-forbidden/);
  });
});

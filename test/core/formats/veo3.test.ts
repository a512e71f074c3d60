import { generateKeyPairSync, randomBytes, sign as signBytes } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { extract, sign, verify } from '../../../src/core/index.ts';
import { unzip } from '../../support/dcarc.ts';
import { childrenOf, sequence } from '../../support/der.ts';
import { newFile, newFolder, writeIn } from '../../support/files.ts';
import {
  ca,
  colleague,
  ecPerson,
  person,
  replaced,
  reportOn,
  root,
  signed,
  stranger,
  trusting,
  verdictOn,
} from '../../support/formats.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, signerOf } from '../../support/pki.ts';
import { tool } from '../../support/run.ts';
import { zip } from '../../support/zip.ts';

const CONTENT = 'content/Café.txt';
const once = await signed('Minutes', 'veo3', { name: 'Café.txt', metadata: { title: 'A <b> & "c"' } });
const twice = await signed(once, 'veo3', { by: colleague });

const filesOf = async (bytes) =>
  Object.fromEntries(
    Object.entries(await unzip(newFile('a', bytes))).map(([name, data]) => [
      name.replace(/^.*?\//, ''),
      data,
    ]),
  );
const files = await filesOf(twice);
const entriesOf = (changes = {}) =>
  Object.entries({ ...files, ...changes }).flatMap(([name, data]) =>
    data === null ? [] : { name: `a.veo/${name}`, data },
  );
const edited = (name, from, to) => ({ [name]: replaced(files[name], from, to) });
const without = (pattern) =>
  Object.fromEntries(Object.keys(files).flatMap((name) => (pattern.test(name) ? [[name, null]] : [])));

describe('signing', () => {
  test('makes NAME.veo.zip with one folder of that name, which gives the file back', async () => {
    const bytes = Buffer.concat([randomBytes(1 << 20), Buffer.alloc(3 << 20, 'cost ')]);
    const first = await sign(newFile('a.bin', bytes), signerOf(person, [ca]), {
      ...trusting,
      format: 'veo3',
    });
    const { file, verdict } = await sign(first.file, signerOf(ecPerson, [ca]), {
      ...trusting,
      format: 'veo3',
    });
    expect([path.basename(first.file), path.basename(file), verdict]).toEqual([
      'a.bin.veo.zip',
      'a.bin.signed.veo.zip',
      'valid',
    ]);
    expect(Object.keys(await unzip(file)).filter((name) => !name.startsWith('a.bin.signed.veo/'))).toEqual(
      [],
    );
    const { output } = await extract(file, { ...trusting, out: newFolder() });
    expect([path.basename(output), readFileSync(output).equals(bytes)]).toEqual(['a.bin', true]);
  });

  test('an empty file can be signed', async () => {
    expect(await verdictOn(await signed('', 'veo3'))).toBe('valid');
  });

  test('a second signer signs content and history beside the first, or in their place', async () => {
    const { signatures, documents, details } = await reportOn(twice);
    expect(signatures.map(({ role }) => role.split(' ').at(-1))).toEqual([
      'content',
      'content',
      'history',
      'history',
    ]);
    expect(documents).toMatchObject([{ name: 'Café.txt', label: CONTENT, signedBy: [0, 1] }]);
    expect(details).toContainEqual({ label: 'Title', value: 'A <b> & "c"', signedBy: [0, 1] });
    expect(details.at(-1)).toMatchObject({ label: 'History: Created', signedBy: [2, 3] });
    const alone = await reportOn(await signed(twice, 'veo3', { by: ecPerson, resign: 'replace' }));
    expect(alone.signatures.map(({ name }) => name)).toEqual(['Curve Signer', 'Curve Signer']);
  });

  test.each([
    [{ [CONTENT]: 'Other' }, 'parallel'],
    [{ [CONTENT]: 'Other' }, 'replace'],
    [{ 'extra.txt': 'More' }, 'parallel'],
  ])('an object with %o is not signed again (%s)', async (changes, resign) => {
    await expect(signed(zip(entriesOf(changes)), 'veo3', { resign })).rejects.toMatchObject({
      code: 'file-failed',
    });
  });
});

describe('checking', () => {
  test.each([
    ['a changed content file', { [CONTENT]: 'Minutez' }, 'invalid content-changed'],
    ['a missing content file', { [CONTENT]: null }, 'invalid entry-missing'],
    ['changed metadata', edited('VEOContent.xml', 'Record', 'Recorb'), 'invalid content-changed'],
    ['changed history', edited('VEOHistory.xml', '\n', '\r\n'), 'invalid content-changed'],
    [
      'a false second signature',
      { 'VEOHistorySignature2.xml': files['VEOContentSignature2.xml'] },
      'invalid content-changed',
    ],
    [
      'a false signature after a gap',
      { 'VEOContentSignature9.xml': files['VEOHistorySignature1.xml'] },
      'invalid content-changed',
    ],
    ['no signature over the history', without(/HistorySignature/), 'invalid entry-missing'],
    ['no signature over the content', without(/ContentSignature/), 'invalid entry-missing'],
    ['no signature', without(/Signature/), 'unsigned no-signature'],
    ['no read-me', without(/Readme/), 'invalid entry-missing'],
    [
      'a document in place of the read-me',
      { 'VEOReadme.txt': 'x'.repeat(1e5) },
      'indeterminate content-not-covered',
    ],
    ['a file that nothing signs', { 'content/more.txt': '' }, 'indeterminate content-not-covered'],
    ['a twin in another case', { 'content/CAFÉ.txt': 'Other' }, 'indeterminate content-not-covered'],
    ['a twin with a backslash', { 'content\\Café.txt': 'Other' }, 'invalid entry-duplicate'],
    ['a twin with a dot', { 'content/./Café.txt': 'Other' }, 'invalid entry-duplicate'],
    ['a twin with two slashes', { 'content//Café.txt': 'Other' }, 'invalid entry-duplicate'],
    ['a path that leads out', { '../x': '' }, 'invalid name-forbidden'],
    ['data in a folder entry', { 'content/': 'hidden' }, 'indeterminate content-not-covered'],
    ['MD5', edited('VEOContentSignature1.xml', 'SHA256with', 'MD5with'), 'invalid algorithm-not-allowed'],
    ['a DOCTYPE', edited('VEOContentSignature1.xml', '?>', '?><!DOCTYPE a>'), 'invalid xml-doctype'],
    [
      'two values in one signature',
      edited('VEOContentSignature1.xml', /<vers:Signature>.*/, '$&$&'),
      'invalid veo-structure',
    ],
  ])('%s', async (_, changes, expected) => {
    expect(await verdictOn(zip(entriesOf(changes)))).toContain(expected);
  });

  test.each([
    ['the root first', [root, ca, person]],
    ['the signer in the middle', [ca, person, root]],
    ['a certificate twice', [person, ca, person]],
  ])('reads a chain with %s', async (_, chain) => {
    const xml = chain.map(({ der }) => `<vers:Certificate>${der.toString('base64')}</vers:Certificate>`);
    const changes = edited(
      'VEOContentSignature1.xml',
      /<vers:Certificate>[^]*<\/vers:Certificate>/,
      xml.join(''),
    );
    expect(await verdictOn(zip(entriesOf(changes)))).toBe('valid');
  });

  test('a DSA key counts only with parameters of its own', async () => {
    const { privateKey: key, publicKey } = generateKeyPairSync('dsa', {
      modulusLength: 1024,
      divisorLength: 160,
    });
    const [algorithm, bits] = childrenOf(publicKey.export({ format: 'der', type: 'spki' }));
    const bare = sequence(sequence(childrenOf(algorithm)[0]), bits);
    const reportWith = (...chain) => {
      const value = signBytes('sha256', files['VEOContent.xml'], key).toString('base64');
      const xml = chain.map(({ der }) => `<vers:Certificate>${der.toString('base64')}</vers:Certificate>`);
      const block = String(files['VEOContentSignature1.xml'])
        .replace('withRSA', 'withDSA')
        .replace(/(?<=<vers:Signature>)[^<]*/, value)
        .replace(/<vers:Certificate>[^]*<\/vers:Certificate>/, xml.join(''));
      return reportOn(zip(entriesOf({ 'VEOContentSignature1.xml': block })));
    };
    expect((await reportWith(certify('Whole', { issuer: ca, key }), ca)).integrity).toBe('intact');
    const chosen = certify('Chosen by anyone', { issuer: ca, key });
    const report = await reportWith(certify('Bare', { issuer: ca, key, publicKey: bare }), chosen, ca);
    expect(report.verdict).toBe('invalid');
  });

  test('every signer counts', async () => {
    expect(await verdictOn(await signed(once, 'veo3', { by: stranger }))).toMatch(/^indeterminate/);
  });

  test('a download that was cut short is invalid', async () => {
    expect(await verdictOn(once.subarray(0, 900))).toBe('invalid zip-damaged');
  });

  test.each([
    ["Java's data descriptors", (entry) => ({ ...entry, descriptor: 'signed' })],
    ['backslashes', (entry) => ({ ...entry, name: entry.name.replaceAll('/', '\\') })],
    ["tar's leading dot", (entry) => ({ ...entry, name: `./${entry.name}` })],
    ["macOS's split accents", (entry) => ({ ...entry, name: entry.name.normalize('NFD') })],
    [
      "Windows' old code page",
      (entry) => ({ ...entry, name: Buffer.from(entry.name.replace('é', '\x82'), 'latin1') }),
    ],
  ])('reads a ZIP file with folder entries and %s', async (_, rewrite) => {
    const folders = [
      { name: 'a.veo/', data: '', method: 0, attributes: 0x10 },
      { name: 'a.veo/content/', data: '' },
    ];
    expect(await verdictOn(zip([...folders, ...entriesOf()].map(rewrite)))).toBe('valid');
  });

  test('what macOS adds is named as such, and is not extracted', async () => {
    const bytes = zip([...entriesOf(), { name: '__MACOSX/a.veo/._VEOContent.xml', data: 'x' }]);
    const { report, output, outputs } = await extract(newFile('a', bytes), { ...trusting, out: newFolder() });
    expect([report.verdict, path.basename(output), outputs]).toEqual([
      'indeterminate',
      'Café.txt',
      undefined,
    ]);
    expect(report.findings[0].message).toContain('macOS');
  });
});

describeWith(['../shared'], "objects from the archive's own tool", () => {
  const data = path.join(SHARED, 'data/veo3');
  const options = { anchors: [path.join(data, 'root.pem')], revocation: false, offline: true };

  test.each([
    ['one-signer', 2],
    ['two-signers', 4],
  ])('%s is valid', async (name, count) => {
    const { format, verdict, signatures } = await verify(path.join(data, `${name}.veo.zip`), options);
    expect([format, verdict, signatures.length]).toEqual(['veo3', 'valid', count]);
  });

  test('each document is extracted', async () => {
    const { outputs } = await extract(path.join(data, 'two-signers.veo.zip'), {
      ...options,
      out: newFolder(),
    });
    expect(outputs.map((file) => `${path.basename(file)} ${readFileSync(file).length}`)).toEqual([
      'minutes.txt 25',
      'costs.csv 22',
    ]);
  });
});

describeWith(['../shared', 'xmllint'], "the archive's schemas", () => {
  test.each([
    ['VEOContent.xml', 'content'],
    ['VEOHistory.xml', 'history'],
    ['VEOContentSignature1.xml', 'signature'],
    ['VEOHistorySignature2.xml', 'signature'],
  ])('%s fits', (name, schema) => {
    const xsd = path.join(SHARED, `data/veo3/vers3-${schema}.xsd`);
    expect(() =>
      tool('xmllint', ['--noout', '--nonet', '--schema', xsd, writeIn(newFolder(), name, files[name])]),
    ).not.toThrow();
  });
});

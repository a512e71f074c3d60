import { readFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, test } from 'vitest';
import { verify, verifyAll } from '../../src/core/index.ts';
import { CONTENT, codesOf, entriesOf, signatureXml } from '../support/dcarc.ts';
import { collect, newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, person, signed, trusting } from '../support/formats.ts';
import { describeWith } from '../support/needs.ts';
import { tool } from '../support/run.ts';
import { zip } from '../support/zip.ts';

const PAGE = '<!DOCTYPE html>\r\n<html><head><title>Sign in</title></head><body></body></html>\r\n';
const signature = signatureXml(person, { certificates: [person, ca] });
const GOOD = zip(entriesOf(signature));
const joined = (...parts) => Buffer.concat(parts.map((part) => Buffer.from(part)));
const reportOn = (name, bytes) => verify(newFile(name, bytes), trusting);

describe('a file that went wrong on its way', () => {
  const workbook = zip([{ name: 'sheet', data: 'figures' }]);
  const withWorkbook = zip(entriesOf(signature, { content: { data: workbook, method: 0 } }));

  test.each([
    ['nothing', '', /is empty/],
    ['a page', PAGE, /is a web page/],
    ['a page with a mark and a comment', `\ufeff\r\n<!-- gateway -->${PAGE}`, /is a web page/],
    ['a page in UTF-16', Buffer.from(`\ufeff${PAGE}`, 'utf16le'), /is a web page/],
    ['XHTML', '<?xml version="1.0"?>\n<HTML xmlns="x">', /is a web page/],
    ['a page after its end', joined(GOOD, '\r\n', PAGE), /web page was appended/],
    ['a long page after its end', joined(GOOD, PAGE.repeat(2000)), /web page was appended/],
    [
      'a page after a ZIP64 end',
      joined(zip(entriesOf(signature), { zip64: true }), PAGE),
      /web page was appended/,
    ],
    ['padding after its end', joined(GOOD, Buffer.alloc(100)), /data was appended/],
    ['two bytes', GOOD.subarray(0, 2), /download stopped/],
    ['half', GOOD.subarray(0, GOOD.length / 2), /download stopped/],
    ['all but a byte', GOOD.subarray(0, -1), /download stopped/],
    ['a part that holds a whole workbook', withWorkbook.subarray(0, 400), /download stopped/],
  ])('is %s', async (_title, bytes, cause) => {
    const report = await reportOn('a.dcarcsf', bytes);
    expect([report.verdict, codesOf(report, 'error')]).toEqual(['invalid', ['zip-damaged']]);
    for (const text of [report.summary, report.findings[0].message]) expect(text).toMatch(cause);
  });

  test('is told in other formats too, and the verdict stays', async () => {
    expect(await reportOn('a.veo', PAGE)).toMatchObject({
      verdict: 'invalid',
      summary: expect.stringMatching(/is a web page/),
    });
    expect((await reportOn('a.ios', joined(await signed('text', 'ios'), PAGE))).summary).toMatch(/appended/);
    expect(await reportOn('delivery.zip', PAGE)).toMatchObject({
      verdict: 'unsigned',
      summary: expect.stringMatching(/is a web page/),
    });
  });

  test('is not guessed at', async () => {
    expect((await reportOn('a.dcarcsf', CONTENT)).findings[0].message).toMatch(/something else/);
    expect((await reportOn('a.html', PAGE)).summary).toBe('This file is not signed.');
  });
});

async function isNoticed(bytes) {
  const report = await reportOn('a.bin', bytes);
  expect(report.verdict).toBe('unsigned');
  return codesOf(report, 'warning').includes('signature-not-checked');
}

describe('an Office signature is noticed', () => {
  const office = (name) => zip(['[Content_Types].xml', name].map((part) => ({ name: part, data: '<a/>' })));
  const compound = (offset) =>
    joined(
      Buffer.from('d0cf11e0a1b11ae1', 'hex'),
      Buffer.alloc(offset - 8),
      Buffer.from('_xmlsignatures\0', 'utf16le'),
    );

  test.each([
    ['in a workbook', office('_xmlsignatures/sig1.xml'), true],
    ['on its macros', office('xl/vbaProjectSignature.bin'), true],
    ['in OpenDocument', office('META-INF/documentsignatures.xml'), true],
    ['in a binary file', compound(640), true],
    ['not in its text', compound(650), false],
    ['not where it was removed', office('_xmlsignatures/origin.sigs'), false],
  ])('%s', async (_title, bytes, expected) => {
    expect(await isNoticed(bytes)).toBe(expected);
  });
});

describeWith(['openssl'], 'a CMS signature is noticed', () => {
  const folder = newFolder();
  const [key, content, out] = [
    writeIn(folder, 'key', person.keyPem + person.pem),
    writeIn(folder, 'a'),
    path.join(folder, 'out'),
  ];
  const sign = 'cms -sign -signer KEY -in CONTENT';

  test.each([
    [`${sign} -outform DER`, true],
    [`${sign} -outform DER -nodetach -stream`, true],
    [`${sign} -outform PEM`, true],
    [sign, true],
    [`${sign} -nodetach`, true],
    ['crl2pkcs7 -nocrl -certfile KEY -outform DER', false],
    ['crl2pkcs7 -nocrl -certfile KEY', false],
  ])('openssl %s: %s', async (command, expected) => {
    tool('openssl', [
      ...command.split(' ').map((word) => ({ KEY: key, CONTENT: content })[word] ?? word),
      '-out',
      out,
    ]);
    expect(await isNoticed(readFileSync(out))).toBe(expected);
  });
});

describe('an original beside its signed file', () => {
  test.each([
    ['the same', CONTENT, []],
    ['longer', `${CONTENT} `, ['original-differs']],
    ['edited to the same length', CONTENT.replace('1200', '1300'), ['original-differs']],
    ['absent', undefined, []],
  ])('is %s', async (_title, original, codes) => {
    const file = newFile('a.xml.DCARCSF', GOOD);
    if (original) writeIn(path.dirname(file), 'a.xml', original);
    const [outcome] = await collect(verifyAll([file], trusting));
    for (const report of [outcome.report, await verify(file, trusting)])
      expect([report.verdict, codesOf(report, 'warning').filter((code) => code !== 'not-approved')]).toEqual([
        'valid',
        codes,
      ]);
  });

  test('is not a folder of that name', async () => {
    const file = newFile('May.dcarcsf', GOOD);
    writeIn(path.dirname(file), 'May/a.xml');
    expect(codesOf(await verify(file, trusting), 'warning')).not.toContain('original-differs');
  });
});

import { writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { memorySource } from '../../src/documents/common/source.ts';
import { indent } from '../../src/documents/text/layout.ts';
import { BLOCK_SIZE, TextPager } from '../../src/documents/text/pager.ts';
import { preview } from '../support/preview.ts';

const SEEDED = { seed: 4, numRuns: 60 };
const ENCODERS = {
  'UTF-8': (text) => Buffer.from(text),
  'UTF-16LE': (text) => Buffer.from(text, 'utf16le'),
  'UTF-16BE': (text) => Buffer.from(text, 'utf16le').swap16(),
};

describe('encodings', () => {
  test.each(
    Object.keys(ENCODERS).flatMap((name) => [
      [name, ''],
      [name, '\ufeff'],
    ]),
  )('%s, with the mark %j', async (name, mark) => {
    const shown = await preview('a.txt', ENCODERS[name](`${mark}Ω coût € 😀 工程\r\nnext line`));
    expect([shown.encoding, await shown.text()]).toEqual([name, 'Ω coût € 😀 工程\nnext line']);
  });

  test('Windows-1252 is not Latin-1', async () => {
    const shown = await preview('a.txt', Buffer.from('\x80 \x93co\xfbt\x94 caf\xe9', 'latin1'));
    expect([shown.encoding, await shown.text()]).toEqual(['Windows-1252', '€ “coût” café']);
  });

  test.each([
    ['Windows-1252', 'latin1'],
    ['UTF-8', 'utf8'],
  ])('%s, where the first sign of it comes after 5 MB', async (encoding, label) => {
    const shown = await preview('a.txt', Buffer.from(`${'plain line\n'.repeat(500_000)}café`, label));
    const last = await shown.block(shown.views[0].blocks - 1);
    expect([last.encoding, last.body.slice(-4)]).toEqual([encoding, 'café']);
  });

  test('one stray byte does not garble UTF-8', async () => {
    const shown = await preview('a.txt', Buffer.concat([Buffer.from('été à Noël '), Buffer.of(0xff)]));
    expect(await shown.text()).toBe('été à Noël \ufffd');
  });

  test('XML is read in the code page that it declares, but not in a UTF-16 that it is not', async () => {
    const declared = (name) => `<?xml version="1.0" encoding="${name}"?>`;
    expect(
      await (
        await preview('a.xml', Buffer.from(`${declared('windows-1251')}<a>\xc4\xe0</a>`, 'latin1'))
      ).text(),
    ).toContain('Да');
    expect(await (await preview('a.xml', `${declared('utf-16')}<a>é</a>`)).text()).toContain('é');
  });
});

describe('blocks', () => {
  const piece = fc.constantFrom('a', 'é', '€', '😀', '\r\n', '\n', '\r', '><', '},', ' ');
  const stretch = fc.tuple(
    fc.array(piece, { minLength: 1, maxLength: 3 }),
    fc.integer({ min: 1, max: 9000 }),
  );

  test('join to the whole text, whatever the encoding and wherever they are cut', () =>
    fc.assert(
      fc.asyncProperty(
        fc.array(stretch, { minLength: 1, maxLength: 6 }),
        fc.constantFrom(...Object.keys(ENCODERS)),
        async (stretches, name) => {
          const text = stretches.map(([pieces, times]) => pieces.join('').repeat(times)).join('');
          const pager = new TextPager(memorySource(ENCODERS[name](text)), { name, start: 0 });
          let joined = '';
          for (let index = 0; index < pager.blocks; index++) joined += (await pager.block(index)).body;
          expect(joined).toBe(text.replace(/\r\n?/g, '\n'));
        },
      ),
      SEEDED,
    ));

  test('the end of a terabyte is found without reading the rest', async () => {
    const size = 2 ** 40;
    let read = 0;
    const source = { size, read: async (_, length) => ((read += length), Buffer.alloc(length, '<a/>')) };
    const pager = new TextPager(source, { start: 0 });
    expect((await pager.block(pager.blocks - 1)).body).toContain('<a/>');
    expect(read).toBeLessThan(3 * BLOCK_SIZE);
  });

  test('are refused once the file has changed, even those read before', async () => {
    const shown = await preview('a.txt', 'one');
    await shown.block(0);
    writeFileSync(shown.path, 'other');
    await expect(shown.block(0)).rejects.toMatchObject({ code: 'file-changed' });
  });
});

describe('layout', () => {
  test('of JSON is that of JSON.stringify', () =>
    fc.assert(
      fc.property(fc.jsonValue({ maxDepth: 4 }), (value) => {
        expect(indent(JSON.stringify(value), 'json')).toBe(JSON.stringify(value, null, 2));
      }),
      { ...SEEDED, numRuns: 300 },
    ));

  test('changes nothing but white space, even in what is malformed', () =>
    fc.assert(
      fc.property(
        fc.array(fc.constantFrom(...'<>/"\'{}[]:,\\a ', '<!--', '-->', '<![CDATA[', ']]>', '<?', '?>'), {
          size: 'medium',
        }),
        fc.constantFrom('xml', 'json'),
        (pieces, syntax) => {
          const text = pieces.join('');
          expect(indent(text, syntax).replace(/\s/g, '')).toBe(text.replace(/\s/g, ''));
        },
      ),
      { ...SEEDED, numRuns: 500 },
    ));

  test('of XML leaves values, attributes and sections whole', async () => {
    const shown = await preview('a.xml', '<r><a b="><">1 </a><c/><d><![CDATA[<x><y>]]></d><e> </e></r>');
    expect(await shown.text(true)).toBe(
      '<r>\n  <a b="><">1 </a>\n  <c/>\n  <d><![CDATA[<x><y>]]></d>\n  <e> </e>\n</r>',
    );
  });

  test('is given up where it would swell the file', () => {
    expect(indent('['.repeat(100_000), 'json')).toBeUndefined();
  });
});

import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { LIMITS } from '../../src/documents/common/limits.ts';
import { csvTable } from '../../src/documents/tables/csv.ts';
import { jsonTable } from '../../src/documents/tables/json.ts';
import { xlsx } from '../support/documents.ts';
import { preview } from '../support/preview.ts';

const SEEDED = { seed: 4, numRuns: 200 };

describe('CSV', () => {
  test.each([
    [
      'commas and quotes',
      'a,b\r\n"1,5","say ""x""\r\nagain"\r\n',
      [
        ['a', 'b'],
        ['1,5', 'say "x"\nagain'],
      ],
    ],
    [
      'semicolons and decimal commas',
      '1,5;2,5\n3,5;4,5',
      [
        ['1,5', '2,5'],
        ['3,5', '4,5'],
      ],
    ],
    [
      'tabs',
      'a\tb, c\r1\t2, 3\r',
      [
        ['a', 'b, c'],
        ['1', '2, 3'],
      ],
    ],
    ['a sep= line', '\ufeffsep=|\r\na|b,c\r\n', [['a', 'b,c']]],
    [
      'a title and an empty row',
      'Title\n\na,b\n1,2\n',
      [
        ['Title', ''],
        ['', ''],
        ['a', 'b'],
        ['1', '2'],
      ],
    ],
  ])('with %s', async (_, content, values) => {
    expect(await (await preview('data.bin', content)).values()).toEqual(values);
  });

  test.each([
    ['Text', 'The work is late, and it costs more.\nWe will recover, if the parts come soon.\n'],
    ['Text', '[Settings]\nname=value\n'],
    ['Primavera XER', 'ERMHDR\t19.12\n%T\tTASK\n%F\ttask_id\n%R\t1\n'],
  ])('%s is no table', async (type, content) => {
    expect(await preview('a.csv', content)).toMatchObject({ type, kinds: ['text'] });
  });

  test('gives back any fields', () => {
    const field = fc.string({ unit: fc.constantFrom(...'a1 ",;\t\né') });
    const rows = fc.array(fc.tuple(field, field, field), { minLength: 1 });
    fc.assert(
      fc.property(rows, fc.constantFrom(',', ';', '\t'), (values, delimiter) => {
        const lines = values.map((row) =>
          row.map((value) => `"${value.replaceAll('"', '""')}"`).join(delimiter),
        );
        expect(csvTable(lines.join('\r\n'), { delimiter }).rows.map(({ cells }) => cells)).toEqual(values);
      }),
      SEEDED,
    );
  });

  test('says where rows or columns are left out', async () => {
    const line = `${','.repeat(LIMITS.tableColumns)}x\n`;
    const { partial, rows } = await (await preview('a.csv', line.repeat(5000))).table();
    expect(rows).toBe(3906);
    expect(partial).toMatch(/first 512 columns.*first 3,906 rows/);
  });
});

describe('JSON', () => {
  test('flat records are a table, with numbers as they are spelled', async () => {
    const shown = await preview(
      'a.json',
      '[{"ID":"1.1","V":1.10},{"V":12345678901234567890,"__proto__":null}]',
    );
    expect((await shown.table()).columns.map(({ name }) => name)).toEqual(['ID', 'V', '__proto__']);
    expect(await shown.values()).toEqual([
      ['1.1', '1.10', ''],
      ['', '12345678901234567890', 'null'],
    ]);
  });

  test.each([
    '[{"a":1,"a":2}]',
    '[{"a":{"b":1}}]',
    '[{"a":1},2]',
    '[{"a":1}] {"b":2}',
    '[{"a":1},{"a"',
    '[{"a":1 "b":2}]',
  ])('%s is not', (text) => {
    expect(jsonTable(text)).toBeUndefined();
  });

  test('the start of a long file gives its whole records only', () => {
    const text = JSON.stringify([{ a: 'x' }, { a: 12345 }, { a: 'y"z' }]);
    for (let length = text.indexOf('}') + 1; length < text.length; length++) {
      const start = text.slice(0, length);
      const { rows, partial } = jsonTable(start, 'Cut.').outline;
      expect([rows, partial]).toEqual([start.split('}').length - 1, 'Cut.']);
    }
  });
});

describe('Excel', () => {
  const sheet = (cells, options) => preview('a.xlsx', xlsx(`<row>${cells}</row>`, options));

  test.each([
    [0, 0.1 + 0.2, '0.3'],
    [14, 46356, '11/30/2026'],
    [10, 0.12345, '12.35%'],
    [44, -1234.5, '$(1,234.50)'],
    ['[h]:mm', 1.5, '36:00'],
    ['#,##0,"K"', 1250000, '1,250K'],
    ['"unclosed', 7, '7'],
  ])('format %s shows %s as %s', async (format, value, body) => {
    expect(await (await sheet(`<c s="1"><v>${value}</v></c>`, { formats: [format] })).values()).toEqual([
      [body],
    ]);
  });

  test('dates count from 1904 where the workbook says so', async () => {
    const shown = await sheet('<c s="1"><v>0</v></c>', { formats: [14], properties: 'date1904="true"' });
    expect(await shown.values()).toEqual([['1/1/1904']]);
  });

  test('every type of cell', async () => {
    const shown = await sheet(
      '<c t="s"><v>0</v></c><c t="inlineStr"><is><t>in_x000A_line</t></is></c><c t="str"><f>A1</f><v>kept</v></c>' +
        '<c t="b"><v>1</v></c><c t="e"><v>#N/A</v></c><c t="d" s="1"><v>2026-11-30T00:00:00Z</v></c><c r="H1"><f>1+1</f></c>',
      { formats: [14], strings: '<si><r><t>ri</t></r><r><t>ch</t></r><rPh><t>hint</t></rPh></si>' },
    );
    expect(await shown.values()).toEqual([
      ['rich', 'in\nline', 'kept', 'TRUE', '#N/A', '11/30/2026', '', '=1+1'],
    ]);
    expect((await shown.table()).partial).toContain('without a result');
  });

  test('neither a format, a merge nor distance hides a value', async () => {
    const shown = await preview(
      'a.xlsx',
      xlsx('<row><c s="1"><v>1</v></c><c><v>2</v></c></row><row r="1048576"><c><v>3</v></c></row>', {
        formats: [';;;'],
        after: '<mergeCells><mergeCell ref="A1:B1"/></mergeCells>',
      }),
    );
    expect(shown.concerns).toEqual(['hidden-values']);
    expect(await shown.rows()).toMatchObject([
      { number: 1, cells: [{ body: '1', hidden: true }, { body: '2' }] },
      { number: 1048576, cells: [{ body: '3' }, { body: '' }] },
    ]);
  });

  test('rows stay rectangular under any merges', () => {
    const corner = fc
      .tuple(fc.constantFrom(...'ABCDE'), fc.integer({ min: 1, max: 6 }))
      .map((pair) => pair.join(''));
    return fc.assert(
      fc.asyncProperty(fc.array(fc.tuple(corner, corner), { maxLength: 6 }), async (ranges) => {
        const after = ranges.map((range) => `<mergeCell ref="${range.join(':')}"/>`).join('');
        const rows = await (
          await preview('a.xlsx', xlsx('<row r="5"><c r="D5"><v>1</v></c></row>', { after }))
        ).rows();
        const cells = rows.flatMap((row) => row.cells).filter(Boolean);
        expect(cells.reduce((area, cell) => area + (cell.rowSpan ?? 1) * (cell.columnSpan ?? 1), 0)).toBe(20);
        expect(cells.map(({ body }) => body).join('')).toBe('1');
      }),
      { ...SEEDED, numRuns: 60 },
    );
  });

  test('one long text in every cell does not swell a block', async () => {
    const shown = await sheet('<c t="s"><v>0</v></c>'.repeat(500), {
      strings: `<si><t>${'x'.repeat(32_000)}</t></si>`,
    });
    const [values] = await shown.values();
    expect(values.join('').length).toBeLessThan(600_000);
    expect(values.at(-1)).toContain('31,900 more characters not shown');
  });
});

test('a heading in a CSV file stands over its numbers', async () => {
  const [{ cells }] = await (await preview('a.csv', 'Element,Cost\nLabor,1\nSpares,2\n')).rows();
  expect(cells.map(({ align }) => align)).toEqual([undefined, 'right']);
});

import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { appendFileSync, readFileSync, statSync } from 'node:fs';
import { expect, test } from 'vitest';
import { datasetZip, programTables } from '../support/cost-dataset.ts';
import { convert, costWorkbook } from '../support/documents.ts';
import { newFile } from '../support/files.ts';
import { signed } from '../support/formats.ts';
import { describeWith } from '../support/needs.ts';
import { openPreview } from '../support/preview-window.ts';
import { REPORT_CSV } from '../support/window.ts';
import { zip } from '../support/zip.ts';

const range = (count, make) => Array.from({ length: count }, (_, index) => make(index));

describeWith(['Electron', 'a display', 'soffice', 'convert'], 'the preview', () => {
  test('shows each sheet of a workbook as Excel would, and what it hides', async () => {
    const shown = await openPreview(convert(costWorkbook(), 'xlsx'));
    await shown.sees('hidden sheets, hidden rows, hidden columns, and comments');
    expect(await shown.rowWith('Air vehicle')).toEqual([
      'Air vehicle',
      '$1,190,000.00',
      '$1,275,000.50',
      '93.3%',
      '30 Nov 2026',
      'margin',
    ]);
    expect(await shown.pane.getByRole('cell', { name: 'Cost report' }).getAttribute('colspan')).toBe('5');
    await shown.pane.getByRole('rowheader', { name: '4 hidden' }).waitFor();
    await shown.audit('preview-workbook');

    await shown.pane.getByRole('radio', { name: 'Costs' }).press('ArrowRight');
    await shown.sees('Rates as of November');
    await shown.page.keyboard.press('ArrowRight');
    await shown.sees('Target fee');
    await shown.pane.locator('summary').press('Enter');
    await shown.sees('Their text is not shown here');
    await shown.audit('preview-workbook-cautions');
  });

  test('says what it cannot show, and reads a CSV file that a spreadsheet saved', async () => {
    const source = costWorkbook();
    const old = convert(source, 'xls');
    const shown = await openPreview(old);
    await shown.sees('Sealbench cannot show this file');
    await shown.sees('Excel 97–2003 workbook');
    await shown.sees(createHash('sha256').update(readFileSync(old)).digest('hex').match(/.{8}/g).join(' '));
    await shown.sees('d0 cf 11 e0 a1 b1 1a e1');
    await shown.audit('preview-unshown');

    await shown.app.evaluate(({ shell }) => {
      shell.openPath = async (file) => ((globalThis.opened = file), '');
    });
    await shown.click('Open in its own program');
    await shown.sees('Opened a read-only copy');
    const copy = await shown.app.evaluate(() => globalThis.opened);
    expect([copy.startsWith(shown.home), copy.endsWith('.xls'), statSync(copy).mode & 0o222]).toEqual([
      true,
      true,
      0,
    ]);
    expect(readFileSync(copy).equals(readFileSync(old))).toBe(true);
    await shown.open(newFile('costs.xls.scr', readFileSync(old)));
    await shown.sees('Windows would run this file');
    expect(await shown.pane.getByRole('button', { name: 'Open in its own program' }).count()).toBe(0);

    // Semicolons, in Windows-1252.
    await shown.open(convert(source, 'csv:Text - txt - csv (StarCalc):59,34,1'));
    await shown.sees('CSV with semicolons · 5 rows · Windows-1252');
    expect(await shown.rowWith('Ingénierie')).toContain('$430,000.00');
  });

  test('shows tables, text and images', async () => {
    const shown = await openPreview(newFile('costs.csv', `${REPORT_CSV}1.5,Spares\u202e\u0007,1,2,3\r\n`));
    expect(await shown.rowWith('Spares')).toEqual(['1.5', 'Spares\\u202e\\u0007', '1', '2', '3']);
    await shown.audit('preview-csv');
    await shown.choose('Text');
    await shown.sees('1.1,Air vehicle,1250000');

    await shown.open(
      newFile('report.json', JSON.stringify({ Program: { Name: '<b>Falcon</b>', Phases: [1, 2] } })),
    );
    await shown.sees('"Name": "<b>Falcon</b>"');
    await shown.audit('preview-json');

    await shown.open(
      newFile(
        'plan.xer',
        Buffer.from('ERMHDR\t19.12\r\n%T\tTASK\r\n%F\ttask_name\r\n%R\tCoût €\r\n', 'utf16le'),
      ),
    );
    await shown.sees('Coût €');
    await shown.sees('Primavera XER · UTF-16LE');

    await shown.open(
      newFile('chart.pdf', execFileSync('convert', ['-size', '900x500', 'gradient:navy-orange', 'jpeg:-'])),
    );
    await shown.sees('The name ends in .pdf, but the content is of another type: JPEG image.');
    const width = async () => (await shown.pane.getByRole('img').boundingBox())?.width;
    await expect.poll(width, { timeout: 20_000 }).toBeGreaterThan(200);
    await shown.audit('preview-image');
    const fitted = await width();
    await shown.click('Zoom in');
    await expect.poll(width).toBeCloseTo(fitted * 1.5, 0);
  });

  test('shows a cost dataset on one page, with a WBS that works by keyboard', async () => {
    const tables = programTables({ packages: 14 * 201, periods: 4 });
    tables.WBS.at(-3).Name = 'Training <b>\u202e';
    const shown = await openPreview(newFile('costs.zip', datasetZip({ ...tables, Risks: [] })));
    const { keyboard } = shown.page;
    const planned = Math.round(tables.SummaryPerformance[0].BCWS_CumulativeToDate_Dollars).toLocaleString(
      'en-US',
    );
    const tree = shown.pane.getByRole('treegrid');
    const focused = () => tree.locator(':focus').innerText();
    const press = async (key, text) => {
      await keyboard.press(key);
      await tree.getByText(text, { exact: true }).waitFor();
    };
    await shown.sees('EX0000-25-C-0001');
    await shown.sees('Training <b>\\u202e');
    await shown.sees('not read here: "Risks.json"');
    await shown.pane.getByRole('group', { name: 'Totals' }).getByText(`$${planned}`).waitFor();
    expect((await shown.rowWith('2025-11-30'))[0]).toBe(planned);
    await tree.getByText('Air vehicle').waitFor();
    expect(await tree.getByRole('row', { name: 'Trainer aircraft' }).locator('td').first().innerText()).toBe(
      planned,
    );

    await shown.pane.getByRole('group', { name: 'Work breakdown structure' }).press('Tab');
    await keyboard.press('ArrowDown');
    await press('ArrowRight', '1.1.1');
    await keyboard.press('ArrowRight');
    await press('Enter', 'CA-1.1.1');
    await shown.audit('preview-cost');
    await keyboard.press('ArrowDown');
    await press('ArrowRight', 'WP-1');
    await tree.getByRole('row', { name: 'Show more of the remaining 1' }).click();
    await expect.poll(focused).toContain('WP-2801');
    await keyboard.press('ArrowLeft');
    expect(await focused()).toContain('CA-1.1.1');
    await keyboard.press('ArrowLeft');
    await tree.getByText('WP-2801').waitFor({ state: 'detached' });
    await shown.resize(1280, 720, 2);
    await shown.audit('preview-cost-zoomed');
    const linesOfTotals = await shown.pane
      .getByRole('group', { name: 'Totals' })
      .locator('dd')
      .evaluateAll((figures) =>
        figures.map((figure) =>
          Math.round(figure.clientHeight / parseFloat(getComputedStyle(figure).lineHeight)),
        ),
      );
    expect(linesOfTotals).toEqual(Array(10).fill(1));
  });

  test('lists a dataset and opens its members by keyboard', async () => {
    const records = range(5000, (index) => ({
      WorkPackageID: `WP-${index}`,
      ReportingPeriodID: 7,
      Value_Dollars: index * 10.5,
    }));
    const shown = await openPreview(
      newFile(
        'dataset.zip',
        zip([
          { name: 'FileType.txt', data: 'IPMDAR_CONTRACT_PERFORMANCE_DATASET/1.0' },
          { name: 'BCWS_ToDate.json', data: JSON.stringify(records) },
          { name: 'Damaged.json', data: '[]', both: { crc: 1 } },
        ]),
      ),
    );
    const { keyboard } = shown.page;
    await shown.sees('The table WBS is missing');
    await shown.sees('Not in the WBS');
    await shown.audit('preview-cost-warnings');
    await shown.choose('Files');
    await shown.audit('preview-dataset');
    await shown.pane.getByRole('button', { name: 'FileType.txt' }).press('ArrowDown');
    await keyboard.press('Enter');
    await shown.pane.getByRole('columnheader', { name: 'Value_Dollars' }).waitFor();
    await shown.audit('preview-dataset-member');
    await keyboard.press('Tab');
    await keyboard.press('End');
    await shown.inView('WP-4999');

    await keyboard.press('Shift+Tab');
    await keyboard.press('Enter');
    await shown.sees('IPMDAR cost dataset');
    await keyboard.press('ArrowDown');
    await keyboard.press('Enter');
    await shown.sees('It is damaged or cut short');
  });

  test('shows a signed record by its documents and metadata', async () => {
    const record = await signed(REPORT_CSV, 'veo', {
      name: 'costs.csv',
      metadata: { title: 'November costs' },
    });
    const shown = await openPreview(newFile('first.txt', 'First'));
    await shown.sees('First');
    await shown.answer(newFile('costs.csv.veo', record));
    await shown.menu('sign');
    await shown.sees('VERS record (VEO) · signatures are not judged here');
    await shown.audit('preview-record');
    await shown.choose('Metadata');
    await shown.sees('November costs');
    await shown.audit('preview-record-metadata');
    await shown.choose('Files');
    await shown.pane.getByRole('button', { name: 'costs.csv' }).click();
    expect(await shown.rowWith('Air vehicle')).toContain('1250000');
  });

  test('scrolls through a long file without a gap, and notices when it changes', async () => {
    const file = newFile(
      'long.xml',
      `<Report>${range(900_000, (index) => `<Row>${index}</Row>`).join('')}<Last/></Report>`,
    );
    const shown = await openPreview(file);
    const text = shown.pane.getByRole('group', { name: 'Text of the file' });
    const topRow = () =>
      text.evaluate((view) => {
        const { left, top } = view.getBoundingClientRect();
        const block = document.elementFromPoint(left + 30, top + 40).closest('pre');
        if (!block) return NaN;
        const [box, lines] = [block.getBoundingClientRect(), block.textContent.split('\n')];
        return Number(
          lines[Math.floor(((top + 40 - box.top) / box.height) * lines.length)].replace(/\D/g, ''),
        );
      });
    await shown.inView('<Report>');
    await shown.audit('preview-xml');
    await text.press('End');
    await shown.inView('<Last/>');

    await text.evaluate((view) => (view.scrollTop = view.scrollHeight / 2));
    await expect
      .poll(async () => Math.abs((await topRow()) - 450_000), { timeout: 20_000 })
      .toBeLessThan(20_000);
    // Several blocks down and up again, by whole lines.
    for (const lines of [...Array(6).fill(500), ...Array(6).fill(-500)]) {
      const before = await topRow();
      await text.evaluate((view, by) => {
        const block = view.querySelector('pre');
        view.scrollTop += (by * block.getBoundingClientRect().height) / block.textContent.split('\n').length;
      }, lines);
      await expect
        .poll(async () => Math.abs((await topRow()) - before - lines), { timeout: 20_000 })
        .toBeLessThan(2);
    }

    appendFileSync(file, '<Added/>');
    await text.press('Home');
    await shown.page
      .getByText(/changed/)
      .first()
      .waitFor();
  });

  test('fits a window at 200% zoom, in forced colours', async () => {
    const shown = await openPreview(newFile('costs.csv', REPORT_CSV));
    await shown.sees('Air vehicle');
    await shown.page.emulateMedia({ forcedColors: 'active' });
    await shown.resize(1280, 720, 2);
    await shown.page.waitForFunction(() => devicePixelRatio === 2);
    await shown.pane.getByRole('radio', { name: 'Table' }).press('ArrowLeft');
    await shown.sees('SHA-256');
    expect(await shown.pane.evaluate((pane) => pane.getBoundingClientRect().right <= innerWidth + 1)).toBe(
      true,
    );
  });
});

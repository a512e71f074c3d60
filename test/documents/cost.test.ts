import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { jsonRecords } from '../../src/documents/datasets/json-records.ts';
import { identify } from '../../src/documents/identify.ts';
import { LIMITS } from '../../src/documents/common/limits.ts';
import { memorySource } from '../../src/documents/common/source.ts';
import { datasetZip, SMALL_TOTALS, smallTables, summaryRow, VALUE_TABLES } from '../support/cost-dataset.ts';
import { collect } from '../support/files.ts';
import { preview } from '../support/preview.ts';

const SEEDED = { seed: 17, numRuns: 100 };

async function read(tables, options) {
  const { summary, outline } = await identify(memorySource(datasetZip(tables, options)));
  const { findings, views } = outline;
  return {
    ...summary,
    findings,
    views: views.map(({ kind }) => kind),
    warnings: findings.map(({ code, message }) => `${code}: ${message}`),
  };
}

function changed(change, options) {
  const tables = smallTables(options);
  change(tables);
  return tables;
}

const flat = (nodes) => nodes.flatMap((node) => [node, ...flat(node.children)]);
const amountsOf = ({ wbs }, id) => Object.values(flat(wbs).find((node) => node.id === id).amounts);

describe('a sound cost dataset', () => {
  test.each([
    [false, false, 'Cumulative to date, by control account'],
    [false, true, 'Cumulative to date, by work package'],
    [true, false, 'Time-phased, by control account'],
    [true, true, 'Time-phased, by work package'],
  ])('gives the same figures: time-phased %s, by work package %s', async (isTimePhased, byPackage, basis) => {
    const cost = await read(smallTables({ isTimePhased, byPackage }));
    expect(cost).toMatchObject({ totals: SMALL_TOTALS, warnings: [], page: { basis } });
    expect(cost.page.figures).toMatchObject({ cv: -50, sv: -100, vac: -150, cpi: 900 / 950, spi: 0.9 });
    expect(flat(cost.wbs).map(({ id }) => id)).toEqual(['1', '1.1', 'CA-A', 'WP-A', '1.2', 'CA-B', 'WP-B']);
    expect(amountsOf(cost, '1.1')).toEqual([600, 500, 700, 300, 450]);
    expect(amountsOf(cost, 'WP-B')).toEqual(byPackage ? [400, 400, 250, 200, 250] : Array(5).fill(NaN));
    expect(cost.page.curve.map((point) => Object.values(point))).toEqual([
      ...(isTimePhased ? [[1, '2026-10-31', 200, 180, 190, null]] : []),
      [2, '2026-11-30', 1000, 900, 950, 950],
      [3, '2026-12-31', 1300, null, null, 1400],
      [4, '2027-01-31', 1500, null, null, 1650],
    ]);
  });

  test('is headed by its marking, program, contract, contractor and period', async () => {
    const { page } = await read({ ...smallTables(), ContractData: { ManagementEAC_MostLikely: '1,700' } });
    expect(page).toMatchObject({ marking: 'CUI', program: 'Kite' });
    expect(page.facts.map(({ value }) => value)).toEqual([
      'Design, C-1',
      'Société Exemple',
      '2, ending 2026-11-30',
      '$1,700',
    ]);
  });

  test('may keep its actual costs by control account, and the rest by work package', async () => {
    const tables = { ...smallTables({ byPackage: true }), ACWP_ToDate: smallTables().ACWP_ToDate };
    tables.DatasetConfiguration.ACWP_ToDate_ByWorkPackage = false;
    const cost = await read(tables);
    expect(cost).toMatchObject({ totals: SMALL_TOTALS, warnings: [] });
    expect([amountsOf(cost, 'CA-A')[2], amountsOf(cost, 'WP-A')]).toEqual([700, [600, 500, NaN, 300, 450]]);
  });

  test('may leave out a table that has no records', async () => {
    const SummaryPerformance = [summaryRow('PMB', 1000, 900, 950, 1500, 950)];
    const cost = await read({
      ...smallTables({ byPackage: true }),
      SummaryPerformance,
      EST_ToComplete: undefined,
    });
    expect(cost).toMatchObject({
      totals: { eac: 950 },
      warnings: [],
      page: { basis: 'Cumulative to date, by work package' },
    });
  });

  test('adds undistributed budget and the burdens that the detail lacks to the PMB, and never the reserve', async () => {
    const tables = smallTables();
    Object.assign(tables.DatasetConfiguration, { NonAdd_OH: true, NonAdd_GA: false });
    tables.SummaryPerformance = [
      summaryRow('PMB', 1010, 909, 961, 1615, 1767),
      summaryRow('OH', 300, 300, 300, 500, 500),
      summaryRow('GA', 10, 9, 11, 15, 17),
      { SummaryElementID: 'UB', BAC_Dollars: 100, EAC_Dollars: 100 },
      { SummaryElementID: 'MR', BAC_Dollars: 77 },
    ];
    expect(await read(tables)).toMatchObject({ totals: SMALL_TOTALS, warnings: [] });
    tables.DatasetConfiguration.NonAdd_OH = false;
    expect((await read(tables)).warnings).toHaveLength(5);
  });

  test('names unknown tables, and shows them and unknown fields as they are', async () => {
    const tables = changed((all) => (all.BCWS_ToDate[0].Colour = 'red'));
    const ours = { ...tables, Risks: [{ Risk: 'Wind' }], Broken: '{' };
    const cost = await read(ours);
    expect(cost).toMatchObject({ totals: SMALL_TOTALS, warnings: [], views: ['cost-dataset', 'archive'] });
    expect(cost.page.otherFiles).toBe('"Risks.json", "Broken.json"');
    const firstRowOf = async (table) =>
      (await (await preview('a.zip', datasetZip(ours), [Object.keys(ours).indexOf(table) + 1])).values())[0];
    expect(await firstRowOf('Risks')).toEqual(['Wind']);
    expect(await firstRowOf('BCWS_ToDate')).toContain('red');
  });
});

describe('as exporters spell it', () => {
  const withValues = (change) => (table) =>
    JSON.stringify(table, (name, value) => (typeof value === 'object' ? value : change(value, name)));
  const withRecords = (change) => (table) =>
    JSON.stringify(Array.isArray(table) ? table.map(change) : change(table));

  test.each(
    Object.entries({
      'a byte order mark': { write: (table) => `\ufeff${JSON.stringify(table)}` },
      'UTF-16': { write: (table) => Buffer.from(`\ufeff${JSON.stringify(table)}`, 'utf16le') },
      'Windows-1252': { write: (table) => Buffer.from(JSON.stringify(table), 'latin1') },
      'indented lines': { write: (table) => JSON.stringify(table, null, '\t').replaceAll('\n', '\r\n') },
      'a line end after the file type': { fileType: '\ufeffIPMDAR_CONTRACT_PERFORMANCE_DATASET/1.0\r\n' },
      'singletons in arrays': { write: (table) => JSON.stringify([table].flat()) },
      'numbers and booleans as strings': {
        write: withValues((value) => String(value).replace('true', 'True')),
      },
      'formatted dollars': {
        write: withValues((value, name) =>
          /Dollars/.test(name) ? `$${value.toLocaleString('en-US')}.00` : value,
        ),
      },
      'dates with a time': {
        write: withValues((value, name) => (name === 'EndDate' ? `${value}T00:00:00` : value)),
      },
      'references in another case': {
        write: withValues((value, name) => (/(Account|Package)ID/.test(name) ? value.toLowerCase() : value)),
      },
      'names in another case': {
        write: withRecords((record) =>
          Object.fromEntries(Object.entries(record).map(([name, value]) => [name.toLowerCase(), value])),
        ),
      },
      'null and empty fields': {
        write: withRecords((record) => ({ ControlAccountID: '', ParentID: null, ...record })),
      },
      'a WBS by levels alone': {
        write: withValues((value, name) => (name === 'ParentID' ? undefined : value)),
      },
    }),
  )('%s read like a clean dataset', async (_, options) => {
    const tables = smallTables({ isTimePhased: true, byPackage: true });
    expect(await read(tables, options)).toEqual(await read(tables));
  });

  test.each(['-1,250.50', '($1,250.50)', '-1.2505E3'])('%s is a credit', async (text) => {
    const { totals } = await read(changed((all) => (all.ACWP_ToDate[0].Value_Dollars = text)));
    expect(totals.acwp).toBe(-1000.5);
  });

  test.each([
    { folder: 'March/' },
    { fileType: '' },
    { fileType: 'IPMDAR_CONTRACT_PERFORMANCE_DATASET/1.1' },
  ])('%j is read, with a warning', async (options) => {
    expect(await read(smallTables(), options)).toMatchObject({
      totals: SMALL_TOTALS,
      findings: [{ code: 'dataset-layout' }],
    });
  });

  test('a table reads the same wherever its bytes are cut', async () => {
    const text = fc.string({ unit: fc.constantFrom(...'a"\\,:[]{}é') });
    const records = fc.array(fc.dictionary(text, fc.oneof(text, fc.integer(), fc.array(text))));
    await fc.assert(
      fc.asyncProperty(records, fc.integer({ min: 1, max: 40 }), async (table, size) => {
        const bytes = Buffer.from(JSON.stringify(table));
        const chunks = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
          bytes.subarray(at * size, (at + 1) * size),
        );
        const batches = await collect(jsonRecords(chunks, 'Table'));
        expect(batches.flatMap((batch) => batch.records)).toEqual(table);
        expect(batches.reduce((sum, { fields }) => sum + fields, 0)).toBe(table.flatMap(Object.keys).length);
      }),
      SEEDED,
    );
  });
});

describe('a faulty cost dataset', () => {
  test.each([
    [/^table-missing: The table OBS is missing/, (all) => delete all.OBS],
    [/^table-missing: The table ContractData is empty/, (all) => (all.ContractData = [])],
    [
      /^table-missing: The table WorkPackages is missing, though BCWS_ToDate .*"WP-A"/,
      (all) => delete all.WorkPackages,
    ],
    [
      /^key-repeated: ControlAccounts .* ID "ca-a"/,
      (all) => all.ControlAccounts.push({ ...all.ControlAccounts[1], ID: 'ca-a' }),
    ],
    [
      /^key-repeated: BCWP_ToDate .*"WP-A" and ReportingPeriodID "1"/,
      (all) => all.BCWP_ToDate.push({ ...all.BCWP_ToDate[0], Value_Dollars: 0 }),
    ],
    [
      /^key-repeated: DatasetMetadata should hold one/,
      (all) => (all.DatasetMetadata = [all.DatasetMetadata, {}]),
    ],
    [/^key-missing: A record of OBS has no ID/, (all) => all.OBS.push({ Name: 'Nobody' })],
    [
      /^reference-dangling: ACWP_ToDate .*"WP-X".* WorkPackages/,
      (all) => (all.ACWP_ToDate[0].WorkPackageID = 'WP-X'),
    ],
    [
      /^reference-dangling: ControlAccounts .*"9.9".* WBS/,
      (all) => (all.ControlAccounts[0].WBSElementID = '9.9'),
    ],
    [
      /^reference-dangling: ControlAccounts .*"HR".* OBS/,
      (all) => (all.ControlAccounts[0].OBSElementID = 'HR'),
    ],
    [/^reference-dangling: WorkPackages .*"CA-X"/, (all) => (all.WorkPackages[0].ControlAccountID = 'CA-X')],
    [/^reference-dangling: WBS .*ParentID "7"/, (all) => (all.WBS[2].ParentID = '7')],
    [
      /^period-out-of-range: ACWP_ToDate .*period 3, which is after/,
      (all) => (all.ACWP_ToDate[0].ReportingPeriodID = 3),
    ],
    [
      /^period-out-of-range: EST_ToComplete .*period 2, which is not after/,
      (all) => (all.EST_ToComplete[0].ReportingPeriodID = 2),
    ],
    [
      /^period-out-of-range: BCWS_ToComplete .*period 99, which is not in/,
      (all) => (all.BCWS_ToComplete[0].ReportingPeriodID = 99),
    ],
    [
      /^summary-disagrees: BCWP is \$905 .* \$900/,
      (all) => (all.SummaryPerformance[0].BCWP_CumulativeToDate_Dollars = 905),
    ],
    [/^summary-disagrees: EAC is \$1,600/, (all) => (all.SummaryPerformance[0].EAC_Dollars = 1600)],
    [/^summary-disagrees: .* no PMB row/, (all) => (all.SummaryPerformance = [])],
    [
      /^configuration-disagrees: BCWS_ToDate .* without a ReportingPeriodID/,
      (all) => delete all.BCWS_ToDate[0].ReportingPeriodID,
    ],
    [/^outline-broken: .*"1" lies under itself/, (all) => (all.WBS[0].ParentID = '1.2')],
    [/^outline-broken: .*"2" is a second root/, (all) => all.WBS.push({ Level: 1, ID: '2' })],
  ])('gets one warning, with what it rests on, and keeps its totals: %s', async (warning, change) => {
    const cost = await read(changed(change, { isTimePhased: true, byPackage: true }));
    expect(cost).toMatchObject({ totals: SMALL_TOTALS, warnings: [expect.stringMatching(warning)] });
    expect(cost.findings[0]).toMatchObject({
      severity: 'warning',
      basis: expect.stringContaining('rests on'),
    });
  });

  test.each([
    [/^table-missing: The table EST_ToComplete/, (all) => delete all.EST_ToComplete],
    [/^table-missing: The table ACWP_ToDate/, (all) => (all.ACWP_ToDate = '')],
    [/^table-unreadable: The table OBS/, (all) => (all.OBS = '[{')],
    [/^value-missing: .*BCWS_ToDate/, (all) => delete all.BCWS_ToDate[0].Value_Dollars],
    [
      /^field-repeated: .*BCWS_ToDate/,
      (all) => (all.BCWS_ToDate = '[{"ControlAccountID":"CA-A","Value_Dollars":1,"Value_Dollars":2}]'),
    ],
  ])('is still summarized: %s', async (warning, change) => {
    expect(await read(changed(change))).toMatchObject({
      kind: 'cost-dataset',
      warnings: expect.arrayContaining([expect.stringMatching(warning)]),
    });
  });

  test('spells out only the first ten of one fault', async () => {
    const strays = Array.from({ length: 500 }, (_, at) => ({ ControlAccountID: `X${at}`, Value_Dollars: 0 }));
    const { warnings } = await read(changed((all) => all.ACWP_ToDate.push(...strays)));
    expect(warnings.slice(10)).toEqual(['reference-dangling: ACWP_ToDate has 490 more of this kind.']);
  });

  const chain = Array.from({ length: LIMITS.wbsLevels + 2 }, (_, at) => ({ Level: at + 1, ID: `E${at}` }));

  test.each([
    [
      /record 1 of ACWP_ToDate, Value_Dollars is "1.234,50"/,
      (all) => (all.ACWP_ToDate[0].Value_Dollars = '1.234,50'),
    ],
    [
      /BCWP_ToDate.json is not a well-formed/,
      (all) => (all.BCWP_ToDate = JSON.stringify(all.BCWP_ToDate).slice(0, -9)),
    ],
    [/All of its value tables are missing/, (all) => VALUE_TABLES.forEach((table) => delete all[table])],
    [/up to 50 levels/, (all) => (all.WBS = chain)],
    [/up to 2,000,000 records/, (all) => (all.Subcontractors = `[${'{},'.repeat(LIMITS.datasetRecords)}{}]`)],
  ])('falls back to its files sooner than give a wrong total: %s', async (reason, change) => {
    const cost = await read(changed(change));
    expect(cost).toMatchObject({
      views: ['archive'],
      findings: [{ code: 'summary-unavailable', message: expect.stringMatching(reason) }],
    });
    expect(cost.totals).toBeUndefined();
  });
});

test('the tree and the curves add up to the totals, whatever is repeated, circular or refers to nothing', async () => {
  const id = (prefix) => fc.option(fc.nat(7).map((number) => prefix + number));
  const table = (fields) => fc.array(fc.record(fields), { maxLength: 12, size: 'max' });
  const values = table({
    ControlAccountID: id('C'),
    WorkPackageID: id('W'),
    ReportingPeriodID: fc.option(fc.nat(6)),
    Value_Dollars: fc.integer({ min: -1e9, max: 1e11 }).map((cents) => cents / 100),
  });
  const datasets = fc.record({
    WBS: table({ ID: id('E'), ParentID: id('E'), Level: fc.nat(4) }),
    ControlAccounts: table({ ID: id('C'), WBSElementID: id('E') }),
    WorkPackages: table({ ID: id('W'), ControlAccountID: id('C') }),
    ...Object.fromEntries(VALUE_TABLES.map((name) => [name, values])),
  });
  const sum = (numbers) => numbers.reduce((one, other) => one + other, 0);
  const near = (dollars) => expect.closeTo(dollars, 2);
  await fc.assert(
    fc.asyncProperty(datasets, async (tables) => {
      const { totals, wbs, page } = await read({ ...smallTables(), ...tables });
      const sums = VALUE_TABLES.map((name) => sum(tables[name].map((record) => record.Value_Dollars)));
      const [bcws, bcwp, acwp, toGo, estimate] = sums;
      const added = (nodes) =>
        sums.map((_, at) => near(sum(nodes.map(({ amounts }) => Object.values(amounts)[at]))));
      expect(Object.values(totals)).toEqual([bcws, bcwp, acwp, bcws + toGo, acwp + estimate].map(near));
      expect(sums).toEqual(added(wbs));
      for (const { amounts, children } of flat(wbs).filter(({ kind }) => kind === 'element'))
        expect(Object.values(amounts)).toEqual(added(children));
      const last = page.curve.at(-1);
      if (last)
        expect(page.curve.find(({ period }) => period === 2)).toMatchObject({
          bcws: totals.bcws,
          bcwp: totals.bcwp,
          acwp: totals.acwp,
        });
      if (last?.period > 2) expect(last).toMatchObject({ bcws: totals.bac, eac: totals.eac });
    }),
    SEEDED,
  );
});

// Cost datasets of a program that does not exist.
import { zip } from './zip.ts';

export const VALUE_TABLES = [
  'BCWS_ToDate',
  'BCWP_ToDate',
  'ACWP_ToDate',
  'BCWS_ToComplete',
  'EST_ToComplete',
];

const AREAS = {
  'Air vehicle': ['Airframe', 'Propulsion', 'Vehicle subsystems', 'Avionics'],
  'Systems engineering': ['Software systems', 'Logistics support', 'Cybersecurity'],
  'Program management': ['Planning and control', 'Subcontracts'],
  'Test and evaluation': ['Developmental test', 'Operational test', 'Test facilities'],
  Training: ['Equipment', 'Services'],
};

const range = (count) => Array.from({ length: count }, (_, index) => index + 1);
const day = (month, date) => new Date(Date.UTC(2025, 9 + month, date)).toISOString().slice(0, 10);

/** Tables by name. A string or a buffer is stored as it is, and undefined leaves the table out. */
export function datasetZip(
  tables,
  { fileType = 'IPMDAR_CONTRACT_PERFORMANCE_DATASET/1.0', folder = '', write = JSON.stringify } = {},
) {
  const files = Object.entries(tables).flatMap(([name, table]) =>
    table === undefined
      ? []
      : {
          name: `${folder}${name}.json`,
          data: typeof table === 'string' || Buffer.isBuffer(table) ? table : write(table),
        },
  );
  return zip([...(fileType ? [{ name: `${folder}FileType.txt`, data: fileType }] : []), ...files]);
}

/** A faultless time-phased dataset by work package, with 2.5 value records for each package and period. */
export function programTables({ packages = 28, periods = 28, more = () => ({}) } = {}) {
  const status = periods / 2;
  const WBS = [{ Level: 1, ID: '1', Name: 'Trainer aircraft' }];
  for (const [major, [area, parts]] of Object.entries(AREAS).entries()) {
    const ID = `1.${major + 1}`;
    WBS.push({ Level: 2, ID, Name: area, ParentID: '1' });
    WBS.push(...parts.map((Name, minor) => ({ Level: 3, ID: `${ID}.${minor + 1}`, Name, ParentID: ID })));
  }
  const accounts = WBS.filter(({ Level }) => Level === 3).map(({ ID, Name }) => ({
    ID: `CA-${ID}`,
    Name,
    WBSElementID: ID,
    OBSElementID: 'ENG',
  }));
  const WorkPackages = range(packages).map((number) => ({
    ID: `WP-${number}`,
    Name: `Package ${number}`,
    ControlAccountID: accounts[(number - 1) % accounts.length].ID,
  }));
  const values = Object.fromEntries(VALUE_TABLES.map((table) => [table, []]));
  for (const [place, { ID }] of WorkPackages.entries()) {
    const account = place % accounts.length;
    const [pace, price] = [0.68 + account * 0.026, 1.5 - account * 0.036];
    for (const period of range(periods)) {
      const planned =
        (4000 + ((place * 7919) % 9000)) * (0.3 + 2 * Math.sin((Math.PI * period) / (periods + 1)) ** 2);
      const amounts =
        period <= status
          ? { BCWS_ToDate: 1, BCWP_ToDate: pace, ACWP_ToDate: pace * price }
          : { BCWS_ToComplete: 1, EST_ToComplete: (2 - pace) * price };
      for (const [table, factor] of Object.entries(amounts)) {
        const dollars = Math.round(planned * factor * 100) / 100;
        values[table].push({
          WorkPackageID: ID,
          ReportingPeriodID: period,
          Value_Dollars: dollars,
          Value_Hours: Math.round(dollars / 140),
          ...more(dollars),
        });
      }
    }
  }
  const [bcws, bcwp, acwp, toGo, estimate] = VALUE_TABLES.map((table) =>
    values[table].reduce((sum, record) => sum + record.Value_Dollars, 0),
  );
  return {
    DatasetConfiguration: {
      ToDate_TimePhased: true,
      ...Object.fromEntries(VALUE_TABLES.map((table) => [`${table}_ByWorkPackage`, true])),
    },
    DatasetMetadata: {
      SecurityMarking: 'UNCLASSIFIED',
      ReportingPeriodID: status,
      ContractorName: 'Example Aerospace',
      ContractName: 'Development',
      ContractNumber: 'EX0000-25-C-0001',
      ProgramName: 'Example Trainer Aircraft',
    },
    ContractData: {},
    SummaryPerformance: [
      summaryRow('PMB', bcws, bcwp, acwp, bcws + toGo + 150_000, acwp + estimate + 150_000),
      { SummaryElementID: 'UB', BAC_Dollars: 150_000, EAC_Dollars: 150_000 },
      { SummaryElementID: 'MR', BAC_Dollars: 420_000 },
    ],
    WBS,
    OBS: [{ Level: 1, ID: 'ENG', Name: 'Engineering' }],
    ControlAccounts: accounts,
    WorkPackages,
    ReportingCalendar: range(periods).map((ID) => ({ ID, StartDate: day(ID - 1, 1), EndDate: day(ID, 0) })),
    ...values,
  };
}

export function summaryRow(SummaryElementID, bcws, bcwp, acwp, bac, eac) {
  return {
    SummaryElementID,
    BCWS_CumulativeToDate_Dollars: bcws,
    BCWP_CumulativeToDate_Dollars: bcwp,
    ACWP_CumulativeToDate_Dollars: acwp,
    BAC_Dollars: bac,
    EAC_Dollars: eac,
  };
}

export const SMALL_TOTALS = { bcws: 1000, bcwp: 900, acwp: 950, bac: 1500, eac: 1650 };

/** Two accounts of one package each, in period 2 of 4: few enough figures to add up by eye. */
export function smallTables({ isTimePhased = false, byPackage = false } = {}) {
  const owner = (letter) =>
    byPackage ? { WorkPackageID: `WP-${letter}` } : { ControlAccountID: `CA-${letter}` };
  const record = (letter, Value_Dollars, ReportingPeriodID) => ({
    ...owner(letter),
    ReportingPeriodID,
    Value_Dollars,
    Value_Hours: 0,
  });
  const toDate = (amounts) =>
    Object.entries(amounts).flatMap(([letter, dollars]) =>
      isTimePhased
        ? [record(letter, dollars / 5, 1), record(letter, (dollars * 4) / 5, 2)]
        : record(letter, dollars),
    );
  return {
    DatasetConfiguration: {
      ToDate_TimePhased: isTimePhased,
      ...Object.fromEntries(VALUE_TABLES.map((table) => [`${table}_ByWorkPackage`, byPackage])),
    },
    DatasetMetadata: {
      SecurityMarking: 'CUI',
      ReportingPeriodID: 2,
      ContractorName: 'Société Exemple',
      ContractName: 'Design',
      ContractNumber: 'C-1',
      ProgramName: 'Kite',
    },
    ContractData: {},
    SummaryPerformance: [summaryRow('PMB', ...Object.values(SMALL_TOTALS))],
    WBS: [
      { Level: 1, ID: '1', Name: 'Kite' },
      { Level: 2, ID: '1.1', Name: 'Sail', ParentID: '1' },
      { Level: 2, ID: '1.2', Name: 'Line', ParentID: '1' },
    ],
    OBS: [{ Level: 1, ID: 'ENG', Name: 'Engineering' }],
    ControlAccounts: [
      { ID: 'CA-A', Name: 'Sail', WBSElementID: '1.1', OBSElementID: 'ENG' },
      { ID: 'CA-B', Name: 'Line', WBSElementID: '1.2', OBSElementID: 'ENG' },
    ],
    WorkPackages: ['A', 'B'].map((letter) => ({
      ID: `WP-${letter}`,
      Name: 'Build',
      ControlAccountID: `CA-${letter}`,
    })),
    ReportingCalendar: range(4).map((ID) => ({ ID, EndDate: day(12 + ID, 0) })),
    BCWS_ToDate: toDate({ A: 600, B: 400 }),
    BCWP_ToDate: toDate({ A: 500, B: 400 }),
    ACWP_ToDate: toDate({ A: 700, B: 250 }),
    BCWS_ToComplete: [record('A', 300, 3), record('B', 200, 4)],
    EST_ToComplete: [record('A', 450, 3), record('B', 250, 4)],
  };
}

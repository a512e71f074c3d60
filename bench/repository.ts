// Times pages, searches and receipts in a repository of 100,000 records, and receipts in an empty one.
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import path from 'node:path';
import { fingerprintOf } from '../src/core/crypto/hashes.ts';
import { openRepository, type RecordQuery, type Repository, type Upload } from '../src/core/index.ts';
import { appendReceipt, requireHistory } from '../src/core/repository/ledger.ts';
import { searchTextOf } from '../src/core/repository/listing.ts';
import { openStore } from '../src/core/repository/store.ts';
import { entriesOf, signatureXml } from '../test/support/dcarc.ts';
import { smallPki } from '../test/support/pki.ts';
import { crlOf } from '../test/support/revocation.ts';
import { filesOf } from '../test/support/trust.ts';
import { zip } from '../test/support/zip.ts';

const RECORDS = 100_000;
const RUNS = 9;
const RECEIPTS = 101;
const MAX_MILLISECONDS = 100;
const MAX_RECEIPT_RATIO = 2;
const FIRST_DAY = Date.parse('2020-01-01');
const HOUR = 3_600_000;

const QUERIES: Record<string, RecordQuery> = {
  'first page': {},
  'last page': { offset: RECORDS - 50 },
  'a word in one record': { text: 'period77777' },
  'a word in none': { text: 'osprey' },
  'a word in all': { text: 'ipmr' },
  'three words in all': { text: 'ipmr contractor government' },
  signer: { signer: 'analyst123' },
  'verdict and dates': { verdict: 'invalid', from: new Date('2021-01-01'), before: new Date('2024-01-01') },
  'SHA-256': { text: fingerprintOf('500') },
};

const scratch = mkdtempSync(path.join(tmpdir(), 'sealbench-bench-'));
process.env.SEALBENCH_HOME = process.env.SEALBENCH_TEST_SCRATCH = scratch;
const { root, ca, person } = smallPki();
const trusting = { anchors: filesOf(root), crls: filesOf(crlOf(root), crlOf(ca)), offline: true };

function upload(content: string): Upload {
  const signature = signatureXml(person, { content, certificates: [person, ca] });
  return { name: 'report.xml.dcarcsf', bytes: zip(entriesOf(signature, { content })) };
}

/** Repeats the one real receipt through the product's own ledger, with other names, signers, dates and content hashes. */
async function fill(folder: string): Promise<void> {
  const { database } = await openStore({ folder });
  await database.write((sql) => {
    const { receipt } = requireHistory(sql, '1');
    for (let index = 1; index < RECORDS; index++) {
      const name = `W91WAW-${index % 400} IPMR Format ${1 + (index % 7)} period${index}.xml`;
      const subject = `CN=ANALYST${index % 900}.PAT.1234567890,OU=CONTRACTOR,OU=PKI,OU=DoD,O=U.S. Government,C=US`;
      const report: typeof receipt.report = {
        ...receipt.report,
        verdict: index % 20 === 0 ? 'invalid' : 'valid',
        content: { name, size: index, sha256: fingerprintOf(String(index)) },
        signatures: receipt.report.signatures.map((signature) => ({ ...signature, subject })),
      };
      const arrival = {
        name: `${name}.dcarcsf`,
        receivedAt: new Date(FIRST_DAY + (index * HOUR) / 2).toISOString(),
      };
      appendReceipt(sql, { ...receipt, ...arrival, report, search: searchTextOf(arrival.name, report) });
    }
  });
  database.close();
}

async function timed(work: () => Promise<unknown>): Promise<number> {
  const startedAt = performance.now();
  await work();
  return performance.now() - startedAt;
}

const median = (times: number[]): number => times.sort((a, b) => a - b)[times.length >> 1] ?? NaN;
const show = (name: string, figure: string): void => console.log(`${name.padEnd(24)} ${figure}`);

/** Each run opens the repository anew, so SQLite has nothing cached. */
async function timeQuery(folder: string, name: string, query: RecordQuery): Promise<number> {
  const times: number[] = [];
  let total = 0;
  for (let run = 0; run < RUNS; run++) {
    const repository = await openRepository({ folder });
    times.push(await timed(async () => ({ total } = await repository.list(query))));
    repository.close();
  }
  show(name, `${median(times).toFixed(0)} ms  (${total} found)`);
  return median(times);
}

/** In turn, so that both meet the same machine. */
async function timeReceipts(repositories: Repository[]): Promise<number[]> {
  const times = repositories.map((): number[] => []);
  for (let run = 0; run < RECEIPTS; run++) {
    const file = upload(`receipt ${run}`);
    for (const [index, repository] of repositories.entries())
      times[index]?.push(await timed(() => repository.receive(file, trusting)));
  }
  return times.map(median);
}

try {
  const folder = path.join(scratch, 'full');
  const [empty, full] = [await openRepository(), await openRepository({ folder })];
  await full.receive(upload('first'), trusting);
  await fill(folder);
  const megabytes = statSync(path.join(folder, 'repository.db')).size / 1e6;
  console.log(
    `${RECORDS} records, ${megabytes.toFixed(0)} MB; ${cpus().length} x ${cpus()[0]?.model ?? ''}; Node ${process.versions.node}`,
  );

  const times: number[] = [];
  for (const [name, query] of Object.entries(QUERIES)) times.push(await timeQuery(folder, name, query));
  const [withNone = NaN, withAll = NaN] = await timeReceipts([empty, full]);
  show('receipt, from empty', `${withNone.toFixed(1)} ms`);
  show('receipt, full', `${withAll.toFixed(1)} ms  ${(withAll / withNone).toFixed(2)} x`);
  let sound = false;
  show('check', `${((await timed(async () => ({ sound } = await full.audit()))) / 1000).toFixed(1)} s`);
  for (const repository of [empty, full]) repository.close();

  const isMet = sound && Math.max(...times) < MAX_MILLISECONDS && withAll <= withNone * MAX_RECEIPT_RATIO;
  console.log(
    `Sound, under ${MAX_MILLISECONDS} ms, and at most ${MAX_RECEIPT_RATIO} x: ${isMet ? 'met' : 'MISSED'}`,
  );
  process.exitCode = isMet ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

// Signs and verifies DCARC Signed Files beside another implementation and the hash alone. Whole processes.
import { createCipheriv } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { compare, type Run } from './support/measure.ts';
import { choosePeer, PEER_SUFFIX } from './support/peers.ts';
import { writeReport } from './support/report-xml.ts';
import { printBar, printMachine, printRow, printTimes } from './support/table.ts';
import { MAX_MEGABYTES, openWorkshop } from './support/workshop.ts';

const LARGE = 256 << 20;

const workshop = openWorkshop();
const { at, sign, verify } = workshop;
const peer = choosePeer(workshop);
printMachine();
console.log(`Against ${peer.name}`);

function afresh(out: string, run: Run): Run {
  return { ...run, prepare: () => rmSync(out, { recursive: true, force: true }) };
}

function writeReports(folder: string, count: number, size: number): string[] {
  mkdirSync(at(folder));
  const files = Array.from({ length: count }, (_, index) => at(`${folder}/${index}.xml`));
  for (const [seed, file] of files.entries()) writeReport(file, size, seed);
  return files;
}

function signAndVerify(kind: string, source: string, mostTime: number, mostSize?: number): void {
  const [ours, theirs] = [at('ours.dcarcsf'), at('theirs.dcarcsf')];
  const [signing, peerSigning, floor] = compare(
    [
      afresh(ours, { command: sign(source, '--out', ours), expected: 'VALID' }),
      afresh(theirs, peer.sign(source, theirs)),
      { command: ['openssl', 'dgst', '-sha1', source] },
    ],
    7,
  );
  printTimes(`Sign 256 MiB ${kind}`, signing.seconds, peerSigning.seconds, mostTime);
  const [size, peerSize] = [ours, theirs].map((file) => statSync(file).size / 1e6);
  const sizes = `${size.toFixed(1)} MB against ${peerSize.toFixed(1)} MB`;
  if (mostSize) printBar('  its size', sizes, size / peerSize, mostSize, 'x');
  else printRow('  its size', sizes);

  compare([peer.verify([ours])], 1);
  const [verifying, peerVerifying] = compare(
    [{ command: verify(theirs), expected: 'VALID' }, peer.verify([theirs])],
    9,
  );
  printTimes('  verify it, as the peer wrote it', verifying.seconds, peerVerifying.seconds, 1);
  printRow('  SHA-1 alone, by openssl dgst', `${floor.seconds.toFixed(3)} s`);
  for (const file of [source, ours, theirs]) rmSync(file);
}

writeReport(at('report.xml'), LARGE, 1);
signAndVerify('of report XML', at('report.xml'), 0.45, 1.1);

const noise = createCipheriv('aes-128-ctr', Buffer.alloc(16), Buffer.alloc(16));
writeFileSync(at('noise.bin'), noise.update(Buffer.alloc(LARGE)));
signAndVerify('that does not compress', at('noise.bin'), 0.2);

const [report, reportOut] = [at('one.xml'), at('one.dcarcsf')];
writeReport(report, 8 << 20, 1);
const [single, peerSingle] = compare(
  [
    afresh(reportOut, { command: sign(report, '--out', reportOut), expected: 'VALID' }),
    afresh(reportOut, peer.sign(report, reportOut)),
  ],
  11,
);
printTimes('Sign one report of 8 MiB', single.seconds, peerSingle.seconds, 0.5, 0.3);

const reports = writeReports('reports', 300, 200_000);
const [batch, peerBatch] = compare(
  [
    afresh(at('batch'), { command: sign(...reports, '--out', at('batch/')), expected: '300 valid' }),
    {
      ...peer.signAll(reports),
      prepare() {
        for (const file of reports) rmSync(file + PEER_SUFFIX, { force: true });
      },
    },
  ],
  7,
);
printTimes('Sign 300 reports of 200 KB', batch.seconds, peerBatch.seconds, 0.6, 0.4);
printBar('  its memory', '', batch.megabytes, MAX_MEGABYTES, 'MB');

const sources = writeReports('small', 1000, 20_000);
const allValid = '1000 valid';
compare([{ command: sign(...sources, '--out', at('signed/')), expected: allValid }], 1);
const signed = readdirSync(at('signed')).map((name) => at(`signed/${name}`));
const [many, peerMany] = compare(
  [{ command: verify(...signed), expected: allValid }, peer.verify(signed)],
  7,
);
printTimes('Verify 1,000 small files, with trust', many.seconds, peerMany.seconds, 0.7, 0.5);
printBar('  its memory', '', many.megabytes, MAX_MEGABYTES, 'MB');

const [one, bare] = compare(
  [{ command: verify(signed[0]), expected: 'VALID' }, { command: [process.execPath, '-e', '0'] }],
  41,
);
printTimes('Verify one small file, against node -e 0', one.seconds, bare.seconds, 3.5);

// Signs and verifies DCARC Signed Files beside another implementation and the hash alone. Whole processes.
import { createCipheriv } from 'node:crypto';
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { compare, type Run } from './support/measure.ts';
import { choosePeer } from './support/peers.ts';
import { writeReport } from './support/report-xml.ts';
import { printBar, printMachine, printRow, printTimes } from './support/table.ts';
import { openWorkshop } from './support/workshop.ts';

const LARGE = 256 << 20;
const SMALL = 20_000;
const SMALL_FILES = 1000;

const workshop = openWorkshop();
const { at, sign, verify } = workshop;
const peer = choosePeer(workshop);
printMachine();
console.log(`Against ${peer.name}`);

function signAndVerify(kind: string, source: string, mostTime: number, mostSize?: number): void {
  const [ours, theirs] = [at('ours.dcarcsf'), at('theirs.dcarcsf')];
  const afresh = (out: string, run: Run): Run => ({ ...run, prepare: () => rmSync(out, { force: true }) });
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

mkdirSync(at('small'));
const sources = Array.from({ length: SMALL_FILES }, (_, index) => at(`small/${index}.xml`));
for (const [seed, source] of sources.entries()) writeReport(source, SMALL, seed);
const allValid = `${SMALL_FILES} valid`;
compare([{ command: sign(...sources, '--out', at('signed/')), expected: allValid }], 1);
const signed = readdirSync(at('signed')).map((name) => at(`signed/${name}`));
const [many, peerMany] = compare([{ command: verify(...signed), expected: allValid }, peer.verify(signed)]);
printTimes('Verify 1,000 small files', many.seconds, peerMany.seconds, 1);

const [one, bare] = compare(
  [{ command: verify(signed[0]), expected: 'VALID' }, { command: [process.execPath, '-e', '0'] }],
  41,
);
printTimes('Verify one small file, against node -e 0', one.seconds, bare.seconds, 3.5);

// Signs and verifies a large file, and one ten times as large, in every format. Whole processes.
import { randomBytes } from 'node:crypto';
import { appendFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { formatsFor } from '../src/core/formats/index.ts';
import { chunk, pixel } from '../test/support/png.ts';
import { compare } from './support/measure.ts';
import { writeReport } from './support/report-xml.ts';
import { printBar, printMachine } from './support/table.ts';
import { MAX_MEGABYTES, openWorkshop } from './support/workshop.ts';

const RUNS_BY_MEBIBYTES = new Map([
  [256, 3],
  [2560, 1],
]);
const PIECE_MEBIBYTES = 16;

const { at, sign, verify } = openWorkshop();
const [source, signed] = [at('large.png'), at('signed')];

/** An image, so that every format takes it. Its chunks hold stretches of XML and of noise by turns. */
function writeSource(mebibytes: number): void {
  writeReport(at('report.xml'), PIECE_MEBIBYTES << 20, 1);
  const pieces = [readFileSync(at('report.xml')), randomBytes(PIECE_MEBIBYTES << 20)].map((bytes) =>
    Buffer.concat(
      Array.from({ length: bytes.length >> 16 }, (_, index) =>
        chunk('teSt', bytes.subarray((index << 16) + 12, (index + 1) << 16)),
      ),
    ),
  );
  writeFileSync(source, pixel().subarray(0, -12));
  for (let count = 0; count < mebibytes / PIECE_MEBIBYTES; count++) appendFileSync(source, pieces[count % 2]);
  appendFileSync(source, chunk('IEND'));
}

printMachine();
for (const [mebibytes, runs] of RUNS_BY_MEBIBYTES) {
  writeSource(mebibytes);
  for (const { name: format } of await formatsFor(source)) {
    const prepare = (): void => rmSync(signed, { force: true });
    const [signing, verifying] = compare(
      [
        { command: sign(source, '--format', format, '--out', signed), expected: 'VALID', prepare },
        { command: verify(signed), expected: 'VALID' },
      ],
      runs,
    );
    for (const [work, { seconds, megabytes }] of Object.entries({ Sign: signing, Verify: verifying }))
      printBar(
        `${work} ${mebibytes} MiB as ${format}`,
        `${seconds.toFixed(2)} s`,
        megabytes,
        MAX_MEGABYTES,
        'MB',
      );
  }
}

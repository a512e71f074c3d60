// Checks a certificate against a CRL of DoD size, beside `openssl crl` on the same file. Whole processes.
import { certify } from '../test/support/pki.ts';
import { crlEntry, crlOf } from '../test/support/revocation.ts';
import { compare, type Run } from './support/measure.ts';
import { printBar, printMachine, printRow, printTimes } from './support/table.ts';
import { COMMAND, MAX_MEGABYTES, openWorkshop } from './support/workshop.ts';

const ENTRIES = 800_000;
const MAX_TIME_RATIO = 0.5;

const { save } = openWorkshop();
const ca = certify('Benchmark CA', { isAuthority: true });
const serialAt = (index: number): number => 0x100000 + index * 7;
const on = new Date(Date.now() - 86_400_000);
const entries = Buffer.concat(
  Array.from({ length: ENTRIES }, (_, index) =>
    crlEntry({ serial: serialAt(index), on, reason: 1 + (index % 5) }),
  ),
);
const [root, crl] = [save('ca.pem', ca.pem), save('ca.crl', crlOf(ca, { entries }))];

function check(serial: number, expected: string, status: number): Run {
  const certificate = save(`${serial}.pem`, certify('Holder', { issuer: ca, serial }).pem);
  return {
    command: [...COMMAND, 'check-cert', certificate, '--trust', root, '--crl', crl, '--offline', '--json'],
    expected,
    status,
  };
}

const [openssl, unlisted, listed] = compare([
  {
    command: ['openssl', 'crl', '-inform', 'der', '-in', crl, '-CAfile', root, '-noout'],
    expected: 'verify OK',
  },
  check(serialAt(ENTRIES), '"verdict":"valid"', 0),
  check(serialAt(ENTRIES - 1), 'certificate-revoked', 1),
]);
printMachine();
printRow(`A CRL of ${ENTRIES} entries`, `${(entries.length / 1e6).toFixed(1)} MB`);
printTimes('  a certificate that is not listed', unlisted.seconds, openssl.seconds, MAX_TIME_RATIO);
printTimes('  the one that is listed last', listed.seconds, openssl.seconds, MAX_TIME_RATIO);
printBar(
  '  peak memory',
  `OpenSSL's is ${openssl.megabytes.toFixed(0)} MB`,
  Math.max(unlisted.megabytes, listed.megabytes),
  MAX_MEGABYTES,
  'MB',
);

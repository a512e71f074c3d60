import { type Command, InvalidArgumentError } from 'commander';
import { EXIT, recordExit } from '../exit.ts';
import { certificateFields, COLOURS, findingFields } from '../report/fields.ts';
import { printFields, printJson, printLabelled } from '../terminal.ts';
import { addTrustOptions, collect, type TrustFlags, verifyOptions } from '../options/trust.ts';

interface CheckFlags extends TrustFlags {
  policy?: string[];
  explicitPolicy?: true;
  inhibitMapping?: true;
  inhibitAny?: true;
  json?: true;
}

export function addCheckCert(program: Command): void {
  const command = program
    .command('check-cert')
    .description('validate any certificate by RFC 5280, whatever its purpose')
    .argument('<cert>', 'the certificate, in PEM, DER or PKCS#7')
    .option('--policy <oid>', 'an acceptable policy; can be repeated (default: any)', collectPolicy)
    .option('--explicit-policy', 'require an acceptable policy')
    .option('--inhibit-mapping', 'allow no policy mapping')
    .option('--inhibit-any', 'let anyPolicy match nothing')
    .option('--json', 'print one JSON object')
    .action(checkCert);
  addTrustOptions(command);
}

function collectPolicy(oid: string, earlier?: string[]): string[] {
  if (!/^\d+(?:\.\d+)+$/.test(oid))
    throw new InvalidArgumentError('Write it in numbers, such as 2.16.840.1.101.3.2.1.12.10.');
  return collect(oid, earlier);
}

async function checkCert(file: string, flags: CheckFlags): Promise<void> {
  const { checkCertificate } = await import('../../core/verify/check-certificate.ts');
  const { policy: policies, explicitPolicy, inhibitMapping, inhibitAny } = flags;
  const report = await checkCertificate(file, {
    ...verifyOptions(flags),
    policies,
    explicitPolicy,
    inhibitMapping,
    inhibitAny,
  });
  recordExit(EXIT[report.verdict]);
  if (flags.json) {
    printJson(report);
    return;
  }
  printLabelled(report.verdict.toUpperCase(), COLOURS[report.verdict], file);
  printFields([
    ...certificateFields('Subject', report),
    ['Policies', report.policies.join(', ') || 'none'],
    ...findingFields(report.findings),
  ]);
}

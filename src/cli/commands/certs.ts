import type { Command } from 'commander';
import { describeCard } from '../../core/signers/card/card-words.ts';
import type { CardCertificate } from '../../core/signers/card/index.ts';
import { unlessCancelled } from '../../core/base/task.ts';
import { interruption } from '../interruption.ts';
import { type ModuleFlags, moduleOf, moduleOption, storeOption } from '../options/key.ts';
import { print, printFields, printJson } from '../terminal.ts';

export function addCerts(program: Command): void {
  program
    .command('certs')
    .description("list the certificates on inserted cards and in Windows' store; needs no PIN")
    .addOption(moduleOption())
    .addOption(storeOption())
    .option('--json', 'print one JSON object for each certificate')
    .action(listCerts);
}

async function listCerts({ json, ...flags }: ModuleFlags & { json?: true }): Promise<void> {
  const { listCertificates } = await import('../../core/signers/card/index.ts');
  const certificates = await unlessCancelled(listCertificates({ module: moduleOf(flags) }), interruption);
  certificates.forEach(json ? printJson : printCertificate);
}

function printCertificate(certificate: CardCertificate): void {
  const { name, purpose, recommended, subject, issuerName, notAfter, card, sha256 } = certificate;
  print(`${name}: for ${purpose}${recommended ? ' (Sealbench signs with this one)' : ''}`);
  printFields([
    ['Subject', subject],
    ['Issuer', issuerName],
    [new Date(notAfter) < new Date() ? 'EXPIRED' : 'Expires', notAfter.slice(0, 10)],
    ['Card', describeCard(card)],
    ['Reader', card.reader],
    ['SHA-256', sha256],
  ]);
  print('');
}

import type { Command } from 'commander';
import { toSealbenchError } from '../../core/base/errors.ts';
import { readPolicy } from '../../core/settings/policy.ts';
import type * as Manage from '../../core/trust/store/manage.ts';
import type { Imported } from '../../core/trust/store/import.ts';
import type { ListedList } from '../../core/trust/store/manage-lists.ts';
import { howToGetBundle } from '../../core/trust/store/pinned-roots.ts';
import { ReportPrinter } from '../report/printer.ts';
import { print, printJson } from '../terminal.ts';

interface Flags {
  json?: true;
}

const ROLES: Record<Manage.Role, string> = {
  'pinned-root': 'DoD and ECA roots (trusted)',
  'added-root': 'Roots that you added (trusted, not ECA or DoD)',
  'untrusted-root': 'Other roots (not trusted)',
  issuer: 'Issuers (they complete chains)',
};
const OVERRULED_ROOTS = "Roots that you added (not trusted: your administrator's policy fixes the roots)";

const LIST_KINDS: Record<ListedList['role'], string> = {
  crl: 'CRL',
  'delta-crl': 'Delta CRL',
  'ocsp-response': 'OCSP answer',
};

const manage = (): Promise<typeof Manage> => import('../../core/trust/store/manage.ts');

export function addTrust(program: Command): void {
  const trust = program
    .command('trust')
    .description('list, import and remove stored certificates and revocation lists');
  const subcommand = (usage: string, description: string, isDefault = false): Command =>
    trust
      .command(usage, { isDefault })
      .description(description)
      .option('--json', 'print one JSON object for each certificate or list');
  subcommand('list', 'list what is stored, and which DoD and ECA roots are missing', true).action(list);
  subcommand(
    'import <path...>',
    'store the certificates, revocation lists and OCSP answers in files, folders or ZIPs; of the roots, only the DoD and ECA ones are trusted',
  ).action(importFiles);
  subcommand('add-root <file> [name-or-fingerprint]', 'trust one certificate as a root').action(addRoot);
  subcommand('remove <name-or-fingerprint>', 'remove a stored certificate or list').action(remove);
  subcommand('prune', 'remove out-of-date revocation lists of which a later one is stored').action(prune);
}

/** The settings turn `addedRoots` off where a policy fixes the roots. */
async function list({ json, addedRoots }: Flags & { addedRoots?: boolean }): Promise<void> {
  const { certificates, missingRoots, lists } = await (await manage()).listTrust();
  if (json) {
    [
      ...certificates,
      ...missingRoots.map(({ name, sha256 }) => ({ name, sha256, role: 'missing-root' })),
      ...lists,
    ].forEach(printJson);
    return;
  }
  const headings = addedRoots === false ? { ...ROLES, 'added-root': OVERRULED_ROOTS } : ROLES;
  for (const [role, heading] of Object.entries(headings)) {
    const held = certificates.filter((certificate) => certificate.role === role);
    if (held.length > 0) print(heading, ...held.map((certificate) => `  ${line(certificate)}`), '');
  }
  if (lists.length > 0)
    print(
      'Revocation data (its signature is checked at each use)',
      ...lists.map((each) => `  ${line(each)}`),
      '',
    );
  for (const program of ['dod', 'eca'] as const) {
    const names = missingRoots.filter((root) => root.program === program).map(({ name }) => name);
    if (names.length > 0)
      print(
        `Trusted wherever they are found, but not stored here: ${names.join(', ')}.`,
        `  ${howToGetBundle(program)}`,
      );
  }
}

async function importFiles(files: string[], { json }: Flags): Promise<void> {
  const { importTrust } = await import('../../core/trust/store/import.ts');
  const policy = await readPolicy();
  const printer = new ReportPrinter(json);
  for (const file of files) {
    try {
      const imported = await importTrust(file, policy);
      if (json)
        for (const each of [...imported.certificates, ...imported.lists]) printJson({ file, ...each });
      else printImported(file, imported);
    } catch (error) {
      printer.failure(file, toSealbenchError(error));
    }
  }
}

function printImported(file: string, { certificates, lists, passedOver }: Imported): void {
  const imported = [...certificates, ...lists];
  const added = imported.filter(({ isNew }) => isNew).length;
  const withRole = (role: Manage.Role): Manage.StoredCertificate[] =>
    certificates.filter((certificate) => certificate.role === role);
  const others = passedOver > 0 ? ` Other files passed over: ${passedOver}.` : '';
  print(`${file}: ${added} new, ${imported.length - added} already stored.${others}`);
  print(
    ...withRole('pinned-root').map((root) => `  Trusted root  ${line(root)}`),
    ...withRole('untrusted-root').map((root) => `  NOT trusted   ${line(root)}`),
    ...lists.map((each) => `  ${line(each)}`),
  );
  if (withRole('untrusted-root').length > 0)
    print('  Importing trusts only the DoD and ECA roots. "sealbench trust add-root" trusts another.');
}

async function addRoot(file: string, match: string | undefined, { json }: Flags): Promise<void> {
  const root = await (await manage()).addRoot(file, match);
  if (json) printJson(root);
  else
    print(
      `Now trusted: ${root.name}${root.role === 'added-root' ? ' (not ECA or DoD)' : ''}`,
      `  SHA-256 ${root.sha256}`,
    );
}

async function remove(match: string, { json }: Flags): Promise<void> {
  const removed = await (await manage()).removeStored(match);
  if (json) printJson(removed);
  else
    print(
      `Removed ${line(removed)}`,
      ...(removed.role === 'pinned-root'
        ? ['  It is pinned, so it is still trusted wherever it is found.']
        : []),
    );
}

async function prune({ json }: Flags): Promise<void> {
  const removed = await (await import('../../core/trust/store/manage-lists.ts')).pruneLists();
  if (json) removed.forEach(printJson);
  else if (removed.length === 0) print('No list has been replaced by a later one.');
  else print(...removed.map((each) => `Removed ${line(each)}`));
}

function line(stored: Manage.StoredCertificate | ListedList): string {
  const { sha256, name } = stored;
  if ('thisUpdate' in stored)
    return `${sha256.slice(0, 12)}  ${LIST_KINDS[stored.role]} of ${name}: ${stored.age}`;
  const { notAfter } = stored;
  return `${sha256.slice(0, 12)}  ${new Date(notAfter) < new Date() ? 'expired' : 'until  '} ${notAfter.slice(0, 10)}  ${name}`;
}

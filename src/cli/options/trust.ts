import { type Command, InvalidArgumentError } from 'commander';
import { day } from '../../core/base/text.ts';
import type { Program } from '../../core/trust/store/pinned-roots.ts';
import type { VerifyOptions } from '../../core/verify/verify.ts';
import { interruption } from '../interruption.ts';
import { showProgress } from '../progress.ts';

export interface TrustFlags {
  trust?: string[];
  certs?: string[];
  crl?: string[];
  ocsp?: string[];
  at?: Date;
  offline?: true;
  revocation: boolean;
  require?: Program[];
  /** No flag: the policy sets it. */
  addedRoots?: boolean;
}

export function addTrustOptions(command: Command): void {
  command
    .optionsGroup('Trust (each path is a file or a folder, and can be repeated):')
    .option('--trust <path>', 'trust these certificates as roots', collect)
    .option('--certs <path>', 'certificates that may complete a chain', collect)
    .option('--crl <path>', 'revocation lists', collect)
    .option('--ocsp <path>', 'saved OCSP responses', collect)
    .option(
      '--at <time>',
      'judge certificates at this time, such as "2027-01-31 12:00", in UTC unless it names a zone (default: now)',
      parseTime,
    )
    .option('--offline', 'make no connection')
    .option('--no-revocation', 'do not check revocation')
    .option(
      '--require <eca|dod>',
      'accept only certificates with this approval; give both for either',
      collectProgram,
    );
}

export function verifyOptions(flags: TrustFlags): VerifyOptions {
  const {
    trust: anchors,
    certs: certificates,
    crl: crls,
    ocsp: ocspResponses,
    at,
    offline,
    revocation,
  } = flags;
  return {
    anchors,
    certificates,
    crls,
    ocspResponses,
    at,
    offline,
    revocation,
    require: flags.require,
    addedRoots: flags.addedRoots,
    signal: interruption,
    onProgress: showProgress,
  };
}

export function collect(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

function collectProgram(text: string, earlier: Program[] = []): Program[] {
  const program = text.toLowerCase();
  if (program !== 'eca' && program !== 'dod') throw new InvalidArgumentError('It must be eca or dod.');
  return [...earlier, program];
}

/** The year first, and in UTC unless it says otherwise: 01/02/2027 could be either of two days. */
export function parseTime(text: string): Date {
  const [, date, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:(?:T|\s+)(\d\d?:\d\d(?::\d\d(?:\.\d+)?)?))?\s*(?:UTC|GMT|(Z|[+-]\d\d:?\d\d))?$/.exec(
      text.trim().toUpperCase(),
    ) ?? [];
  const time = new Date(`${date ?? ''}T${clock.replace(/^\d:/, '0$&')}${zone}`);
  // Date rolls February 30 over into March.
  if (date === undefined || Number.isNaN(time.getTime()) || !new Date(date).toISOString().startsWith(date))
    throw new InvalidArgumentError(
      ambiguityOf(text) ?? 'Write it as 2027-01-31, "2027-01-31 12:00" or 2027-01-31T12:00:00Z.',
    );
  return time;
}

function ambiguityOf(text: string): string | undefined {
  const [, first = 0, second = 0, year = 0] =
    /^\s*(\d\d?)[/.-](\d\d?)[/.-](\d{4}|\d\d)\b/.exec(text)?.map(Number) ?? [];
  if (first === second || ![first, second].every((number) => number >= 1 && number <= 12)) return undefined;
  const dayOf = (month: number, date: number): Date =>
    new Date(Date.UTC(year < 100 ? 2000 + year : year, month - 1, date));
  const days = [dayOf(first, second), dayOf(second, first)];
  const inWords = days.map((each) =>
    each.toLocaleDateString('en-US', { month: 'long', day: 'numeric', timeZone: 'UTC' }),
  );
  return `It is ambiguous: it could be ${inWords.join(' or ')}. Write the year first, as ${days.map(day).join(' or ')}.`;
}

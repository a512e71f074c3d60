import { type Command, InvalidArgumentError } from 'commander';
import type { Program } from '../core/trust/store/pinned-roots.ts';
import type { VerifyOptions } from '../core/verify/verify.ts';
import { interruption } from './interruption.ts';
import { showProgress } from './progress.ts';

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
    .optionsGroup('Trust (each file option can be repeated):')
    .option('--trust <file>', 'trust these certificates as roots', collect)
    .option('--certs <file>', 'certificates that may complete a chain', collect)
    .option('--crl <file>', 'a revocation list', collect)
    .option('--ocsp <file>', 'a saved OCSP response', collect)
    .option(
      '--at <time>',
      'judge certificates at this time, such as 2027-01-31T12:00:00Z (default: now)',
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

/** ISO 8601 alone, and in UTC unless it says otherwise: 01/02/2027 could be either of two days. */
export function parseTime(text: string): Date {
  const [, date, clock = '00:00', zone = 'Z'] =
    /^(\d{4}-\d\d-\d\d)(?:[T ](\d\d:\d\d(?::\d\d(?:\.\d+)?)?)\s*(Z|[+-]\d\d:?\d\d)?)?$/.exec(
      text.trim().toUpperCase(),
    ) ?? [];
  const time = new Date(`${date ?? ''}T${clock}${zone}`);
  // Date rolls February 30 over into March.
  if (date === undefined || Number.isNaN(time.getTime()) || !new Date(date).toISOString().startsWith(date)) {
    throw new InvalidArgumentError('Write it as 2027-01-31 or 2027-01-31T12:00:00Z.');
  }
  return time;
}

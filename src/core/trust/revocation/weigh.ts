import { day } from '../../base/text.ts';
import { ALL_REASONS } from '../../x509/distribution-point.ts';
import type { Validation } from './context.ts';
import { ON_HOLD, type Revocation } from './revocation.ts';
import { CLOCK_SKEW, type Statement } from './statement.ts';

const HOLD_REASON = 1 << ON_HOLD;

/** Unless the status is `revoked`, a `revocation` lies after the time of validation. */
export type RevocationStatus =
  | { status: 'revoked'; basis: Statement[]; revocation: Revocation }
  | { status: 'good'; basis: Statement[]; revocation: Revocation | undefined }
  | { status: 'unknown'; basis: Statement[]; revocation: Revocation | undefined; why: string | undefined };

/** A revocation stands whatever else is said. "Good" needs fresh statements that between them cover every reason. */
export function weigh(statements: readonly Statement[], validation: Validation): RevocationStatus {
  const newestFirst = [...statements].sort((a, b) => compareAge(b, a));
  const against = newestFirst.filter(
    (statement) => isInEffect(statement, validation) && !isLifted(statement, statements, validation.at),
  );
  const decisive =
    against.find(({ revocation }) => revocation?.reason !== ON_HOLD) ??
    against.find(({ isFresh, thisUpdate }) => isFresh || thisUpdate > validation.at);
  if (decisive?.revocation) return { status: 'revoked', basis: [decisive], revocation: decisive.revocation };

  const later = newestFirst
    .filter((statement) => statement.revocation && !isInEffect(statement, validation))
    .slice(0, 1);
  const revocation = later[0]?.revocation;
  const unknown = (basis: Statement[], why: string | undefined): RevocationStatus => ({
    status: 'unknown',
    basis: [...basis, ...later],
    revocation,
    why,
  });
  if (against[0])
    return unknown(against, `it was on hold on ${day(against[0].thisUpdate)}, and nothing newer is known`);

  let covered = 0;
  const fresh = newestFirst.filter((statement) => statement.isFresh && !isInEffect(statement, validation));
  const basis = [...fresh.filter(({ lacksDelta }) => !lacksDelta), ...fresh].filter(({ reasons }) => {
    const addsReasons = (reasons & ~covered) !== 0;
    covered |= reasons;
    return addsReasons;
  });
  if (covered === ALL_REASONS) return { status: 'good', basis: [...basis, ...later], revocation };
  if (covered !== 0) return unknown(basis, 'the revocation lists cover only some reasons for revocation');
  const [newest] = newestFirst;
  return newest
    ? unknown([newest], `the revocation data of ${day(newest.thisUpdate)} is out of date`)
    : unknown([], undefined);
}

function compareAge(a: Statement, b: Statement): number {
  return a.thisUpdate.getTime() - b.thisUpdate.getTime() || Number(a.number - b.number);
}

/** A revocation that is dated in the future counts from now. */
function isInEffect({ revocation }: Statement, { at, clock }: Validation): boolean {
  return (
    !!revocation &&
    [revocation.date, revocation.invalidSince ?? revocation.date, clock].some((time) => time <= at)
  );
}

/** A hold ends with a newer statement that omits it, but one from after the time cannot undo a hold that was then in force. */
function isLifted(hold: Statement, statements: readonly Statement[], at: Date): boolean {
  if (hold.revocation?.reason !== ON_HOLD) return false;
  return statements.some(
    (other) =>
      other.revocation?.reason !== ON_HOLD &&
      (other.reasons & HOLD_REASON) !== 0 &&
      compareAge(other, hold) > 0 &&
      (!hold.isFresh || other.thisUpdate.getTime() <= at.getTime() + CLOCK_SKEW),
  );
}

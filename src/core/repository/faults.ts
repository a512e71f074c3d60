import { messageOf, SealbenchError } from '../base/errors.ts';
import { systemCode } from '../files/file-error.ts';
import { quote } from '../base/text.ts';

/** `fault` is a sentence without its period. */
export function damage(fault: string, cause?: unknown): SealbenchError {
  return new SealbenchError(
    'repository-damaged',
    `${fault}. Check the repository to see what else is affected, and restore it from a backup.`,
    { cause },
  );
}

export function isDamage(error: unknown): error is SealbenchError {
  return error instanceof SealbenchError && error.code === 'repository-damaged';
}

export function newer(file: string): SealbenchError {
  return new SealbenchError(
    'repository-newer',
    `The repository ${quote(file)} was written by a newer Sealbench, and was left untouched. Update Sealbench.`,
  );
}

/** Puts a failure of SQLite in plain words. Any other error stays as it is. */
export function databaseError(file: string, cause: unknown, written = file): unknown {
  const fail = (code: SealbenchError['code'], fault: string, place = written): SealbenchError =>
    new SealbenchError(code, `The repository ${quote(place)} ${fault}.`, { cause });
  switch (/^SQLITE_([A-Z]+)/.exec(systemCode(cause) ?? '')?.[1]) {
    case undefined:
      return cause;
    case 'BUSY':
    case 'LOCKED':
      return fail('repository-busy', 'is held by another program. Let that finish, then try again', file);
    case 'FULL':
      return fail('disk-full', 'cannot grow, because the disk is full. Free some space, then try again');
    case 'READONLY':
    case 'PERM':
      return fail('file-denied', 'may not be changed by you. Ask its owner for access');
    case 'CANTOPEN':
    case 'IOERR':
    case 'NOLFS':
    case 'NOMEM':
      return fail(
        'file-failed',
        'could not be read or written. Check that the drive is connected and not full, and that you have access to it',
      );
    default:
      return damage(`The database ${quote(file)} is damaged (${quote(messageOf(cause))})`, cause);
  }
}

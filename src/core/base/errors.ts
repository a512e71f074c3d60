/**
 * Why an operation could not be carried out. A bad signature is no error: it is a finding in a report.
 *
 * @example
 * const needsCard = (code: ErrorCode) => code === 'no-card' || code === 'card-removed';
 */
export type ErrorCode =
  | 'usage'
  | 'cancelled'
  | 'internal'
  | 'file-missing'
  | 'file-denied'
  | 'file-in-use'
  | 'file-changed'
  | 'file-exists'
  | 'file-failed'
  | 'disk-full'
  | 'name-forbidden'
  | 'content-not-intact'
  | 'content-unavailable'
  | 'output-not-verified'
  | 'addon-missing'
  | 'driver-missing'
  | 'driver-wrong-architecture'
  | 'driver-unloadable'
  | 'driver-crashed'
  | 'driver-unresponsive'
  | 'no-reader'
  | 'no-card'
  | 'card-removed'
  | 'card-failed'
  | 'pin-needed'
  | 'pin-unusable'
  | 'pin-wrong'
  | 'pin-last-try'
  | 'pin-locked'
  | 'pin-expired'
  | 'certificate-not-found'
  | 'certificate-ambiguous'
  | 'certificate-refused'
  | 'key-unusable'
  | 'password-wrong'
  | 'pkcs12-unreadable'
  | 'trust-file-unreadable'
  | 'timestamp-failed'
  | 'stored-data-unreadable'
  | 'settings-invalid'
  | 'policy-forbids'
  | 'record-missing'
  | 'repository-busy'
  | 'repository-damaged'
  | 'repository-newer';

/** An error as plain data, for JSON and for messages between processes. */
export interface Problem {
  code: ErrorCode;
  message: string;
}

/**
 * The only error that Sealbench throws. Its message names the cause and the next step.
 *
 * @example
 * const isMissing = (error: unknown) => error instanceof SealbenchError && error.code === 'file-missing';
 */
export class SealbenchError extends Error {
  override readonly name = 'SealbenchError';
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function cancelled(): SealbenchError {
  return new SealbenchError('cancelled', 'Cancelled. No unfinished file was left behind.');
}

export function toSealbenchError(error: unknown): SealbenchError {
  if (error instanceof SealbenchError) return error;
  return new SealbenchError(
    'internal',
    `Something unexpected went wrong (${messageOf(error)}). Try again; if it recurs, report it with the output of "sealbench doctor".`,
    { cause: error },
  );
}

export function toProblem(error: unknown): Problem {
  const { code, message } = toSealbenchError(error);
  return { code, message };
}

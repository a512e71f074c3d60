import { type Finding, finding, type FindingCode } from '../../report/findings.ts';
import { XmlFault } from '../../xml/fault.ts';
import { ZipFault } from '../../zip/fault.ts';

/** The clauses as the specification numbers them: those of its section 3.2 begin with a 2. */
export const CLAUSE = {
  archive: '2.2.1.1',
  version: '2.2.1.2',
  content: '2.2.1.3',
  signature: '2.2.1.4',
  filename: '2.2.1.5',
  encoding: '2.2.1.6',
} as const;
type Clause = (typeof CLAUSE)[keyof typeof CLAUSE];

/** A way in which a file breaks the specification. It ends one step of reading and becomes a finding. */
export class Violation extends Error {
  readonly finding: Finding;

  constructor(
    code: FindingCode,
    clause: Clause | undefined,
    fault: string,
    remedy = 'Ask the sender to sign the file again.',
  ) {
    super(`${fault}${clause ? ` (DCARC clause ${clause})` : ''}. ${remedy}`);
    this.finding = finding(code, this.message);
  }
}

/** The violation that a fault of the ZIP or XML reader amounts to. Nothing for any other error. */
export function asViolation(error: unknown): Violation | undefined {
  if (error instanceof Violation) return error;
  if (!(error instanceof ZipFault || error instanceof XmlFault)) return undefined;
  const { code } = error;
  // The signature is the only XML that is read.
  const fault = error instanceof XmlFault ? `The signature ${error.message}` : error.message;
  if (code === 'limit-exceeded') return overLimit(fault);
  if (error instanceof XmlFault)
    return new Violation(code, code === 'text-encoding' ? CLAUSE.encoding : CLAUSE.signature, fault);
  return code === 'zip-damaged' || code === 'entry-checksum'
    ? new Violation(code, CLAUSE.archive, fault, 'Download it again, or ask the sender for a new copy.')
    : new Violation(code, CLAUSE.archive, fault);
}

export function overLimit(fault: string): Violation {
  return new Violation('limit-exceeded', undefined, `${fault}, far beyond any real signed file`);
}

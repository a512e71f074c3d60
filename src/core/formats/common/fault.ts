import { type Finding, finding, type FindingCode } from '../../report/findings.ts';
import { XmlFault } from '../../xml/fault.ts';
import { ZipFault } from '../../zip/fault.ts';
import type { Inspection } from '../format.ts';

const SIGN_AGAIN = 'Do not rely on it. Ask the sender for the file as they signed it.';

/** A way in which a file breaks its format. It ends the reading, and becomes a finding. */
export class Fault extends Error {
  readonly finding: Finding;

  /** The message says what is wrong, without a full stop. */
  constructor(code: FindingCode, message: string) {
    super(message);
    this.finding = flaw(code, message);
  }
}

export function flaw(code: FindingCode, what: string): Finding {
  return finding(code, `${what}. ${SIGN_AGAIN}`);
}

export function overLimit(most: number, things: string): Fault {
  return new Fault(
    'limit-exceeded',
    `The file has more than ${most.toLocaleString('en-US')} ${things}, which is past Sealbench's limit`,
  );
}

/** Gives a fault as a value, also one of the ZIP or XML reader. Any other error, such as that of a failing disk, is thrown on. */
export async function orFault<T>(step: () => T | Promise<T>): Promise<T | Fault> {
  try {
    return await step();
  } catch (error) {
    if (error instanceof Fault) return error;
    if (error instanceof ZipFault) return new Fault(error.code, error.message);
    if (error instanceof XmlFault) return new Fault(error.code, `The object ${error.message}`);
    throw error;
  }
}

export function unreadable({ finding }: Fault): Inspection {
  return { intact: false, content: null, signatures: [], findings: [finding] };
}

import { documentFinding, type DocumentFinding } from './findings.ts';
import type { Candidate, Reader } from './reading.ts';
import { Refusal, TOO_LARGE_TO_UNPACK } from './refusal.ts';
import type { Summary } from '../summary.ts';

export interface Summarized {
  summary: Summary;
  findings?: DocumentFinding[];
  /** Such as the number of tasks. */
  detail?: string;
  /** What is left out. */
  partial?: string;
}

export interface SummaryKind {
  /** For people, such as "Primavera XER". */
  type: string;
  /** Should be quick: it is asked of every file. */
  recognizes(candidate: Candidate): boolean | Promise<boolean>;
  /** Throws a `Refusal` sooner than give a wrong figure or date. */
  summarize(candidate: Candidate): Promise<Summarized>;
}

/** Puts a summary before the file's plain views. Where none can be made, those stand alone, with the reason. */
export function summaryReader(kind: SummaryKind): Reader {
  return async (candidate, readPlainly) => {
    if (!(await kind.recognizes(candidate))) return undefined;
    const plain = await readPlainly();
    try {
      if (!candidate.isWhole) throw new Refusal(TOO_LARGE_TO_UNPACK);
      const { summary, findings, detail, partial } = await kind.summarize(candidate);
      const views = [{ kind: summary.kind }, ...plain.outline.views];
      const outline = {
        ...plain.outline,
        type: kind.type,
        refusal: undefined,
        views,
        findings,
        detail,
        partial,
      };
      return { ...plain, summary, outline };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      const reason = `Sealbench cannot summarize this ${kind.type}. ${error.message}`;
      return {
        ...plain,
        outline: { ...plain.outline, findings: [documentFinding('summary-unavailable', reason)] },
      };
    }
  };
}

import type { CheckResult, ChosenFile, Problem, SignResult, Source } from '../../contract/bridge.ts';
import { ask, bridge, type Outcome } from '../requests.ts';

const MAX_EXAMINED_AT_ONCE = 8;

/** One file of a batch. */
export class SignItem {
  readonly file: ChosenFile;
  /** A new one each time that the file is looked at afresh. */
  source: Source | undefined = $state.raw();
  /** Why it cannot be read. */
  problem: Problem | undefined = $state.raw();
  /** On the signature that it carries already. */
  verdict: CheckResult | undefined = $state.raw();
  hasChanged: boolean = $state(false);
  wasShown: boolean = $state(false);
  result: SignResult | undefined = $state.raw();

  constructor(file: ChosenFile) {
    this.file = file;
  }

  get isExamined(): boolean {
    return this.source !== undefined || this.problem !== undefined;
  }
}

/**
 * Looks at the files afresh: a few at a time, since thousands at once would run out of file handles. Each change
 * makes the screen go over the whole batch, so the answers are handed to it in groups that double in size.
 */
export async function examine(items: readonly SignItem[]): Promise<void> {
  for (const item of items) item.source = item.problem = item.verdict = undefined;
  for (let start = 0; start < items.length; start = 2 * start + 1) {
    const group: [SignItem, Outcome<Source>][] = [];
    const waiting = items.slice(start, 2 * start + 1).values();
    const work = async (): Promise<void> => {
      for (const item of waiting) group.push([item, await ask('examine', item.file.id)]);
    };
    await Promise.all(Array.from({ length: MAX_EXAMINED_AT_ONCE }, work));
    for (const [item, { result, problem }] of group) {
      item.source = result;
      item.problem = problem;
      item.hasChanged ||= result?.hasChanged ?? false;
    }
  }
}

/** Checks those that carry a signature and have no verdict yet. It takes the place of any check under way. */
export async function checkSigned(items: readonly SignItem[]): Promise<void> {
  const waiting = items.filter(({ source, verdict }) => source?.seemsSigned && !verdict);
  if (waiting.length === 0) return;
  const byHandle: Record<string, SignItem> = Object.fromEntries(waiting.map((item) => [item.file.id, item]));
  const stopListening = bridge.on('checked', (result) => {
    const item = byHandle[result.file];
    // With no source it is being looked at afresh, and this verdict may be on what it was before.
    if (item?.source) item.verdict = result;
  });
  const { problem } = await ask('checkAll', Object.keys(byHandle));
  stopListening();
  if (problem && problem.code !== 'cancelled')
    for (const item of waiting) item.verdict ??= { file: item.file.id, problem };
}

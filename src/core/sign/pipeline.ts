// Prepares the next files and checks the last ones while the key signs.
import { cancelled } from '../base/errors.ts';
import { type Outcome, outcomeOf } from '../verify/verify.ts';
import type { Report } from '../report/report.ts';
import type { SignJob } from './plan.ts';

const MAX_JOBS_AT_ONCE = 6;
/** Of their sources together. A larger file keeps the cores busy alone. */
const MAX_BYTES_AT_ONCE = 20 << 20;

export interface SizedJob extends SignJob {
  size: number;
}

/** What a job must wait for. Each wait ends in an error once the caller has left the batch. */
export interface Turn {
  /** No earlier job is under way. */
  isFirst: boolean;
  /** Until every earlier job is done with the key. */
  forKey(): Promise<void>;
  /** Passes the key on. A job that ends without this passes it on then. */
  releaseKey(): void;
  /** Until the caller asks for this outcome, so that no file gets its name without being reported. */
  forName(): Promise<void>;
}

interface Running {
  size: number;
  outcome: Promise<Outcome>;
  allowName: () => void;
}

/** The outcomes keep the jobs' order. The first job runs alone, since it may have to wait for a PIN. */
export async function* pipeline(
  jobs: readonly SizedJob[],
  run: (job: SignJob, turn: Turn) => Promise<Report>,
): AsyncGenerator<Outcome> {
  const running: Running[] = [];
  let keyIsFree: Promise<unknown> = Promise.resolve();
  let isLeft = false;
  const after = async (event: Promise<unknown>): Promise<void> => {
    await event;
    if (isLeft) throw cancelled();
  };

  function start(job: SizedJob): Running {
    const [earlier, released, named] = [keyIsFree, signal(), signal()];
    keyIsFree = Promise.all([earlier, released.promise]);
    const turn: Turn = {
      isFirst: running.length === 0,
      forKey: () => after(earlier),
      releaseKey: released.resolve,
      forName: () => after(named.promise),
    };
    const outcome = outcomeOf(job.source, run(job, turn)).finally(released.resolve);
    return { size: job.size, outcome, allowName: named.resolve };
  }

  let started = 0;
  try {
    for (let done = 0; done < jobs.length; done++) {
      for (let job; (job = jobs[started]) && hasRoom(running, job, done); started++) running.push(start(job));
      const first = running.shift() as Running;
      first.allowName();
      yield await first.outcome;
    }
  } finally {
    isLeft = true;
    for (const { allowName } of running) allowName();
    await Promise.all(running.map(({ outcome }) => outcome));
  }
}

function hasRoom(running: readonly Running[], next: SizedJob, done: number): boolean {
  if (running.length === 0) return true;
  const bytes = running.reduce((sum, { size }) => sum + size, next.size);
  return done > 0 && running.length < MAX_JOBS_AT_ONCE && bytes <= MAX_BYTES_AT_ONCE;
}

function signal(): { promise: Promise<void>; resolve: () => void } {
  let resolve = (): void => undefined;
  const promise = new Promise<void>((done) => (resolve = done));
  return { promise, resolve };
}

import { systemCode } from '../core/files/file-error.ts';
import { removeUnfinishedFiles } from '../core/files/output-file.ts';
import { EXIT, recordExit } from './exit.ts';
import { fallSilent, flushOutput, printAside } from './terminal.ts';

const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;
/** Windows gives the second for a closed pipe. */
const CLOSED_BY_READER = ['EPIPE', 'EOF'];
const controller = new AbortController();
let received: NodeJS.Signals | undefined;

/** Aborted by Ctrl-C, a request to end, or a closed pipe, so that work can remove its unfinished file. */
export const interruption: AbortSignal = controller.signal;

export function interrupt(signal: NodeJS.Signals): void {
  // A second one means that the user will not wait.
  if (received !== undefined) finishInterruption();
  received = signal;
  controller.abort();
}

export function watchForInterruption(): void {
  for (const signal of SIGNALS) process.on(signal, interrupt);
  process.stdout.once('error', (error) => {
    // A reader such as `head` has had enough, which is no news to whoever set it there.
    if (CLOSED_BY_READER.includes(systemCode(error) ?? '')) fallSilent();
    else printAside(`sealbench: ${outputFault(error)}`);
  });
  for (const stream of [process.stdout, process.stderr]) {
    stream.on('error', () => {
      recordExit(EXIT.failure);
      controller.abort();
    });
  }
}

function outputFault(error: unknown): string {
  const code = systemCode(error);
  if (code === 'ENOSPC' || code === 'EDQUOT')
    return 'The disk is too full for the output, which is cut short. Free some space or choose another drive.';
  return 'The output was closed before all of it was written.';
}

/** Dies of the signal after all, which is what tells a shell to leave its loop. */
export function finishInterruption(): void {
  flushOutput();
  for (const signal of SIGNALS) process.off(signal, interrupt);
  if (received === undefined) return;
  removeUnfinishedFiles();
  if (process.platform === 'win32') process.exit(EXIT.failure);
  process.kill(process.pid, received);
}

import { Writable } from 'node:stream';
import { setTimeout } from 'node:timers/promises';
import { cancelled, SealbenchError } from '../core/base/errors.ts';
import { visible } from '../core/base/text.ts';
import { interrupt, interruption } from './interruption.ts';
import { clearProgress } from './progress.ts';

const CTRL_C = 3;
const TYPE_AHEAD_MILLISECONDS = 100;

/** Reads a line from the terminal without showing it. */
export async function promptHidden(question: string): Promise<string> {
  const input = process.stdin;
  // Never from a pipe: in a shell loop, the next file name would go to the card as a PIN.
  if (!input.isTTY) {
    throw new SealbenchError(
      'pin-needed',
      'A PIN or password is needed, and there is no terminal to ask on. Put it in an environment variable, and name that with --pin-env.',
    );
  }
  const { createInterface } = await import('node:readline');
  const unseen = new Writable({
    write(_chunk, _encoding, done): void {
      done();
    },
  });
  // What was typed or pasted before the question is no answer to it, and would cost a try.
  const discard = (typed: Buffer): void => {
    if (typed.includes(CTRL_C)) interrupt('SIGINT');
  };
  input.setRawMode(true).on('data', discard).resume();
  await setTimeout(TYPE_AHEAD_MILLISECONDS);
  input.off('data', discard);

  const lines = createInterface({
    input,
    output: unseen,
    terminal: true,
    historySize: 0,
    signal: interruption,
  });
  clearProgress();
  process.stderr.write(`${visible(question)}: `);
  return new Promise((resolve, reject) => {
    lines.on('SIGINT', () => {
      interrupt('SIGINT');
    });
    lines.on('line', (line) => {
      resolve(line);
      lines.close();
    });
    lines.on('close', () => {
      process.stderr.write('\n');
      reject(cancelled());
    });
  });
}

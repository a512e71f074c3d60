// Everything that is printed passes through here, so that no text from a file can steer the terminal.
import { type ErrorCode, toSealbenchError } from '../core/base/errors.ts';
import { visible } from '../core/base/text.ts';
import { clearProgress } from './progress.ts';

export type Colour = 'green' | 'red' | 'yellow';

const COLOUR_CODES: Record<Colour, number> = { red: 31, green: 32, yellow: 33 };

/** What the engine's messages cannot know: the flags that help. */
const HINTS: Partial<Record<ErrorCode, string>> = {
  'file-exists': '--out names another place; --force replaces the file.',
  'content-not-intact': '--force extracts it all the same.',
  'driver-missing': '--module names a driver; --practice signs without a card.',
  'no-reader': '--practice signs without a card.',
};

const MAX_HELD = 16 << 10;
let held = '';
let isSilent = false;

/** Says no more on standard error, not even that the work was cancelled. */
export function fallSilent(): void {
  isSilent = true;
}

/** A batch prints many times in one turn of the event loop, and each write would wake the reader. */
function hold(text: string): void {
  if (held === '') setImmediate(flushOutput);
  held += text;
  if (held.length > MAX_HELD || process.stdout.isTTY) flushOutput();
}

export function flushOutput(): void {
  if (held === '') return;
  clearProgress();
  process.stdout.write(held);
  held = '';
}

function asLines(lines: readonly string[]): string {
  return lines.map((line) => `${visible(line)}\n`).join('');
}

export function print(...lines: string[]): void {
  hold(asLines(lines));
}

/** A line that opens with a word in colour. */
export function printLabelled(label: string, colour: Colour, text: string): void {
  const hasColours = process.stdout.isTTY && process.stdout.hasColors();
  hold(
    `${hasColours ? `\x1b[1m\x1b[${COLOUR_CODES[colour]}m${label}\x1b[39m\x1b[22m` : label}  ${visible(text)}\n`,
  );
}

/** Indented rows of a name and its value. */
export function printFields(fields: readonly (readonly [string, string])[]): void {
  print(...fields.map(([name, value]) => `  ${name.padEnd(12)} ${value}`));
}

/** The escapes that `visible` writes are JSON's own, so the line parses to the same value. */
export function printJson(value: object): void {
  print(JSON.stringify(value));
}

export function printAside(...lines: string[]): void {
  flushOutput();
  clearProgress();
  if (!isSilent) process.stderr.write(asLines(lines));
}

export function printError(caught: unknown): void {
  const { code, message } = toSealbenchError(caught);
  const hint = HINTS[code];
  printAside(`sealbench: ${message}`, ...(hint ? [`  ${hint}`] : []));
}

export function printUsageError(text: string): void {
  // Someone who guesses at --pin=123456 must not find it in a log.
  printAside(
    ...text
      .replace(/^error:/, 'sealbench:')
      .replace(/(unknown option '--?[\w-]+=).*'/, "$1…'")
      .trimEnd()
      .split('\n'),
  );
}

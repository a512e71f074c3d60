import { type SealbenchError, toProblem } from '../../core/base/errors.ts';
import type { Report } from '../../core/report/report.ts';
import { EXIT, recordExit } from '../exit.ts';
import { COLOURS, contentFields, findingFields, signatureFields } from './fields.ts';
import { print, printAside, printError, printFields, printJson, printLabelled } from '../terminal.ts';

/** Prints a command's reports as text or JSON. What is true of every file is said once, at the end. */
export class ReportPrinter {
  readonly #json: boolean;
  readonly #notes = new Set<string>();
  readonly #counts = new Map<string, number>();
  #lastError: SealbenchError | undefined;

  constructor(json = false) {
    this.#json = json;
  }

  /** `heading` is text to go first; `extra` holds further JSON fields. */
  report(report: Report, heading: string | string[] = [], extra: object = {}): void {
    this.#count(report.verdict);
    if (this.#json) {
      printJson({ ...report, ...extra });
      return;
    }
    if (heading.length > 0) print(...[heading].flat());
    const isPractice = report.signatures.some(({ practice }) => practice);
    const label = report.verdict.toUpperCase() + (isPractice ? ' (PRACTICE)' : '');
    printLabelled(
      label,
      isPractice && report.verdict === 'valid' ? 'yellow' : COLOURS[report.verdict],
      report.file,
    );
    print(`  ${report.summary}`);
    printFields([...signatureFields(report), ...contentFields(report), ...findingFields(report.findings)]);
    for (const { severity, message } of report.findings) if (severity === 'info') this.#notes.add(message);
    print('');
  }

  failure(file: string, error: SealbenchError, exit: number = EXIT.failure): void {
    this.#count('failed');
    recordExit(exit);
    if (this.#json) printJson({ file, error: toProblem(error) });
    // One failure of the card, or one Ctrl-C, fails the rest of a batch for the same reason.
    const isRepeated =
      error === this.#lastError || (error.code === 'cancelled' && this.#lastError?.code === 'cancelled');
    if (isRepeated) printAside(`  Also left undone: ${file}`);
    else printError(error);
    this.#lastError = error;
  }

  get total(): number {
    return [...this.#counts.values()].reduce((sum, count) => sum + count, 0);
  }

  finish(): void {
    if (this.#json) return;
    print(...[...this.#notes].map((note) => `Note: ${note}`));
    if (this.total > 1)
      print(
        `${this.total} files: ${[...this.#counts].map(([outcome, count]) => `${count} ${outcome}`).join(', ')}.`,
      );
  }

  #count(outcome: string): void {
    this.#counts.set(outcome, (this.#counts.get(outcome) ?? 0) + 1);
  }
}

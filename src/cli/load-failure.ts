import { EXIT } from './exit.ts';

/** Node would print a stack trace and exit with 1, which a script takes for "invalid". */
export function failToLoad(error: unknown): void {
  const [cause] = (error instanceof Error ? error.message : String(error)).split('\n');
  process.stderr.write(`sealbench: The program is damaged (${cause ?? ''}). Install it again.\n`);
  process.exitCode = EXIT.failure;
}

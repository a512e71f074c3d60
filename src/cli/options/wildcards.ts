// cmd.exe and PowerShell pass *.xlsx on as it was typed, and leave it to the program.
import { existsSync, readdirSync } from 'node:fs';
import path from 'node:path';
import { SealbenchError } from '../../core/base/errors.ts';
import { quote } from '../../core/base/text.ts';
import { fileError, systemCode } from '../../core/files/file-error.ts';
import { SYSTEM_FILE } from '../../core/files/walk.ts';

const WILDCARD = /[*?]/;
/** The question mark of \\?\C:\ is part of the path. */
const LONG_PATH_PREFIX = /^[\\/]{2}\?[\\/]/;

/** Only * and ? are special, since brackets are common in names. A name that exists stands for itself. */
export function expandWildcards(paths: readonly string[]): string[] {
  return paths.flatMap((pattern) => {
    if (!hasWildcard(pattern) || existsSync(pattern)) return pattern;
    const found = matchesOf(pattern);
    if (found.length > 0) return found;
    throw new SealbenchError(
      'file-missing',
      `No file matches ${quote(pattern)}. Check the pattern and the folder.`,
    );
  });
}

function hasWildcard(pattern: string): boolean {
  return WILDCARD.test(pattern.replace(LONG_PATH_PREFIX, ''));
}

function matchesOf(pattern: string): string[] {
  if (!hasWildcard(pattern)) return existsSync(pattern) ? [pattern] : [];
  const last = path.basename(pattern);
  const expression = expressionOf(last);
  // Office's lock file ~$cost.xlsx is not what *.xlsx means.
  const matches = (name: string): boolean =>
    expression.test(name) && (SYSTEM_FILE.test(last) || !SYSTEM_FILE.test(name));
  return matchesOf(path.dirname(pattern)).flatMap((folder) =>
    namesIn(folder)
      .filter(matches)
      .map((name) => path.join(folder, name)),
  );
}

function expressionOf(pattern: string): RegExp {
  // As on Windows, *.* also matches a name without a dot.
  const source = (pattern === '*.*' ? '*' : pattern)
    .replace(/[$()+.[\\\]^{|}]/g, '\\$&')
    .replaceAll('?', '.')
    .replace(/\*+/g, '.*');
  return new RegExp(`^${source}$`, process.platform === 'linux' ? 'su' : 'sui');
}

function namesIn(folder: string): string[] {
  try {
    return readdirSync(folder).sort();
  } catch (error) {
    // A pattern for folders may match files too. Anything else must not pass for an empty folder.
    if (systemCode(error) === 'ENOTDIR' || systemCode(error) === 'ENOENT') return [];
    throw fileError('read', quote(folder), error);
  }
}

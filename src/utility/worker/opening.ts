import path from 'node:path';
import { type Problem, toProblem } from '../../core/base/errors.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { walk, type Walked } from '../../core/files/walk.ts';
import { formatOf } from '../../core/formats/index.ts';
import { isBundle } from '../../core/evidence/recognize.ts';
import type { OpeningCalls } from '../../contract/worker-process.ts';

const MAX_FILES = 10_000;
/** What Windows, macOS and Office leave in a folder, and Explorer hides. */
const SYSTEM_FILE = /^(?:\.|~\$|thumbs\.db$|desktop\.ini$)/i;

const TOO_MANY: Problem = {
  code: 'usage',
  message: `Only the first ${MAX_FILES.toLocaleString('en-US')} files were opened. Open the rest afterwards, or use the command line.`,
};
const NONE: Problem = {
  code: 'file-missing',
  message: 'There is no file to open in that. If it is in a mail or a ZIP folder, save it to a folder first.',
};

export const openingCalls: OpeningCalls = {
  async gather(paths) {
    const files = new Set<string>();
    let problem: Problem | null = null;
    let holdsSigned = false;
    for await (const { file, error } of withoutSystemFiles(paths)) {
      if (error) {
        problem ??= toProblem(error);
        continue;
      }
      if (files.size === MAX_FILES) return { files: [...files], holdsSigned, problem: TOO_MANY };
      files.add(file);
      holdsSigned ||= await isSigned(file);
    }
    return { files: [...files], holdsSigned, problem: problem ?? (files.size === 0 ? NONE : null) };
  },
};

/** What the user named is always kept. Below it, a hidden folder is left out with all that it holds. */
async function* withoutSystemFiles(paths: readonly string[]): AsyncGenerator<Walked> {
  for (const named of paths) {
    for await (const found of walk([named])) {
      const below = path.relative(named, found.file).split(path.sep);
      if (!below.some((name) => SYSTEM_FILE.test(name))) yield found;
    }
  }
}

/** Of a file that cannot be read, the name is all that there is to go by. */
function isSigned(file: string): Promise<boolean> {
  return InputFile.use(
    file,
    async (input) => (await isBundle(input)) || (await formatOf(input)) !== undefined,
  ).catch(() => /\.dcarcsf$/i.test(file));
}

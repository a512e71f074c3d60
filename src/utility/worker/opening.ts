import { type Problem, toProblem } from '../../core/base/errors.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { withoutSystemFiles } from '../../core/files/walk.ts';
import { filesIn } from '../../core/verify/open-path.ts';
import { isSigned } from '../../core/verify/zip-folder.ts';
import type { OpeningCalls } from '../../contract/worker-process.ts';

const MAX_FILES = 10_000;

const TOO_MANY: Problem = {
  code: 'usage',
  message: `Only the first ${MAX_FILES.toLocaleString('en-US')} files were opened. Open the rest afterwards, or use the command line.`,
};
const NONE: Problem = {
  code: 'file-missing',
  message: 'There is no file to open in that. If it is in a mail or a ZIP folder, save it to a folder first.',
};

export const openingCalls: OpeningCalls = {
  async gather({ paths, opensZips }) {
    const files = new Set<string>();
    let problem: Problem | null = null;
    let holdsSigned = false;
    for await (const { file, error } of withoutSystemFiles(paths)) {
      if (error) {
        problem ??= toProblem(error);
        continue;
      }
      // A ZIP file whose signed files cannot be unpacked stands for them, and checking it gives the cause.
      const members = opensZips ? await filesIn(file).catch(() => undefined) : [file];
      holdsSigned ||= members?.[0] !== file || (await isSignedFile(file));
      for (const member of members ?? [file]) {
        if (files.size === MAX_FILES) return { files: [...files], holdsSigned, problem: TOO_MANY };
        files.add(member);
      }
    }
    return { files: [...files], holdsSigned, problem: problem ?? (files.size === 0 ? NONE : null) };
  },
};

/** Of a file that cannot be read, the name is all that there is to go by. */
function isSignedFile(file: string): Promise<boolean> {
  return InputFile.use(file, isSigned).catch(() => /\.dcarcsf$/i.test(file));
}

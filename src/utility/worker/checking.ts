import { extractTo } from '../../core/extract/extract.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { copyMarkOfTheWeb } from '../../core/files/mark-of-the-web.ts';
import { fileIdentity } from '../../core/files/look-up.ts';
import { OutputFile } from '../../core/files/output-file.ts';
import { advancer, throwIfCancelled } from '../../core/base/task.ts';
import { Trust } from '../../core/trust/index.ts';
import { outcomeOf, verifyFile } from '../../core/verify/verify.ts';
import { assertAsShown, stampOf } from '../../core/files/shown-file.ts';
import { inspect } from './inspection.ts';
import type { CheckingCalls } from '../../contract/worker-process.ts';
import type { WorkerContext } from './context.ts';

export function checkingCalls(context: WorkerContext): CheckingCalls {
  return {
    async checkAll({ batch, files }) {
      const options = await context.start('table');
      const trust = await Trust.load(options, context.environment);
      for (const [index, file] of files.entries()) {
        const outcome = await outcomeOf(file, verifyFile(file, trust, options));
        throwIfCancelled(options.signal);
        await context.report(batch, index, outcome);
      }
    },

    async inspect({ file, ...request }) {
      const options = await context.start('inspect');
      const stamp = await InputFile.use(file, stampOf);
      return {
        ...(await inspect(file, request, await Trust.load(options, context.environment), options)),
        stamp,
      };
    },

    async extract({ source, document, out }) {
      const options = await context.start('save');
      await assertAsShown(source);
      // Only integrity decides whether content is saved, so no server is waited for.
      await extractTo(source.path, out, () => out, {
        ...options,
        document: document ?? undefined,
        overwrite: true,
        offline: true,
        revocation: false,
      });
    },

    async copy({ source, out }) {
      const advance = advancer(source.path, 'verifying', await context.start('save'));
      // A file is its own copy already.
      if ((await fileIdentity(out)) === (await fileIdentity(source.path))) return;
      await OutputFile.use(out, async (output) => {
        await output.writeAll(InputFile.chunksOf(source.path, advance));
        await assertAsShown(source);
        await copyMarkOfTheWeb(source.path, output.temporaryPath);
        await output.commit(out, true);
      });
    },
  };
}

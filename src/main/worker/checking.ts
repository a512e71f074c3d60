import { extractTo } from '../../core/extract.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { copyMarkOfTheWeb } from '../../core/files/mark-of-the-web.ts';
import { fileIdentity } from '../../core/files/look-up.ts';
import { OutputFile } from '../../core/files/output-file.ts';
import { advancer, throwIfCancelled } from '../../core/task.ts';
import { Trust } from '../../core/trust/index.ts';
import { outcomeOf, verifyFile } from '../../core/verify.ts';
import { assertAsShown, stampOf } from '../shown-file.ts';
import { inspect } from './inspection.ts';
import type { CheckingCalls } from './protocol.ts';
import type { Workbench } from './workbench.ts';

export function checkingCalls(bench: Workbench): CheckingCalls {
  return {
    async checkAll({ batch, files }) {
      const options = await bench.start('table');
      const trust = await Trust.load(options, bench.surroundings);
      for (const [index, file] of files.entries()) {
        const outcome = await outcomeOf(file, verifyFile(file, trust, options));
        throwIfCancelled(options.signal);
        await bench.report(batch, index, outcome);
      }
    },

    async inspect({ file, ...request }) {
      const options = await bench.start('inspect');
      const stamp = await InputFile.use(file, stampOf);
      return {
        ...(await inspect(file, request, await Trust.load(options, bench.surroundings), options)),
        stamp,
      };
    },

    async extract({ source, document, out }) {
      const options = await bench.start('save');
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
      const advance = advancer(source.path, 'verifying', await bench.start('save'));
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

import { extractTo } from '../../core/extract/extract.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { copyMarkOfTheWeb } from '../../core/files/mark-of-the-web.ts';
import { fileIdentity, fileOnDisk } from '../../core/files/look-up.ts';
import { OutputFile } from '../../core/files/output-file.ts';
import { SealbenchError } from '../../core/base/errors.ts';
import { advancer, type TaskOptions, throwIfCancelled } from '../../core/base/task.ts';
import type { Report } from '../../core/report/report.ts';
import { Trust } from '../../core/trust/index.ts';
import { filesIn, usePath } from '../../core/verify/open-path.ts';
import { outcomeOf, verifyEach } from '../../core/verify/verify.ts';
import { assertAsShown, stampOf } from '../../core/files/shown-file.ts';
import { inspect } from './inspection.ts';
import type { CheckingCalls } from '../../contract/worker-process.ts';
import type { WorkerContext } from './context.ts';

export function checkingCalls(context: WorkerContext): CheckingCalls {
  return {
    async checkAll({ batch, files }) {
      const options = await context.start('table');
      const trust = await Trust.load(options, context.environment);
      const reported: Promise<void>[] = [];
      for await (const found of verifyEach(files, trust, options)) {
        const { file, report } = found;
        // Only a file that has become a folder gives outcomes under other names.
        if (file !== files[reported.length])
          throw new SealbenchError(
            'file-changed',
            'The files have changed since they were listed. Open them again.',
          );
        const outcome = report ? await outcomeOf(file, unlessRefusedZip(report, options)) : found;
        throwIfCancelled(options.signal);
        reported.push(context.report(batch, reported.length, outcome));
      }
      await Promise.all(reported);
    },

    async inspect({ file, ...request }) {
      const options = await context.start('inspect');
      const stamp = await InputFile.use(await fileOnDisk(file), stampOf);
      const inspected = await inspect(file, request, await Trust.load(options, context.environment), options);
      await unlessRefusedZip(inspected.report, options);
      return { ...inspected, stamp };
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
      await assertAsShown(source);
      const onDisk = await fileOnDisk(source.path);
      if ((await fileIdentity(out)) === (await fileIdentity(onDisk))) {
        // A file is its own copy already.
        if (onDisk === source.path) return;
        throw new SealbenchError('file-failed', 'The copy would replace its ZIP file. Choose another name.');
      }
      await OutputFile.use(out, async (output) => {
        await usePath(source.path, (input) => output.writeAll(input.whole(advance)));
        await assertAsShown(source);
        await copyMarkOfTheWeb(source.path, output.temporaryPath);
        await output.commit(out, true);
      });
    },
  };
}

/** A ZIP file whose signed files cannot be unpacked fails with the cause, where "not signed" would mislead. */
async function unlessRefusedZip(report: Report, { signal }: TaskOptions): Promise<Report> {
  if (report.verdict === 'unsigned') await filesIn(report.file, signal);
  return report;
}

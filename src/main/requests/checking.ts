import path from 'node:path';
import { toProblem } from '../../core/base/errors.ts';
import { fileOnDisk } from '../../core/files/look-up.ts';
import { htmlReport, type ReportEntry } from '../../core/report/html-report.ts';
import { saveReport } from '../../core/report/save-report.ts';
import { standingOfReport } from '../../core/report/standing.ts';
import { visible } from '../../core/base/text.ts';
import type { CheckRequests, ReportKind } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { badRequest } from '../window/ipc.ts';
import { printToPdf } from '../window/print-pdf.ts';
import type { HandlersOf } from '../../contract/request-types.ts';
import { saveAs } from './save-as.ts';

const WRITERS: Record<ReportKind, (entries: ReportEntry[]) => string | Promise<Buffer>> = {
  pdf: (entries) => printToPdf(htmlReport(entries)),
  html: (entries) => htmlReport(entries),
  json: (entries) => entries.map((entry) => `${visible(JSON.stringify(entry))}\n`).join(''),
};

export function checkHandlers(services: Services): HandlersOf<CheckRequests> {
  const { emit, files, worker, content } = services;
  const beside = async (file: { path: string }, name: string): Promise<string> =>
    path.join(path.dirname(await fileOnDisk(file.path)), name);

  return {
    checkAll(handles) {
      const known = handles.map((id) => files.get(id, 'document'));
      return worker.batch('checkAll', { files: known.map((file) => file.path) }, ({ index, entry }) => {
        const file = handles[index] ?? '';
        files.get(file).entry = entry;
        emit(
          'checked',
          'error' in entry
            ? { file, problem: entry.error }
            : { file, judged: { report: entry, standing: standingOfReport(entry) } },
        );
      });
    },

    compareOriginal(id) {
      const { original, entry } = files.get(id, 'document');
      if (original === undefined || !entry) throw badRequest();
      return 'error' in entry ? 'unknown' : worker.call('compareOriginal', { original, report: entry });
    },

    async inspect({ file: id, document }) {
      const file = files.get(id, 'document');
      try {
        const { stamp, ...inspected } = await content.show((copyTo) =>
          worker.call('inspect', { file: file.path, document, copyTo }),
        );
        file.stamp = stamp;
        file.entry = inspected.report;
        file.shownContent = { name: inspected.contentName, document: inspected.document };
        return inspected;
      } catch (error) {
        if (toProblem(error).code !== 'cancelled') file.entry = { file: file.path, error: toProblem(error) };
        throw error;
      }
    },

    async forgetContent() {
      content.forget();
      await worker.call('cancel', 'inspect');
    },

    async saveContent(id) {
      const source = files.shown(id, 'document');
      const { shownContent } = files.get(id);
      if (!shownContent) throw badRequest();
      return saveAs(services, 'Save the content as', await beside(source, shownContent.name), (out) =>
        worker.call('extract', { source, document: shownContent.document, out }),
      );
    },

    async savePackage(id) {
      const source = files.shown(id, 'document');
      return saveAs(
        services,
        'Save a copy of the signed file as',
        await beside(source, `Copy of ${source.name}`),
        (out) => worker.call('copy', { source, out }),
      );
    },

    async saveReport({ files: handles, kind }) {
      const known = handles.map((id) => files.get(id, 'document', 'record'));
      const entries = known.flatMap(({ entry }) => entry ?? []);
      const [first, second] = known;
      if (!first || entries.length < known.length) throw badRequest();
      const name = `${second ? 'Verification' : `${first.name} verification`} report.${kind}`;
      return saveAs(services, 'Save the report as', await beside(first, name), async (out) =>
        saveReport(out, await WRITERS[kind](entries), entries, true),
      );
    },
  };
}

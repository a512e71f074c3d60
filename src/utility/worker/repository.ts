import path from 'node:path';
import { toProblem } from '../../core/base/errors.ts';
import { InputFile } from '../../core/files/input-file.ts';
import { standingOfReport } from '../../core/report/standing.ts';
import type { Repository } from '../../core/repository/index.ts';
import type { RecordFilter } from '../../core/repository/types.ts';
import { quote } from '../../core/base/text.ts';
import { Trust } from '../../core/trust/index.ts';
import type { RecordSearch } from '../../contract/bridge.ts';
import { stampOf } from '../../core/files/shown-file.ts';
import { inspect } from './inspection.ts';
import type { RepositoryCalls } from '../../contract/worker-process.ts';
import {
  auditView,
  latestReport,
  receiptFacts,
  relativeInWords,
  rowOf,
  standingThen,
} from './record-words.ts';
import type { WorkerContext } from './context.ts';

const DAY = 24 * 60 * 60 * 1000;

export function repositoryCalls(context: WorkerContext): RepositoryCalls {
  let opening: Promise<Repository> | undefined;
  /** Opened once and kept. After a failure it is tried again. */
  const repository = (): Promise<Repository> =>
    (opening ??= import('../../core/repository/index.ts')
      .then(({ Repository }) => Repository.open({}, context.environment))
      .catch((error: unknown) => {
        opening = undefined;
        throw error;
      }));

  return {
    async listRecords({ search, offset, limit }) {
      const { records, damaged, total } = await (
        await repository()
      ).list({ ...filterOf(search), offset, limit });
      return { rows: records.map(rowOf), damaged, total };
    },

    async receive(files) {
      const options = await context.start('receive');
      for await (const { file, record, error } of (await repository()).receiveAll(files, options)) {
        const outcome = error
          ? { problem: toProblem(error) }
          : { standing: standingOfReport(record), warning: record.timestampProblem };
        await context.main.call('received', { name: path.basename(file), ...outcome });
      }
    },

    async openRecord({ id, ...request }) {
      // The verdict is the stored one, so no server is asked.
      const options = { ...(await context.start('inspect')), offline: true, revocation: false };
      const record = await (await repository()).record(id);
      const file = await (await repository()).packagePath(id, options);
      const report = latestReport(record);
      const inspected = await inspect(file, request, await Trust.load(options), options, {
        name: record.name,
        report,
      });
      const isOwnContent = report.verdict === 'unsigned' && !report.content;
      return {
        ...inspected,
        ...(isOwnContent && {
          content: { path: file, stamp: await InputFile.use(file, stampOf) },
          contentName: record.name,
        }),
        standing: standingThen(record, report),
        name: record.name,
        receipt: receiptFacts(record),
        relatives: record.relatives.map((relative) => ({
          id: relative.id,
          words: relativeInWords(relative),
        })),
      };
    },

    async proveRecord(id) {
      const options = await context.start('prove');
      const { asOfReceipt, today } = await (await repository()).prove(id, options);
      return {
        then: { report: asOfReceipt, standing: standingOfReport(asOfReceipt) },
        today: { report: today, standing: standingOfReport(today) },
      };
    },

    async recheckRecord(id) {
      const options = await context.start('prove');
      await (await repository()).recheck(id, options);
    },

    async saveRecord({ id, part, document, out }) {
      const options = { ...(await context.start('save')), overwrite: true, document: document ?? undefined };
      const method = ({ content: 'saveContent', package: 'savePackage', bundle: 'exportBundle' } as const)[
        part
      ];
      await (await repository())[method](id, out, options);
    },

    async exportRecords({ search, out }) {
      const { signal } = await context.start('save');
      await (await repository()).exportCsv(out, filterOf(search), { signal, overwrite: true });
    },

    async audit(backUpTo) {
      const { signal, onProgress } = await context.start('audit');
      const opened = await repository();
      return backUpTo === undefined
        ? auditView(await opened.audit({ signal, onProgress }), 'The repository')
        : auditView(
            await opened.backUp(backUpTo, { signal, onProgress }),
            `The backup in ${quote(backUpTo)}`,
          );
    },
  };
}

function filterOf({ text, verdict, approval, from, to }: RecordSearch): RecordFilter {
  return {
    text,
    verdict: verdict || undefined,
    approval: approval || undefined,
    from: from ? new Date(from) : undefined,
    before: to ? new Date(Date.parse(to) + DAY) : undefined,
  };
}

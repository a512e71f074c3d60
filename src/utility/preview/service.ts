import { SealbenchError } from '../../core/base/errors.ts';
import { type Fact, fingerprintFact } from '../../core/report/facts.ts';
import type {
  PreviewOutline,
  TableOutline,
  TableRow,
  TextBlock,
  UnseenText,
} from '../../contract/previews.ts';
import { assertAsShown } from '../../core/files/shown-file.ts';
import type { Located, PreviewCalls } from '../../contract/preview-process.ts';
import type { CostPage, CostSummary, WbsRow } from '../../documents/cost/summary.ts';
import { wbsRows } from '../../documents/cost/wbs-rows.ts';
import { LIMITS } from '../../documents/common/limits.ts';
import { type OpenDocument, openDocument, openMember, outlineOf } from '../../documents/open.ts';
import { Refusal, TOO_LARGE_TO_UNPACK } from '../../documents/common/refusal.ts';
import { pageOf, rowsOf, type SchedulePage, type TaskRow } from '../../documents/schedules/pages.ts';
import type { Schedule } from '../../documents/schedules/schedule.ts';
import { fileSource, fingerprintOf } from '../../documents/common/source.ts';
import type { Table } from '../../documents/tables/table.ts';
import { copyToOpen } from './copy-to-open.ts';

const MAX_KEPT = 3;

type Target = Located<'openPreview'>;

interface Opened extends OpenDocument {
  fingerprint?: Promise<string>;
  unseen?: Promise<UnseenText>;
}

/** Answers the window's requests. Each stands alone: what was read lately is kept only to save time. */
export class PreviewService implements PreviewCalls {
  readonly #kept = new Map<string, Promise<Opened>>();

  async openPreview(target: Target): Promise<PreviewOutline> {
    return outlineOf(await this.#open(target));
  }

  async previewText(request: Located<'previewText'>): Promise<TextBlock> {
    return required((await this.#open(request)).text)(request.formatted).block(request.block);
  }

  async previewTable(request: Located<'previewTable'>): Promise<TableOutline> {
    return (await this.#table(request)).outline;
  }

  async previewRows(request: Located<'previewRows'>): Promise<TableRow[]> {
    return (await this.#table(request)).block(request.block);
  }

  async previewCosts(target: Target): Promise<CostPage> {
    return (await this.#costs(target)).page;
  }

  async previewWbs(request: Located<'previewWbs'>): Promise<WbsRow[]> {
    return wbsRows((await this.#costs(request)).wbs, request.path, request.start);
  }

  async previewSchedule(request: Located<'previewSchedule'>): Promise<SchedulePage> {
    return pageOf(await this.#schedule(request), request);
  }

  async previewTasks(request: Located<'previewTasks'>): Promise<TaskRow[]> {
    return rowsOf(await this.#schedule(request), request, request.block);
  }

  async previewBytes(request: Located<'previewBytes'>): Promise<Uint8Array<ArrayBuffer>> {
    const { source } = await this.#open(request);
    // A copy, or the whole buffer behind these bytes would be sent along.
    return new Uint8Array(await source.read(request.start, request.length));
  }

  async previewUnseenText(target: Target): Promise<UnseenText> {
    const opened = await this.#open(target);
    return (opened.unseen ??= required(opened.unseenText)());
  }

  async previewFingerprint(target: Target): Promise<Fact | null> {
    const opened = await this.#open(target);
    if (opened.source.size < opened.size) return null;
    return fingerprintFact('SHA-256', await (opened.fingerprint ??= fingerprintOf(opened.source)));
  }

  async copyToOpen({ folder, zone, ...target }: Located<'copyToOpen'>): Promise<string> {
    // The file itself is not parsed, since that may be just what failed.
    if (target.members.length === 0)
      return copyToOpen({ name: target.file.name, source: await fileSource(target.file) }, folder, zone);
    const member = await this.#open(target);
    if (member.source.size < member.size) throw new Refusal(TOO_LARGE_TO_UNPACK);
    return copyToOpen(member, folder, zone);
  }

  async #costs(target: Target): Promise<CostSummary> {
    const { summary } = await this.#open(target);
    return required(summary?.kind === 'cost-dataset' ? summary : undefined);
  }

  async #schedule(target: Target): Promise<Schedule> {
    const { summary } = await this.#open(target);
    return required(summary?.kind === 'schedule' ? summary : undefined);
  }

  async #table(request: Located<'previewTable'>): Promise<Table> {
    return required((await this.#open(request)).table)(request.sheet);
  }

  async #open({ file, members }: Target): Promise<Opened> {
    await assertAsShown(file);
    const key = JSON.stringify([file.path, file.stamp, file.name, members]);
    const opened = this.#kept.get(key) ?? this.#read({ file, members });
    this.#kept.delete(key);
    this.#kept.set(key, opened);
    for (const old of [...this.#kept.keys()].slice(0, -MAX_KEPT)) this.#kept.delete(old);
    return opened.catch((error: unknown) => {
      this.#kept.delete(key);
      throw error;
    });
  }

  async #read({ file, members }: Target): Promise<Opened> {
    if (members.length === 0) return openDocument(file, file.name);
    if (members.length > LIMITS.archiveDepth)
      throw new Refusal(`Archives within archives are opened ${LIMITS.archiveDepth} deep.`);
    const archive = required((await this.#open({ file, members: members.slice(0, -1) })).archive);
    const member = required(archive.members.find(({ position }) => position === members.at(-1)));
    return openMember(archive, member);
  }
}

function required<T>(part: T | undefined): T {
  if (part === undefined) throw new SealbenchError('usage', 'The file has no such part. Open it again.');
  return part;
}

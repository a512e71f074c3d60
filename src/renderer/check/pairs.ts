// How the files of an author's folder stand to their signed copies.
import type { ChosenFile, FormatName, Standing } from '../../contract/bridge.ts';
import type { CheckItem } from './check-item.svelte.ts';

export interface PairState extends Standing {
  /** Takes the place of the report's summary. */
  advice?: string;
  /** Signing the original would mend it. */
  isDue?: true;
}

/** Originals to sign in one format, and the signed copies that this would replace. */
export interface DueFiles {
  format: FormatName;
  files: ChosenFile[];
  /** Those of `files` that have no signed copy. */
  missing: ChosenFile[];
  replaced: ChosenFile[];
}

export function pairStateOf({ result, pair, hasCopy, comparison }: CheckItem): PairState {
  if (!result) return { label: 'Waiting', tone: 'neutral' };
  const { report, standing } = result.judged ?? {};
  if (!report) return { label: 'Not compared', tone: 'caution' };
  if (hasCopy) return { label: 'Original with a signature', tone: 'neutral' };
  if (!pair) {
    return report.verdict === 'unsigned'
      ? { label: 'Not signed yet', tone: 'caution', advice: 'No signed copy was found.', isDue: true }
      : { label: 'No original here', tone: 'neutral' };
  }
  if (report.integrity !== 'intact') {
    // One that Sealbench cannot read may be sound.
    return report.verdict === 'indeterminate'
      ? { label: 'Not compared', tone: 'caution' }
      : { label: 'Signed copy is broken', tone: 'bad', isDue: true };
  }
  switch (comparison) {
    case undefined:
      return { label: 'Waiting', tone: 'neutral' };
    case 'same':
      if (report.verdict === 'invalid') return { label: 'Signed copy is invalid', tone: 'bad', isDue: true };
      if (report.signatures.every(({ practice }) => practice)) {
        const advice = 'A practice signature is not for submission. Sign the file with your card.';
        return { label: 'Signed for practice only', tone: 'caution', advice, isDue: true };
      }
      if (report.documents?.some(({ signedBy }) => signedBy.length === 0))
        return { label: 'Signed copy was added to', tone: 'caution', isDue: true };
      // Green is kept for what could be sent.
      return { label: 'Signed and the same', tone: standing?.tone === 'good' ? 'good' : 'neutral' };
    case 'differs':
      return {
        label: 'Changed since it was signed',
        tone: 'bad',
        advice: 'The signed copy holds another version of this file. Sign it again before you send it.',
        isDue: true,
      };
    case 'unknown':
      return {
        label: 'Not compared',
        tone: 'caution',
        advice: 'The original could not be read. Close it in other programs, and check again.',
      };
  }
}

/** A file that is not signed yet takes the format in which the others of its kind are signed, or else the usual one. */
export function dueFiles(items: readonly CheckItem[], pdfFormat: FormatName): DueFiles[] {
  const usual = new Map<string, FormatName>();
  for (const { pair } of items) {
    const kind = pair && !pair.isOriginalSigned ? kindOf(pair.original) : undefined;
    if (pair && kind !== undefined && usual.get(kind) !== 'dcarcsf') usual.set(kind, pair.format);
  }
  const groups = new Map<FormatName, DueFiles>();
  for (const { file, pair } of items.filter((item) => pairStateOf(item).isDue)) {
    const format =
      pair?.format ?? usual.get(kindOf(file)) ?? (kindOf(file) === '.pdf' ? pdfFormat : 'dcarcsf');
    const group = groups.get(format) ?? { format, files: [], missing: [], replaced: [] };
    groups.set(format, group);
    if (!pair || !group.files.some(({ id }) => id === pair.original.id))
      group.files.push(pair?.original ?? file);
    (pair ? group.replaced : group.missing).push(file);
  }
  return [...groups.values()];
}

function kindOf({ name }: ChosenFile): string {
  return /\.[^.]*$/.exec(name)?.[0].toLowerCase() ?? '';
}

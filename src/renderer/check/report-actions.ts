import type { ReportKind } from '../../contract/bridge.ts';
import { ask } from '../requests.ts';
import type { Saving } from './saving.svelte.ts';

const KINDS: ReportKind[] = ['pdf', 'html', 'json'];

export function saveReport(saving: Saving, files: string[], kind: ReportKind): Promise<void> {
  return saving.run(() => ask('saveReport', { files, kind }));
}

export function reportActions(
  saving: Saving,
  files: string[],
): { label: string; run: () => Promise<void> }[] {
  return KINDS.map((kind) => ({
    label: `Save a report as ${kind.toUpperCase()}…`,
    run: () => saveReport(saving, files, kind),
  }));
}

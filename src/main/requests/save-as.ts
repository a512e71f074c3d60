import type { ChosenFile } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askWhereToSave } from '../window/dialogs.ts';

/** Asks where, and has `write` put the file there. Null where the user cancels. */
export async function saveAs(
  { window, files }: Services,
  title: string,
  suggestion: string,
  write: (out: string) => Promise<void>,
): Promise<ChosenFile | null> {
  const out = await askWhereToSave(window, title, suggestion);
  if (out === undefined) return null;
  await write(out);
  return files.add(out, 'document');
}

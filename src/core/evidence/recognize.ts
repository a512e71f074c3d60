import type { InputFile } from '../files/input-file.ts';

/** A bundle's first entry. */
export const MANIFEST_NAME = 'sealbench-evidence.json';
export const BUNDLE_EXTENSION = '.evidence.zip';

const NAME_OFFSET = 30;

export async function isBundle(input: InputFile): Promise<boolean> {
  const name = input.path.toLowerCase();
  // Under this name a bundle would be taken for a DCARC Signed File.
  if (name.endsWith('.dcarcsf')) return false;
  const head = (await input.read(0, NAME_OFFSET + MANIFEST_NAME.length)).toString('latin1');
  const opensAsOne = head.startsWith('PK\x03\x04') && head.slice(NAME_OFFSET) === MANIFEST_NAME;
  // The name counts too, so that a ruined bundle is not called unsigned.
  return opensAsOne || name.endsWith(BUNDLE_EXTENSION);
}

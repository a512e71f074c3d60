import { quote } from '../base/text.ts';

const MAX_NAME_LENGTH = 255;
// eslint-disable-next-line no-control-regex -- these are the characters that NTFS forbids
const FORBIDDEN_CHARACTER = /[<>:"|?*\u0000-\u001f\p{Cs}]/u;
const DEVICE_NAME = /^(?:CON|PRN|AUX|NUL|CONIN\$|CONOUT\$|(?:COM|LPT)[1-9¹²³]) *(?:\.|$)/i;

/** Why Windows could not give a file this name on NTFS, as a phrase that follows the name. */
export function ntfsNameFault(name: string): string | undefined {
  if (name === '') return 'is empty';
  if (/[/\\]/.test(name) || name === '.' || name === '..') return 'names a folder';
  const character = FORBIDDEN_CHARACTER.exec(name)?.[0];
  if (character !== undefined) return `holds the character ${quote(character)}`;
  if (name.length > MAX_NAME_LENGTH) return `is longer than ${MAX_NAME_LENGTH} characters`;
  if (/[. ]$/.test(name)) return 'ends in a period or a space';
  if (DEVICE_NAME.test(name)) return 'is reserved for a device';
  return undefined;
}

/** The name itself where Windows allows it, and otherwise one like it. */
export function toNtfsName(name: string): string {
  if (ntfsNameFault(name) === undefined) return name;
  const shortened = `_${name.slice(1 - MAX_NAME_LENGTH)}`;
  return shortened.replace(new RegExp(FORBIDDEN_CHARACTER, 'gu'), '_').replace(/[/\\]|[. ]$/g, '_');
}

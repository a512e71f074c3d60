import type { ChosenFile } from '../contract/bridge.ts';

/** A test for whether a file is one of these. Handles cannot tell: a file that is opened twice gets two. */
export function isAmong(files: readonly ChosenFile[]): (file: ChosenFile) => boolean {
  const places = new Set(files.map(placeOf));
  return (file) => places.has(placeOf(file));
}

function placeOf({ folder, name }: ChosenFile): string {
  return `${folder}/${name}`;
}

import { type Attributes, isOn } from '../../office/package.ts';
import type { Formatting } from './formatting.ts';
import type { Styles } from './styles.ts';

export interface TablePlace {
  style?: string;
  /** The attributes of `tblLook`, which say what parts of the style apply. */
  look?: Attributes;
  /** From 0. */
  row: number;
  column: number;
}

const LOOK_BITS = {
  firstRow: 0x20,
  lastRow: 0x40,
  firstColumn: 0x80,
  lastColumn: 0x100,
  noHBand: 0x200,
  noVBand: 0x400,
};
const USUAL_LOOK = '04A0';

/** What a table's style gives one cell: ECMA-376 part 1, 17.7.6. */
export function cellFormatting({ style, look = {}, row, column }: TablePlace, styles: Styles): Formatting {
  const has = (flag: keyof typeof LOOK_BITS): boolean =>
    flag in look ? isOn(look[flag]) : (parseInt(look.val ?? USUAL_LOOK, 16) & LOOK_BITS[flag]) !== 0;
  const band = (place: number, hasHeading: boolean): number => (Math.abs(place - Number(hasHeading)) % 2) + 1;
  const parts = [
    !has('noVBand') && `band${band(column, has('firstColumn'))}Vert`,
    !has('noHBand') && `band${band(row, has('firstRow'))}Horz`,
    has('firstColumn') && column === 0 && 'firstCol',
    has('firstRow') && row === 0 && 'firstRow',
  ].filter((part) => part !== false);
  const formatting = parts.reduce(
    (all, part) => ({ ...all, ...styles.of('table', style, part) }),
    styles.of('table', style),
  );

  // Which row or column is the last is not known until the table ends.
  const isShaded = (part: string): boolean => styles.of('table', style, part).cellFill !== undefined;
  const mayBeShaded = (has('lastRow') && isShaded('lastRow')) || (has('lastColumn') && isShaded('lastCol'));
  return mayBeShaded ? { ...formatting, cellFill: 'unknown' } : formatting;
}

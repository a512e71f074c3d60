import { format as applyFormat, formatColor, getFormatFromId, isDateFormat } from 'numfmt';
import type { TableCell } from '../outline.ts';
import { damaged } from '../common/refusal.ts';
import { isOn, type OfficePackage } from './package.ts';

/** Excel's own limits. */
const MAX_STYLES = 65_536;
const MAX_FORMAT_LENGTH = 255;
const DAYS_FROM_1900_TO_1904 = 1462;

const ALIGNMENTS = new Map<string | undefined, TableCell['align']>([
  ['left', 'left'],
  ['center', 'center'],
  ['right', 'right'],
]);

/** Colours are left out, so that white text on white is seen like any other. */
export interface CellStyle extends Pick<TableCell, 'align' | 'bold' | 'italic'> {
  format: string;
}

export const PLAIN: CellStyle = { format: 'General' };

export async function readStyles(office: OfficePackage, part: string | undefined): Promise<CellStyle[]> {
  const styles: CellStyle[] = [];
  if (part === undefined || !office.find(part)) return styles;
  const formats = new Map<number, string>();
  const fonts: Pick<TableCell, 'bold' | 'italic'>[] = [];
  let list = '';
  await office.walk(part, {
    open(name, { numFmtId = '0', formatCode = '', fontId, val = 'on', horizontal }) {
      const [id, font, style] = [Number(numFmtId), fonts.at(-1), styles.at(-1)];
      if (['numFmts', 'fonts', 'cellXfs'].includes(name)) list = name;
      else if (list === 'numFmts' && formatCode.length <= MAX_FORMAT_LENGTH) formats.set(id, formatCode);
      else if (list === 'fonts' && name === 'font') fonts.push({});
      else if (list === 'fonts' && font && name === 'b') font.bold = isOn(val);
      else if (list === 'fonts' && font && name === 'i') font.italic = isOn(val);
      else if (list === 'cellXfs' && name === 'xf')
        styles.push({ ...fonts[Number(fontId)], format: formats.get(id) ?? getFormatFromId(id) });
      else if (list === 'cellXfs' && style && name === 'alignment') style.align = ALIGNMENTS.get(horizontal);
      if (Math.max(formats.size, fonts.length, styles.length) > MAX_STYLES) throw damaged();
    },
    close(name) {
      if (name === list) list = '';
    },
  });
  return styles;
}

/** Such as ";;;", the usual way to keep a value from view. */
export function hidesValues(format: string): boolean {
  return /^(?:"\s*"|\s)*;/.test(format);
}

/** A value as Excel shows it in the United States. */
export function showValue(
  value: number | string,
  { format, ...look }: CellStyle,
  from1904: boolean,
): TableCell {
  if (typeof value === 'string' && !format.includes(';') && !format.includes('@'))
    return { ...look, body: value };
  const align = look.align ?? (typeof value === 'number' ? 'right' : undefined);
  try {
    // A span of time, such as [h]:mm, has no epoch.
    const isShifted =
      from1904 && typeof value === 'number' && isDateFormat(format) && !/\[[hms]+\]/i.test(format);
    const formatted = applyFormat(format, isShifted ? value + DAYS_FROM_1900_TO_1904 : value);
    const body = typeof value === 'number' ? formatted.trim() : formatted;
    if (body === '' && value !== 0 && value !== '')
      return { ...look, align, body: String(value), hidden: true };
    const isRed = format.includes('[') && formatColor(format, value) === 'red';
    return { ...look, align, body, ...(isRed && { red: true }) };
  } catch {
    // A format that cannot be read must not cost the value.
    return { ...look, align, body: String(value) };
  }
}

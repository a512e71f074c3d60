import type { Concern } from '../outline.ts';
import { inDigits, inMegabytes, LIMITS } from '../common/limits.ts';
import type { Contents } from '../common/reading.ts';
import { damaged, Refusal } from '../common/refusal.ts';
import type { Table } from '../tables/table.ts';
import { hidesValues, readStyles } from './cell-styles.ts';
import { packageConcerns } from './concerns.ts';
import { isOn, type OfficePackage } from './package.ts';
import { readSharedStrings } from './shared-strings.ts';
import { readSheet } from './sheet.ts';

const ON = String.raw`\s*=\s*["'](?!0["']|false["'])`;
const ZERO = String.raw`\s*=\s*["']0(?:\.0*)?["']`;
const tag = (name: string, rest: string): RegExp => new RegExp(`<(?:[\\w.-]+:)?(?:${name})${rest}`);

/** Every sheet is searched at once, but parsed only when it is looked at: a search is ten times as fast. */
const SHEET_SIGNS: [Concern, RegExp][] = [
  ['hidden-rows', tag('row', `\\s[^<]*?\\b(?:hidden${ON}|ht${ZERO})`)],
  ['hidden-columns', tag('col', `\\s[^<]*?\\b(?:hidden${ON}|width${ZERO})`)],
  ['drawings', tag('drawing|picture', '\\s')],
];
const HEADER = new RegExp(tag('(?:odd|even|first)(?:Header|Footer)', '>([^<]+)'), 'g');
/** Fonts, positions and page numbers, which most sheets have and which say nothing. */
const HEADER_CODES = /&amp;(?:(?:"|&quot;).{0,80}?(?:"|&quot;)|K[\w+-]{6}|\d+|[A-Z])|Page|of|\s/g;
const MAX_TAG_LENGTH = 4096;

interface Sheet {
  name: string;
  hidden: boolean;
  part: string;
}

export async function readWorkbook(office: OfficePackage, main: string): Promise<Contents> {
  const unpacked = office.archive.members.reduce((sum, { size }) => sum + size, 0);
  if (!office.archive.isListedWhole || unpacked > LIMITS.workbookBytes)
    throw new Refusal(`Workbooks are shown up to ${inMegabytes(LIMITS.workbookBytes)} unpacked.`);

  const related = await office.relationshipsOf(main);
  const partOf = (wanted: string): string | undefined => related.find(({ type }) => type === wanted)?.target;
  const { sheets, from1904 } = await listSheets(
    office,
    main,
    new Map(related.map((it) => [it.id, it.target])),
  );
  const styles = await readStyles(office, partOf('styles'));
  const strings = await readSharedStrings(office, partOf('sharedStrings'));

  const concerns = await packageConcerns(office);
  if (sheets.some(({ hidden }) => hidden)) concerns.add('hidden-sheets');
  if (styles.some(({ format }) => hidesValues(format))) concerns.add('hidden-values');
  for (const part of new Set(sheets.map((sheet) => sheet.part))) await searchSheet(office, part, concerns);

  let open: { index: number; table: Promise<Table> } | undefined;
  return {
    outline: {
      detail: sheets.length === 1 ? '1 sheet' : `${sheets.length} sheets`,
      views: [{ kind: 'workbook', sheets: sheets.map(({ name, hidden }) => ({ name, hidden })) }],
      concerns: [...concerns],
    },
    table(index) {
      if (open?.index !== index)
        open = { index, table: readSheet(office, sheets[index]?.part ?? '', { styles, strings, from1904 }) };
      return open.table;
    },
  };
}

async function listSheets(
  office: OfficePackage,
  main: string,
  parts: Map<string, string>,
): Promise<{ sheets: Sheet[]; from1904: boolean }> {
  const sheets: Sheet[] = [];
  let from1904 = false;
  await office.walk(main, {
    open(element, { name = '', state = 'visible', id = '', date1904 }) {
      if (element === 'workbookPr') from1904 ||= isOn(date1904);
      if (element !== 'sheet') return;
      if (sheets.push({ name, hidden: state !== 'visible', part: parts.get(id) ?? '' }) > LIMITS.sheets)
        throw new Refusal(`Workbooks are shown with up to ${inDigits(LIMITS.sheets)} sheets.`);
    },
  });
  if (sheets.length === 0) throw damaged();
  return { sheets, from1904 };
}

async function searchSheet(office: OfficePackage, part: string, concerns: Set<Concern>): Promise<void> {
  if (!office.find(part)) return;
  if ((await office.relationshipsOf(part)).some(({ type }) => /comments?$/i.test(type)))
    concerns.add('comments');
  let text = '';
  for await (const more of office.text(part)) {
    text = text.slice(-MAX_TAG_LENGTH) + more;
    for (const [concern, sign] of SHEET_SIGNS)
      if (!concerns.has(concern) && sign.test(text)) concerns.add(concern);
    for (const [, header = ''] of text.matchAll(HEADER))
      if (header.replace(HEADER_CODES, '') !== '') concerns.add('sheet-headers');
  }
}

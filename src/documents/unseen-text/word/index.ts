import type { OfficePackage } from '../../office/package.ts';
import { type Colour, colourOf, lookAlike, WHITE } from '../colour.ts';
import { MIN_READABLE_SIZE, PassageCollector, type UnseenReason, type UnseenText } from '../passages.ts';
import { type Fill, pointsOf } from './formatting.ts';
import { type Run, RunReader } from './runs.ts';
import { readTheme, Styles } from './styles.ts';

/** In points. Of several sections, the largest. */
interface Page {
  width: number;
  height: number;
  colour: Colour;
}

const TEXT_PARTS = ['header', 'footer', 'footnotes', 'endnotes'];
const LETTER = { width: 612, height: 792 };
/** Positions may count from a margin, which is seldom wider than this. */
const MAX_MARGIN = 144;
const MAX_SQUEEZE = 4;

/** `main` is the name of the part that holds the body. */
export async function unseenTextOfWord(office: OfficePackage, main: string): Promise<UnseenText> {
  const related = (await office.relationshipsOf(main)).filter(({ target }) => office.find(target));
  const partsOf = (...types: string[]): string[] =>
    related.filter(({ type }) => types.includes(type)).map(({ target }) => target);
  const theme = await readTheme(office, partsOf('theme')[0]);
  const styles = await Styles.read(office, partsOf('styles')[0], theme);

  // The page's size comes last in the file, so nothing is judged until all is read.
  const runs: (Run | string)[] = [];
  const page: Page = { width: 0, height: 0, colour: WHITE };
  for (const part of new Set([main, ...partsOf(...TEXT_PARTS)])) {
    const reader = new RunReader(styles, theme, (run) => runs.push(run));
    await office.walk(part, {
      open(name, attributes) {
        if (name === 'background') page.colour = colourOf(attributes.color) ?? page.colour;
        if (name === 'pgSz') page.width = Math.max(page.width, pointsOf(attributes.w) ?? 0);
        if (name === 'pgSz') page.height = Math.max(page.height, pointsOf(attributes.h) ?? 0);
        reader.open(name, attributes);
      },
      text: reader.text.bind(reader),
      close: reader.close.bind(reader),
    });
  }

  const found = new PassageCollector();
  const paper = page.width > 0 && page.height > 0 ? page : { ...page, ...LETTER };
  for (const run of runs) {
    if (typeof run === 'string') found.add(run, undefined);
    else found.add(run.text, reasonFor(run, paper));
  }
  return found.result();
}

function reasonFor(run: Run, page: Page): UnseenReason | undefined {
  const { isHidden, isTransparent, isOutlined, colour, size = 10, width = 1 } = run.formatting;
  if (isHidden) return 'hidden';
  if (isOffPage(run, page)) return 'off-page';
  if (size * Math.min(1, MAX_SQUEEZE * width) < MIN_READABLE_SIZE) return 'tiny';
  if (isOutlined) return undefined;
  if (isTransparent) return 'transparent';
  return typeof colour === 'object' &&
    groundsOf(run, page).every((ground) => typeof ground === 'object' && lookAlike(colour, ground))
    ? 'same-colour'
    : undefined;
}

/** All that may lie directly behind the text. */
function groundsOf({ grounds, sheet, textBox }: Run, page: Page): Fill[] {
  const nearest = grounds.find((ground) => ground !== undefined && ground !== 'none');
  if (nearest) return [nearest];
  return [page.colour, ...sheet.floating.filter((shape) => shape !== textBox).map(({ ground }) => ground)];
}

function isOffPage({ formatting, textBox }: Run, page: Page): boolean {
  const { indent = 0, tableIndent = 0, frameX = 0, frameY = 0, rise = 0 } = formatting;
  const { x, y, width, height } = textBox ?? { x: 0, y: 0, width: 0, height: 0 };
  const [left, top] = [x + frameX + tableIndent + indent, y + frameY - rise];
  // Upward, a position may count from a line at the foot of the page.
  return (
    left >= page.width || left + width < -MAX_MARGIN || top >= page.height || top + height <= -page.height
  );
}

import { type Attributes, isOn } from '../../office/package.ts';
import { type Colour, colourOf } from '../colour.ts';

/** `unknown` is a pattern, a gradient or a picture. `none` lets what is behind show. */
export type Fill = Colour | 'unknown' | 'none';

/** The properties of a style, paragraph, run, table or cell that decide whether text is seen. */
export interface Formatting {
  /** `none` is Word's automatic colour, which always stands out. */
  colour?: Fill;
  /** In points. */
  size?: number;
  /** 1 is the usual width. */
  width?: number;
  isHidden?: boolean;
  isTransparent?: boolean;
  isOutlined?: boolean;
  highlight?: Fill;
  runFill?: Fill;
  paragraphFill?: Fill;
  cellFill?: Fill;
  /** In points, from the margin or the line. */
  indent?: number;
  tableIndent?: number;
  frameX?: number;
  frameY?: number;
  rise?: number;
}

/** The theme's colours, by the names that text gives them. */
export type Theme = ReadonlyMap<string, Colour>;

const HIGHLIGHTS: Partial<Record<string, string>> = {
  ...{ black: '000000', white: 'FFFFFF', red: 'FF0000', green: '00FF00', blue: '0000FF', yellow: 'FFFF00' },
  ...{ cyan: '00FFFF', magenta: 'FF00FF', darkRed: '800000', darkGreen: '008000', darkBlue: '000080' },
  ...{
    darkYellow: '808000',
    darkCyan: '008080',
    darkMagenta: '800080',
    darkGray: '808080',
    lightGray: 'C0C0C0',
  },
};
const SHADED: Partial<Record<string, keyof Formatting>> = {
  rPr: 'runFill',
  pPr: 'paragraphFill',
  tcPr: 'cellFill',
  tblPr: 'cellFill',
  tblPrEx: 'cellFill',
};
const POINTS_PER: Partial<Record<string, number>> = { pt: 1, in: 72, cm: 28.35, mm: 2.835, pc: 12, pi: 12 };

/** A length with a unit, or a bare count of `perPoint` to the point. */
export function pointsOf(length: string | undefined, perPoint = 20): number | undefined {
  const [, count, unit = ''] = /^\s*(-?[\d.]+)([a-z]*)/.exec(length ?? '') ?? [];
  return count === undefined ? undefined : Number(count) * (POINTS_PER[unit] ?? 1 / perPoint);
}

/** What one element adds. `path` holds the names of the elements round it. */
export function formattingIn(
  path: readonly string[],
  name: string,
  attributes: Attributes,
  theme: Theme,
): Formatting {
  const { val } = attributes;
  const parent = path.at(-1) ?? '';
  if (name === 'shd') return { [SHADED[parent] ?? 'runFill']: shading(attributes, theme) };
  if (parent === 'textFill') return name === 'noFill' ? { isTransparent: true } : { colour: 'unknown' };
  if (parent === 'textOutline' && name.endsWith('Fill')) return { isOutlined: name !== 'noFill' };
  switch (`${parent} ${name}`) {
    case 'rPr color':
      return {
        colour:
          themed(val, attributes.themeColor, attributes.themeTint ?? attributes.themeShade, theme) ?? 'none',
      };
    case 'rPr sz':
      return { size: pointsOf(val, 2) };
    case 'rPr w':
      return { width: parseFloat(val ?? '100') / 100 };
    case 'rPr vanish':
      return { isHidden: isOn(val ?? 'on') };
    case 'rPr outline':
      return { isOutlined: isOn(val ?? 'on') };
    case 'rPr highlight':
      return { highlight: colourOf(HIGHLIGHTS[val ?? '']) ?? 'none' };
    case 'rPr position':
      return { rise: pointsOf(val, 2) };
    case 'pPr ind': {
      const indent = pointsOf(attributes.left ?? attributes.start);
      return indent === undefined ? {} : { indent };
    }
    case 'pPr framePr':
      return { frameX: pointsOf(attributes.x), frameY: pointsOf(attributes.y) };
    case 'tblPr tblpPr':
      return { frameX: pointsOf(attributes.tblpX), frameY: pointsOf(attributes.tblpY) };
    case 'tblPr tblInd':
      return { tableIndent: pointsOf(attributes.w) };
    default:
      return {};
  }
}

function shading(
  { val, color, fill, themeFill, themeFillTint, themeFillShade }: Attributes,
  theme: Theme,
): Fill {
  if (val === 'nil') return 'none';
  if (val === 'solid' || val === 'pct100') return colourOf(color) ?? [0, 0, 0];
  if (val !== undefined && val !== 'clear') return 'unknown';
  return themed(fill, themeFill, themeFillTint ?? themeFillShade, theme) ?? 'none';
}

/** The theme's colour wins in Word. Beside a tint or a shade, Word writes the result too. */
function themed(
  digits: string | undefined,
  name: string | undefined,
  tint: string | undefined,
  theme: Theme,
): Colour | undefined {
  return (tint === undefined ? theme.get(name ?? '') : undefined) ?? colourOf(digits);
}

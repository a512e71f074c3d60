import { isOn, type OfficePackage } from '../../office/package.ts';
import { type Colour, colourOf } from '../colour.ts';
import { type Formatting, formattingIn, type Theme } from './formatting.ts';

/** Text, shapes and the theme each have their own names for the same four colours. */
const ALIASES: Partial<Record<string, string[]>> = {
  dk1: ['text1', 'tx1', 'dark1'],
  lt1: ['background1', 'bg1', 'light1'],
  dk2: ['text2', 'tx2', 'dark2'],
  lt2: ['background2', 'bg2', 'light2'],
};
const MAX_ANCESTORS = 32;
const WHOLE = 'wholeTable';

export async function readTheme(office: OfficePackage, part: string | undefined): Promise<Theme> {
  const theme = new Map<string, Colour>();
  let slot = '';
  let isDone = false;
  if (part === undefined) return theme;
  await office.walk(part, {
    open(name, { val, lastClr }) {
      const colour = name.endsWith('Clr') ? colourOf(lastClr ?? val) : undefined;
      if (!colour) slot = name;
      else if (!isDone) for (const alias of [slot, ...(ALIASES[slot] ?? [])]) theme.set(alias, colour);
    },
    close: (name) => (isDone ||= name === 'clrScheme'),
    isDone: () => isDone,
  });
  return theme;
}

interface Style {
  parent?: string;
  /** By the part of a table that it is for, such as `firstRow`. */
  parts: Map<string, Formatting>;
}

export class Styles {
  readonly defaults: Formatting = {};
  readonly #styles = new Map<string, Style>();
  readonly #defaultIds = new Map<string, string>();

  static async read(office: OfficePackage, part: string | undefined, theme: Theme): Promise<Styles> {
    const styles = new Styles();
    const path: string[] = [];
    let style: Style | undefined;
    let target = styles.defaults;
    if (part === undefined) return styles;
    await office.walk(part, {
      open(name, attributes) {
        const { styleId = '', type = '', val } = attributes;
        if (name === 'style') styles.#styles.set(styleId, (style = { parts: new Map() }));
        if (name === 'style' && isOn(attributes.default)) styles.#defaultIds.set(type, styleId);
        if (name === 'style' || name === 'tblStylePr')
          style?.parts.set(name === 'style' ? WHOLE : type, (target = {}));
        if (name === 'docDefaults') target = styles.defaults;
        if (name === 'basedOn' && style) style.parent = val;
        Object.assign(target, formattingIn(path, name, attributes, theme));
        path.push(name);
      },
      close: () => path.pop(),
    });
    return styles;
  }

  /** With all that it inherits. With no id, it is the default style of its type. */
  of(type: 'paragraph' | 'character' | 'table', id: string | undefined, part = WHOLE): Formatting {
    const line: Formatting[] = [];
    let style = this.#styles.get(id ?? this.#defaultIds.get(type) ?? '');
    for (; style && line.length < MAX_ANCESTORS; style = this.#styles.get(style.parent ?? ''))
      line.unshift(style.parts.get(part) ?? {});
    return line.reduce((all, own) => ({ ...all, ...own }), {});
  }
}

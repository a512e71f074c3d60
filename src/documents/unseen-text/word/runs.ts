// Walks one part of a Word document, and gives each piece of text the formatting that it ends up with.
import type { Attributes, Visitor } from '../../office/package.ts';
import { type Fill, type Formatting, formattingIn, type Theme } from './formatting.ts';
import { Shape } from './shape.ts';
import type { Styles } from './styles.ts';
import { cellFormatting, type TablePlace } from './table-style.ts';

/** The stretch between two page breaks that the file records. */
export interface Sheet {
  /** Without laying the page out, there is no telling what text such a shape lies behind. */
  floating: Shape[];
}

export interface Run {
  text: string;
  formatting: Formatting;
  /** The nearest first. */
  grounds: (Fill | undefined)[];
  textBox: Shape | undefined;
  sheet: Sheet;
}

/** An open table, cell, paragraph, run or shape. */
interface Scope {
  name: string;
  own: Formatting;
  style?: string;
  table?: TablePlace;
  shape?: Shape;
}

const SCOPES = ['tbl', 'tr', 'tc', 'p', 'r', 'drawing', 'pict', 'object'];
/** Earlier formatting, and the copy of a drawing that is kept for older programs. */
const PASSED_OVER = /^(?:\w+Change|Fallback)$/;

export class RunReader implements Visitor {
  readonly #styles: Styles;
  readonly #theme: Theme;
  readonly #onRun: (run: Run | string) => void;
  readonly #path: string[] = [];
  readonly #scopes: Scope[] = [];
  #sheet: Sheet = { floating: [] };
  #passingOver = 0;

  /** `onRun` gets a plain space where words are parted. */
  constructor(styles: Styles, theme: Theme, onRun: (run: Run | string) => void) {
    this.#styles = styles;
    this.#theme = theme;
    this.#onRun = onRun;
  }

  open(name: string, attributes: Attributes): void {
    if (this.#passingOver > 0 || PASSED_OVER.test(name)) {
      this.#passingOver++;
      return;
    }
    const scope = this.#scopes.at(-1);
    if (SCOPES.includes(name)) this.#enter(name);
    else if (scope?.shape) scope.shape.open(this.#path, name, attributes, this.#theme);
    else if (name === 'lastRenderedPageBreak' || (name === 'br' && attributes.type === 'page'))
      this.#sheet = { floating: [] };
    else if (name === 'br' || name === 'tab') this.#onRun(' ');
    // The run properties of a paragraph are those of its mark alone.
    else if (scope && !(scope.name !== 'r' && this.#path.at(-1) === 'rPr')) {
      if (name === 'pStyle' || name === 'rStyle') scope.style = attributes.val;
      if (name === 'tblStyle' && scope.table) scope.table.style = attributes.val;
      if (name === 'tblLook' && scope.table) scope.table.look = attributes;
      Object.assign(scope.own, formattingIn(this.#path, name, attributes, this.#theme));
    }
    this.#path.push(name);
  }

  text(text: string): void {
    if (this.#passingOver > 0) return;
    const scope = this.#scopes.at(-1);
    if (scope?.name === 'r' && this.#path.at(-1) === 't') this.#onRun(this.#runOf(text));
    else scope?.shape?.text(this.#path, text);
  }

  close(name: string): void {
    if (this.#passingOver > 0) {
      this.#passingOver--;
      return;
    }
    this.#path.pop();
    if (name === 'p') this.#onRun(' ');
    const shape = SCOPES.includes(name) ? this.#scopes.pop()?.shape : undefined;
    if (shape?.isFloating && shape.paints) this.#sheet.floating.push(shape);
  }

  #enter(name: string): void {
    const table = this.#scopes.findLast((scope) => scope.table)?.table;
    if (table && name === 'tr') [table.row, table.column] = [table.row + 1, -1];
    if (table && name === 'tc') table.column++;
    this.#scopes.push({
      name,
      own: {},
      ...(name === 'tbl' && { table: { row: -1, column: -1 } }),
      ...(['drawing', 'pict', 'object'].includes(name) && { shape: new Shape() }),
    });
  }

  #runOf(text: string): Run {
    const styles = this.#styles;
    // A text box takes nothing from the paragraph that anchors it.
    const boxAt = this.#scopes.findLastIndex(({ shape }) => shape);
    const textBox = this.#scopes[boxAt]?.shape;
    let formatting = { ...styles.defaults };
    const cellFills: (Fill | undefined)[] = [];
    for (const { name, own, style, table } of this.#scopes.slice(boxAt + 1)) {
      if (table) cellFills.unshift(formatting.cellFill);
      const inherited = table ? { cellFill: undefined, ...cellFormatting(table, styles) } : undefined;
      const styled =
        name === 'p'
          ? styles.of('paragraph', style)
          : name === 'r'
            ? styles.of('character', style)
            : inherited;
      formatting = { ...formatting, ...styled, ...own };
    }
    const { highlight, runFill, paragraphFill, cellFill } = formatting;
    const grounds = [highlight, runFill, paragraphFill, cellFill, ...cellFills, textBox?.ground];
    return { text, formatting, grounds, textBox, sheet: this.#sheet };
  }
}

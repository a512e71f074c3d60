import { visible } from '../base/text.ts';

/** Text that is already markup. Anything else that is put into `html` is escaped. */
export class Markup {
  readonly text: string;

  constructor(text: string) {
    this.text = text;
  }
}

type Piece = string | number | Markup | readonly Markup[];

export function html(parts: TemplateStringsArray, ...pieces: Piece[]): Markup {
  return new Markup(String.raw({ raw: parts }, ...pieces.map(render)));
}

function render(piece: Piece): string {
  if (piece instanceof Markup) return piece.text;
  if (typeof piece === 'object') return piece.map(render).join('\n');
  return visible(String(piece)).replace(/[&<>"']/g, (mark) => `&#${mark.charCodeAt(0)};`);
}

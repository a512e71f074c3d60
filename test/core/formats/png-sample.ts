// A signed image in its chunks, for the tests that take it apart.
import { colleague, signed } from '../../support/formats.ts';
import {
  chunk,
  chunksOf,
  contentInfo,
  dataOf,
  enclosed,
  fieldsOf,
  imageOf,
  pixel,
} from '../../support/png.ts';

export const image = pixel();
export const once = await signed(image, 'png');
export const twice = await signed(once, 'png', { by: colleague, hash: 'sha512' });
export const [header, opening, body, closing, trailer] = chunksOf(once);
export const text = chunk('tEXt', 'Comment\0added');
export const withClosing = (data) => imageOf([header, opening, body, chunk('dSIG', data), trailer]);
export const withFields = (change) => withClosing(contentInfo(...change(fieldsOf(dataOf(closing)))));
export const padded = enclosed(image, Buffer.concat([dataOf(opening), Buffer.of(0)]), dataOf(closing));

// Unpacks the streams that hold cross-references, objects and validation data. pdf-lib's own decoder has no
// predictors, and no limit on what it unpacks.
import { constants, inflateSync } from 'node:zlib';
import type { PDFDict } from '@cantoo/pdf-lib';
import { type Allowance, Unreadable } from './unreadable.ts';
import { asArray, asCount, asDictionary, asName, entryOf, keysOf, type Value } from './values.ts';

/** pdf.js takes these for /Filter and /DecodeParms, and other readers do not. */
const SHORT_KEYS = ['F', 'DP'];

const MAX_FLATE_RATIO = 1032;

export function decodeStream(dictionary: PDFDict | undefined, data: Buffer, allowance: Allowance): Buffer {
  const listOf = (value: Value): Value[] => asArray(value) ?? (value ? [value] : []);
  const filters = listOf(entryOf(dictionary, 'Filter')).map(asName).map(String).join();
  if (!['', 'FlateDecode'].includes(filters) || SHORT_KEYS.some((key) => entryOf(dictionary, key)))
    throw new Unreadable('its structure is compressed by a method other than Flate');
  const bytes = filters === '' ? data : inflate(data, allowance);
  allowance.spend(bytes.length);
  const [parameters] = listOf(entryOf(dictionary, 'DecodeParms'));
  return parameters && filters !== '' ? withoutPredictor(bytes, asDictionary(parameters)) : bytes;
}

function inflate(data: Buffer, allowance: Allowance): Buffer {
  try {
    return inflateSync(data, {
      maxOutputLength: Math.max(allowance.left, 1),
      finishFlush: constants.Z_SYNC_FLUSH,
    });
  } catch {
    // The attempt is paid for, at the most that Flate can give.
    allowance.spend(data.length * MAX_FLATE_RATIO);
    throw new Unreadable('a compressed part is damaged, or unpacks to more than Sealbench reads');
  }
}

/** PNG's row filters, over single bytes (ISO 32000 section 7.4.4.4). */
function withoutPredictor(bytes: Buffer, parameters: PDFDict | undefined): Buffer {
  const stated = Object.fromEntries(
    keysOf(parameters).map((key) => [key, asCount(entryOf(parameters, key)) ?? NaN]),
  );
  const {
    Predictor: predictor = 1,
    Columns: columns = 1,
    Colors = 1,
    BitsPerComponent = 8,
    ...others
  } = stated;
  if (predictor === 1) return bytes;
  const isPng = predictor >= 10 && predictor <= 15 && columns > 0 && Colors === 1 && BitsPerComponent === 8;
  if (!isPng || Object.keys(others).length > 0)
    throw new Unreadable('a compressed part has an unusual predictor');

  const plain = Buffer.alloc(Math.floor(bytes.length / (columns + 1)) * columns);
  const before = (at: number, distance: number): number => (at < distance ? 0 : (plain[at - distance] ?? 0));
  for (let from = 0, to = 0; to < plain.length;) {
    const filter = bytes[from++];
    for (let column = 0; column < columns; column++, to++) {
      const left = column > 0 ? before(to, 1) : 0;
      const corner = column > 0 ? before(to, columns + 1) : 0;
      plain[to] = (bytes[from++] ?? 0) + predicted(filter, left, before(to, columns), corner);
    }
  }
  return plain;
}

function predicted(filter: number | undefined, left: number, up: number, corner: number): number {
  if (filter === 0) return 0;
  if (filter === 1) return left;
  if (filter === 2) return up;
  if (filter === 3) return (left + up) >> 1;
  if (filter !== 4) throw new Unreadable('a compressed part is damaged');
  return paeth(left, up, corner);
}

function paeth(left: number, up: number, corner: number): number {
  const distance = (value: number): number => Math.abs(left + up - corner - value);
  return [left, up, corner].reduce((best, value) => (distance(value) < distance(best) ? value : best));
}

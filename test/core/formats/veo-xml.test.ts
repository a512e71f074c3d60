import fc from 'fast-check';
import { SaxesParser } from 'saxes';
import { expect, test } from 'vitest';
import { Fault } from '../../../src/core/formats/common/fault.ts';
import { Base64Decoder, base64Lines } from '../../../src/core/formats/vers2/base64.ts';
import { TreeBuilder } from '../../../src/core/formats/vers2/tree.ts';
import { XmlFault } from '../../../src/core/xml/fault.ts';
import { Tokenizer } from '../../../src/core/xml/tokens.ts';

const SEED = 99007;
const ROOT = 'vers:VERSEncapsulatedObject';
const PIECES = [
  '<a>',
  '</a>',
  '<b/>',
  '<b c="1" d=\'>\'/>',
  '<b c="&amp;&#x41;"/>',
  '<b c="1" c="2"/>',
  '<b c="&"/>',
  '<b c=1/>',
  '<é/>',
  '<![CDATA[',
  ']]>',
  ']',
  '<!--',
  '-->',
  '-',
  '<?p ',
  '?>',
  '&lt;',
  '&#233;',
  '&#0;',
  '&x;',
  '&',
  '<',
  '>',
  '"',
  'é€😀',
  'text',
  ' ',
];

function cut(bytes, size) {
  return Array.from({ length: Math.ceil(bytes.length / size) }, (_, place) =>
    bytes.subarray(place * size, (place + 1) * size),
  );
}

/** Each gives the elements and the text, or undefined for what is not well-formed. */
function bySaxes(xml) {
  let seen = '';
  const parser = new SaxesParser();
  parser.on(
    'opentag',
    ({ name, attributes }) => (seen += `\0${name}${JSON.stringify(Object.entries(attributes))}`),
  );
  parser.on('closetag', () => (seen += '\0'));
  for (const event of ['text', 'cdata']) parser.on(event, (text) => (seen += text));
  try {
    parser.write(xml).close();
    return seen;
  } catch {
    return undefined;
  }
}

function byTokens(xml, size) {
  let seen = '';
  const [tokenizer, tree, raw] = [new Tokenizer(), new TreeBuilder(), []];
  const chunks = cut(Buffer.from(xml), size);
  try {
    for (const chunk of chunks) {
      for (const token of tokenizer.tokens(chunk, chunk === chunks.at(-1))) {
        raw.push(token.raw);
        if (token.kind === 'text') seen += token.text;
        if (token.kind === 'open') seen += `\0${tree.open(token, 0).name}${JSON.stringify(token.attributes)}`;
        if (token.kind === 'close' || token.isEmpty) seen += tree.close(token.name, 0) && '\0';
      }
    }
    tree.finish();
  } catch (error) {
    if (error instanceof Fault || error instanceof XmlFault) return undefined;
    throw error;
  }
  expect(String(Buffer.concat(raw))).toBe(xml);
  return seen;
}

test('the tokenizer agrees with saxes, wherever the chunks are cut', () => {
  let wellFormed = 0;
  fc.assert(
    fc.property(
      fc.array(fc.constantFrom(...PIECES), { maxLength: 6 }),
      fc.integer({ min: 1, max: 40 }),
      (pieces, size) => {
        const xml = `<${ROOT}><vers:Version/><vers:SignedObject>${pieces.join('')}</vers:SignedObject></${ROOT}>`;
        const expected = bySaxes(xml);
        if (expected) wellFormed++;
        expect(byTokens(xml, size)).toBe(expected);
      },
    ),
    { seed: SEED, numRuns: 3000 },
  );
  expect(wellFormed).toBeGreaterThan(500);
});

test('Base64 comes back whole, wherever it is cut and however often it is padded', () => {
  fc.assert(
    fc.property(
      fc.array(fc.uint8Array({ maxLength: 200, size: 'max' }), { maxLength: 3 }),
      fc.integer({ min: 1, max: 400 }),
      (runs, size) => {
        const text = Buffer.concat(runs.map(base64Lines));
        expect(String(text)).toMatch(/^(?:.{1,76}\n)*$/);
        const decoder = new Base64Decoder();
        expect(Buffer.concat([...cut(text, size).map((each) => decoder.write(each)), decoder.end()])).toEqual(
          Buffer.concat(runs),
        );
      },
    ),
    { seed: SEED, numRuns: 300 },
  );
});

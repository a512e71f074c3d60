import { readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { extract, sign, verify } from '../../../src/core/index.ts';
import { entriesOf, signedFile, unzip } from '../../support/dcarc.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { signerOf, smallPki } from '../../support/pki.ts';

const SEED = 20130708;
const { ca, person } = smallPki();
const signer = signerOf(person, [ca]);

const contents = fc.oneof(
  fc.uint8Array({ maxLength: 4000, size: 'max' }).map((bytes) => Buffer.from(bytes)),
  // Sizes round the edge of a chunk.
  fc
    .tuple(fc.uint8Array({ minLength: 1, maxLength: 300 }), fc.integer({ min: -2, max: 2 }))
    .map(([pattern, offset]) => Buffer.alloc((1 << 20) + offset, pattern)),
);

const legalNames = fc
  .oneof(
    fc.string({ unit: 'binary', minLength: 1, maxLength: 40 }),
    fc.string({ unit: 'grapheme', minLength: 1, maxLength: 8 }),
    fc.string({ minLength: 1, maxLength: 40 }),
  )
  .filter(
    (name) =>
      ![...name].some((letter) => letter < ' ' || '<>:"/\\|?*'.includes(letter)) &&
      !/[. ]$|^(con|prn|aux|nul|com|lpt)/i.test(name),
  );

test('any content under any legal name comes back exactly', async () => {
  const examples = [
    'Cou\u0302t.xml',
    '\ufeffmarked.xml',
    ' leading',
    '.hidden',
    'a\u2028b',
    'console.txt',
    'a&b;.xml',
  ].map((name) => [name, Buffer.alloc(0)]);
  await fc.assert(
    fc.asyncProperty(legalNames, contents, async (name, content) => {
      const signed = await sign(newFile(name, content), signer);
      const { output, report } = await extract(signed.file, { out: newFolder() });
      expect(report).toMatchObject({ integrity: 'intact', content: { name, size: content.length } });
      expect(path.basename(output)).toBe(name);
      expect(readFileSync(output).equals(content)).toBe(true);
    }),
    { seed: SEED, numRuns: 80, examples },
  );
});

const original = Buffer.from('WBS,Planned,Earned\r\n1.1,1250000,1190000\r\n'.repeat(20));
const signed = await sign(newFile('report.xml', original), signer);
const signature = (await unzip(signed.file)).signature;

/** Replaces, inserts or deletes one byte between `start` and `end`. */
function edits(bytes, start, end) {
  return fc
    .tuple(fc.integer({ min: start, max: end - 1 }), fc.nat(1), fc.uint8Array({ maxLength: 1 }))
    .map(([at, removed, added]) =>
      Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]),
    )
    .filter((edited) => !edited.equals(bytes));
}

test('repacking alone changes nothing', async () => {
  expect((await verify(signedFile(entriesOf(signature, { content: original })))).integrity).toBe('intact');
});

test('any change to the content is caught, though the CRC is mended', async () => {
  await fc.assert(
    fc.asyncProperty(edits(original, 0, original.length), async (content) => {
      const report = await verify(signedFile(entriesOf(signature, { content })));
      expect(report).toMatchObject({ verdict: 'invalid', findings: [{ code: 'content-changed' }] });
    }),
    { seed: SEED, numRuns: 200 },
  );
});

test('any change to SignedInfo is caught', async () => {
  // White space inside a tag is the one edit of a byte that Canonical XML rightly ignores.
  const withoutTagSpace = (bytes) =>
    bytes.toString('latin1').replace(/<[^>]*>/g, (tag) => tag.replace(/("[^"]*")|[ \t\r\n]/g, '$1'));
  const changes = edits(
    signature,
    signature.indexOf('<SignedInfo>') + 1,
    signature.indexOf('<SignatureValue>'),
  ).filter((edited) => withoutTagSpace(edited) !== withoutTagSpace(signature));
  await fc.assert(
    fc.asyncProperty(changes, async (edited) => {
      expect(await verify(signedFile(entriesOf(edited, { content: original })))).toMatchObject({
        verdict: 'invalid',
        integrity: 'broken',
      });
    }),
    { seed: SEED, numRuns: 600 },
  );
});

test('no damage to the package throws, or passes with other content', async () => {
  const bytes = readFileSync(signed.file);
  const places = fc.oneof(
    edits(bytes, 0, bytes.length),
    edits(bytes, 0, 200),
    edits(bytes, bytes.length - 320, bytes.length),
  );
  await fc.assert(
    fc.asyncProperty(places, async (edited) => {
      const report = await verify(newFile('a.dcarcsf', edited));
      expect(report).toMatchObject(
        report.integrity === 'intact' ? { content: signed.content } : { verdict: 'invalid' },
      );
    }),
    { seed: SEED, numRuns: 600 },
  );
});

import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { extract } from '../../../src/core/index.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { colleague, ecPerson, person, reportOn, signed, trusting } from '../../support/formats.ts';
import { chunk, chunksOf, dataOf, imageOf, pixel } from '../../support/png.ts';

const SEED = 20081117;

const contents = fc.oneof(
  { weight: 3, arbitrary: fc.uint8Array({ maxLength: 400, size: 'max' }).map((bytes) => Buffer.from(bytes)) },
  // Sizes round the edge of a chunk.
  fc
    .tuple(fc.uint8Array({ minLength: 1 }), fc.integer({ min: -80, max: 2 }))
    .map(([pattern, offset]) => Buffer.alloc((1 << 20) + offset, pattern)),
);

const FORMATS = {
  png: {
    sourceOf: (bytes) => pixel(chunk('teSt', bytes)),
    signers: [person, ecPerson],
    ways: ['sequential', 'parallel', 'replace'],
  },
  veo: { sourceOf: (bytes) => bytes, signers: [person, colleague], ways: ['parallel', 'replace'] },
  ios: {
    sourceOf: (bytes) => bytes,
    signers: [person, ecPerson],
    ways: ['sequential', 'parallel', 'replace'],
  },
};

/** All that a report says is signed. White space is not signed in a VERS object. */
const signedPartsOf = ({ documents, details, signatures }) => ({
  documents: documents.map(({ name, sha256 }) => [name?.replace(/\s/g, ''), sha256]),
  details: details.filter(({ signedBy }) => signedBy.length > 0).map(({ value }) => value.replace(/\s/g, '')),
  signers: signatures.map(({ sha256 }) => sha256),
});

describe.each(Object.entries(FORMATS))('%s', (format, { sourceOf, signers, ways }) => {
  test('any content, signed any number of times in any way, comes back whole', async () => {
    const step = fc.record({
      by: fc.constantFrom(...signers),
      resign: fc.constantFrom(...ways),
      hash: fc.constantFrom('sha1', 'sha256', 'sha384', 'sha512'),
    });
    await fc.assert(
      fc.asyncProperty(contents, fc.array(step, { minLength: 1, maxLength: 3 }), async (content, steps) => {
        const source = sourceOf(content);
        let bytes = source;
        for (const options of steps) bytes = await signed(bytes, format, options);
        const { output, report } = await extract(newFile('received', bytes), {
          ...trusting,
          out: newFolder(),
        });
        expect(report.verdict).toBe('valid');
        expect(report.signatures).toHaveLength(
          steps.length -
            Math.max(
              steps.findLastIndex(({ resign }) => resign === 'replace'),
              0,
            ),
        );
        expect(readFileSync(output).equals(source)).toBe(true);
      }),
      { seed: SEED, numRuns: 15 },
    );
  });

  test('no change throws, or leaves the file valid while what it says is signed differs', async () => {
    const bytes = await signed(
      sourceOf(Buffer.alloc(1500, 'content')),
      format,
      format === 'veo' ? {} : { comment: 'Approved' },
    );
    const signedParts = signedPartsOf(await reportOn(bytes));
    const change = fc.record({
      at: fc.noBias(fc.nat(bytes.length - 1)),
      removed: fc.constantFrom(0, 1, 1, 1, 9),
      added: fc.uint8Array({ minLength: 0, maxLength: 1 }),
    });
    await fc.assert(
      fc.asyncProperty(change, async ({ at, removed, added }) => {
        const changed = Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + removed)]);
        const report = await reportOn(changed);
        if (report.verdict === 'valid') expect(signedPartsOf(report)).toEqual(signedParts);
        // Only a VERS object has parts that nothing guards.
        if (format !== 'veo' && !changed.equals(bytes)) expect(report.verdict).not.toBe('valid');
      }),
      { seed: SEED, numRuns: 400 },
    );
  });
});

test('nor does a change inside a dSIG chunk whose CRC is mended', async () => {
  const bytes = await signed(pixel(), 'png', { comment: 'Approved', unsignedComment: 'Filed' });
  const signedParts = signedPartsOf(await reportOn(bytes));
  const chunks = chunksOf(bytes);
  await fc.assert(
    fc.asyncProperty(fc.constantFrom(1, 3, 3, 3), fc.noBias(fc.nat()), fc.nat(7), async (place, at, bit) => {
      const data = Buffer.from(dataOf(chunks[place]));
      data[at % data.length] ^= 1 << bit;
      const report = await reportOn(imageOf(chunks.with(place, chunk('dSIG', data))));
      if (report.verdict === 'valid') expect(signedPartsOf(report)).toEqual(signedParts);
    }),
    { seed: SEED, numRuns: 400 },
  );
});

import { createHash } from 'node:crypto';
import { appendFileSync, readdirSync, statSync, truncateSync } from 'node:fs';
import path from 'node:path';
import { deflateRawSync, inflateRawSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { SMALLEST_FOR_THREAD } from '../../../src/core/crypto/hash-threads.ts';
import { mayShrink } from '../../../src/core/zip/compressibility.ts';
import { deflateInParallel } from '../../../src/core/zip/deflate.ts';
import { sign, verify } from '../../../src/core/index.ts';
import { figures, noise, repeatedNoise, table, text, words } from '../../support/content.ts';
import { codesOf, entriesOf, signatureXml, signedFile, unzip } from '../../support/dcarc.ts';
import { callUnderElectron } from '../../support/electron-engine.ts';
import { collect, newFile, newFolder, writeIn } from '../../support/files.ts';
import { describeWith } from '../../support/needs.ts';
import { exportPkcs12, signerOf, smallPki } from '../../support/pki.ts';
import { tool } from '../../support/run.ts';

const MIB = 1 << 20;
const { ca, person } = smallPki();
const signer = signerOf(person, [ca]);

const MIXED = Buffer.concat([
  text(MIB + 5),
  noise(2 * MIB),
  repeatedNoise(MIB),
  text(2 * MIB, 1),
  noise(70_000, 1),
]);

const LARGE = Buffer.concat([MIXED, Buffer.alloc(SMALLEST_FOR_THREAD, figures(1))]);

const sha256 = (bytes) => createHash('sha256').update(bytes).digest('hex');
const deflated = async (blocks) =>
  Buffer.concat(await collect(deflateInParallel(blocks.map((block) => Buffer.from(block)))));

describe('deflating in blocks', () => {
  test('gives one stream that holds the blocks in order, whatever their kinds and sizes', async () => {
    const nearBoundary = fc.tuple(
      fc.constantFrom(2, 1 << 15, 1 << 16, 0x1fffe, 1 << 18),
      fc.integer({ min: -2, max: 2 }),
    );
    const block = fc
      .tuple(fc.constantFrom(noise, text, repeatedNoise), nearBoundary, fc.nat(1))
      .map(([kind, [size, more], seed]) => kind(size + more, seed));
    await fc.assert(
      fc.asyncProperty(fc.array(block, { maxLength: 9 }), async (blocks) => {
        const stream = await deflated(blocks);
        const { buffer, engine } = inflateRawSync(stream, { info: true });
        expect(sha256(buffer)).toBe(sha256(Buffer.concat(blocks)));
        expect(engine.bytesWritten).toBe(stream.length);
      }),
      { seed: 8, numRuns: 60 },
    );
  });

  test.each(Object.entries({ figures, words, table }))(
    'keeps %s within a tenth of the usual size',
    async (_kind, make) => {
      const block = make(1);
      expect((await deflated([block])).length).toBeLessThan(1.1 * deflateRawSync(block).length);
    },
  );

  test('refers back into the block before, even one that was stored', async () => {
    const first = noise(MIB);
    expect((await deflated([first, first.subarray(-30_000)])).length).toBeLessThan(MIB + 1000);
  });

  test.each([
    ['noise', false, noise(MIB)],
    ['compressed text', false, deflateRawSync(noise(MIB).toString('hex'))],
    ['text', true, text(MIB)],
    ['Base64', true, Buffer.from(noise(MIB).toString('base64'))],
    ['noise that repeats', true, repeatedNoise(MIB)],
    ['noise with a stretch of text', true, Buffer.concat([noise(700_000), text(66_000), noise(200_000, 1)])],
  ])('expects %s to shrink: %s', (_kind, expected, block) => {
    expect(mayShrink(block)).toBe(expected);
  });
});

describe('signing', () => {
  test.each([MIB - 1, MIB, MIB + 1, 3 * MIB, MIXED.length])('keeps %i bytes of mixed data', async (size) => {
    const content = MIXED.subarray(0, size);
    const report = await sign(newFile('a.bin', content), signer);
    expect(report.content).toMatchObject({ size, sha256: sha256(content) });
    expect(sha256((await unzip(report.file)).content)).toBe(sha256(content));
    expect(statSync(report.file).size).toBeLessThan(deflateRawSync(content).length * 1.1 + 4000);
  });

  test('gives content that is hashed on other threads its true digests', async () => {
    const report = await sign(newFile('a.bin', LARGE), signer);
    expect(report.content).toMatchObject({ size: LARGE.length, sha256: sha256(LARGE) });
    const { signature } = await unzip(report.file);
    expect(String(signature)).toContain(createHash('sha1').update(LARGE).digest('base64'));
    const changed = { content: Buffer.from(LARGE).fill('?', LARGE.length - 1) };
    expect(codesOf(await verify(signedFile(entriesOf(signature, changed))), 'error')).toEqual([
      'content-changed',
    ]);
  });

  test('reports progress that rises to the whole size in each phase', async () => {
    const seen = { signing: [], verifying: [] };
    await sign(newFile('a.bin', MIXED), signer, { onProgress: ({ phase, done }) => seen[phase].push(done) });
    for (const steps of Object.values(seen)) {
      expect(steps.length).toBeGreaterThan(5);
      expect(steps).toEqual([...steps].sort((a, b) => a - b));
      expect(steps.at(-1)).toBe(MIXED.length);
    }
  });

  const troubles = [
    ['it is cancelled', 'cancelled', (_file, controller) => controller.abort()],
    ['the source grows', 'file-changed', (file) => appendFileSync(file, 'more')],
    ['the source shrinks', 'file-changed', (file) => truncateSync(file, MIB)],
  ];
  describe.each([1, 4, 6])('with blocks under way after %i MiB', (mebibytes) => {
    test.each(troubles)('stops and leaves nothing when %s', async (_title, code, trouble) => {
      const source = newFile('a.bin', MIXED);
      const controller = new AbortController();
      const onProgress = ({ done }) => done === mebibytes * MIB && trouble(source, controller);
      await expect(sign(source, signer, { signal: controller.signal, onProgress })).rejects.toMatchObject({
        code,
      });
      expect(readdirSync(path.dirname(source))).toEqual(['a.bin']);
    });
  });
});

describe.each([
  ['at once', text(1000)],
  ['in the background', MIXED.subarray(0, 2 * MIB)],
])('inflating %s', (_how, content) => {
  const whole = deflateRawSync(content);
  const errorsWith = async (compressed) =>
    codesOf(
      await verify(
        signedFile(
          entriesOf(signatureXml(person, { content }), { content: { data: content, stored: compressed } }),
        ),
      ),
      'error',
    );

  test.each([
    ['nothing wrong', whole, []],
    ['a stream that is cut short', whole.subarray(0, -9), ['zip-damaged']],
    ['bytes after the stream', Buffer.concat([whole, Buffer.from('hidden')]), ['zip-hidden-data']],
    [
      'more than the stated size',
      deflateRawSync(Buffer.concat([content, Buffer.alloc(MIB)])),
      ['zip-damaged'],
    ],
    ['less than the stated size', deflateRawSync(content.subarray(1)), ['zip-damaged']],
    ['other bytes', deflateRawSync(Buffer.from(content).fill('?', 0, 1)), ['entry-checksum']],
  ])('finds %s', async (_title, compressed, codes) => {
    expect(await errorsWith(compressed)).toEqual(codes);
  });
});

describeWith(['java', 'unzip'], 'other readers', () => {
  const STREAM_READER = `class Read { public static void main(String[] files) throws Exception {
    var zip = new java.util.zip.ZipInputStream(new java.io.FileInputStream(files[0]));
    for (java.util.zip.ZipEntry entry; (entry = zip.getNextEntry()) != null; )
      System.out.println(entry.getName() + " " + zip.readAllBytes().length);
  } }`;

  test("Java's stream reader and unzip accept mixed data", async () => {
    const { file } = await sign(newFile('a.bin', LARGE), signer);
    expect(tool('java', [writeIn(newFolder(), 'Read.java', STREAM_READER), file])).toMatch(
      new RegExp(`^version \\d+\\s+content ${LARGE.length}\\s+signature \\d+\\s+filename 5\\s*$`),
    );
    expect(tool('unzip', ['-t', file])).toContain('No errors');
  });
});

describeWith(['Electron', 'openssl'], "on Electron's runtime", () => {
  test('mixed data is signed as on Node', async () => {
    const [report] = callUnderElectron([
      ['sign', newFile('a.bin', LARGE), { p12: exportPkcs12(person, '') }],
    ]);
    expect(await verify(report.file)).toMatchObject({
      integrity: 'intact',
      content: { sha256: sha256(LARGE) },
    });
  });
});

import assert from 'node:assert/strict';
import { InputFile } from '../../src/core/files/input-file.ts';
import { Trust } from '../../src/core/trust/index.ts';
import { verifyInput } from '../../src/core/verify/verify-input.ts';
import { openPdf } from '../../src/documents/unseen-text/pdf/pdfjs.ts';
import { colleague, signed, trusting } from '../support/formats.ts';
import {
  bytesOf,
  catalog,
  cmsOver,
  field,
  form,
  look,
  OBJECTS,
  page,
  pdfOf,
  sealed,
  signature,
  signedAsManager,
  stream,
  textOf,
  updated,
  words,
} from '../support/pdf.ts';
import { firstFault } from './check-file.ts';
import { mutateBytes, mutateDer, mutateText } from './mutate.ts';

const WORDS = [
  ...'<< >> [ ] ( ) < > / % # #41 \\ - . 0 9 1e9 null R obj endobj stream endstream xref trailer startxref %%EOF'.split(
    ' ',
  ),
  ...[
    ' ',
    '\r',
    '\0',
    ' 1 0 R ',
    ' 3 0 R ',
    ' 4 0 R ',
    ' 30 0 R ',
    ' 4 1 R ',
    '/Contents 30 0 R',
    '/Kids [3 0 R]',
    '/Parent 8 0 R',
  ],
  ...['/Length 0', '/Prev 9', '/XRefStm 9', '/Rotate 90', '/F 2', '/V 10 0 R', '/AP << /N 30 0 R >>'],
];
const TABLES = ['plain', 'stream', 'hybrid'];

async function checker() {
  const trust = await Trust.load(trusting);
  return (bytes) => verifyInput(InputFile.inMemory('input', bytes), trust, {});
}

/** Changes an object before it is laid out, so that offsets and compression stay sound. */
function mutateObjects(objects, random) {
  const number = random.pick(Object.keys({ ...OBJECTS, ...objects }));
  const body = objects[number] ?? OBJECTS[number] ?? '';
  if (random.oneIn(5))
    return { ...objects, [number]: random.pick([null, body, random.pick(Object.values(OBJECTS))]) };
  return { ...objects, [number]: textOf(mutateText(bytesOf(body), random, WORDS)) };
}

/** Damages the end of a file, from a place on. */
const damaged = (bytes, from, random) =>
  Buffer.concat([
    bytes.subarray(0, from),
    random.repeat(bytes.subarray(from), (each) => mutateText(each, random, WORDS)),
  ]);

/** What a signer signed, but for the signature itself. */
const signedPart = (bytes) => textOf(bytes).replace(/\/Contents <[\da-f\s\0]{1000,}>/gi, '');

/** Whole files and their CMS. One in four is damaged first and then signed, to reach the reader behind the digest. */
export async function pdfTarget() {
  const samples = [
    ...TABLES.map((table) => signedAsManager(pdfOf({}, { table }), { table })),
    await signed(pdfOf(), 'pdf', { place: { field: 'Reviewer' } }),
  ];
  const known = new Set(samples.map(signedPart));
  const verify = await checker();
  const mutate = (sample, random) =>
    random.pick([
      () => random.repeat(sample, mutateBytes),
      () => damaged(sample, sample.length - random.pick([100, 400]), random),
      () =>
        signedAsManager(pdfOf(random.repeat({}, mutateObjects), { table: random.pick(TABLES) }), {
          by: colleague,
        }),
      () =>
        signedAsManager(pdfOf(), {
          contents: (data) => random.repeat(cmsOver(data), mutateDer).subarray(0, 6000),
        }),
    ])();
  async function check(bytes) {
    const { verdict, signatures, documents, findings } = await verify(bytes);
    if (verdict !== 'valid') return firstFault(findings);
    if (signatures[0].sha256 !== colleague.sha256)
      assert(known.has(signedPart(bytes.subarray(0, documents[0].size))), 'nobody signed that');
    return 'valid';
  }
  return { samples, mutate, check };
}

/** All that pdf.js, which draws the preview, would show, but for signature fields. */
async function shownBy(bytes) {
  const { task } = await openPdf(bytes);
  try {
    const pdf = await task.promise;
    const shown = [];
    for (let number = 1; number <= pdf.numPages; number++) {
      const one = await pdf.getPage(number);
      const text = (await one.getTextContent()).items.map(({ str, transform, width }) => [
        str,
        transform,
        width,
      ]);
      const notes = (await one.getAnnotations()).filter(({ fieldType }) => fieldType !== 'Sig');
      const looks = notes.map(({ subtype, rect, fieldValue, hidden, hasAppearance }) => [
        subtype,
        rect,
        fieldValue,
        hidden,
        hasAppearance,
      ]);
      shown.push({ view: one.view.map((edge) => edge.toFixed(1)), turn: one.rotate, text, looks });
    }
    return shown;
  } finally {
    await task.destroy();
  }
}

/** What is appended after a signature, against pdf.js: a valid file must show what was signed. */
export async function pdfUpdateTarget() {
  const once = signedAsManager();
  const samples = [
    { 1: catalog('/Metadata 31 0 R /DSS << /Certs [31 0 R] >>'), 30: words('Pay 900'), 31: stream('<x/>') },
    {
      3: page('31 0 R'),
      6: form('31 0 R'),
      20: signature(),
      30: look(),
      31: field('Third', '/V 20 0 R /AP << /N 30 0 R >>'),
    },
  ];
  const [verify, asSigned] = [await checker(), await shownBy(once)];
  function mutate(objects, random) {
    const isLaidOutFirst = random.oneIn(2);
    const changed = isLaidOutFirst
      ? objects
      : { ...random.repeat(objects, mutateObjects), ...(objects[20] && { 20: objects[20] }) };
    const laidOut = updated(once, changed, { table: random.pick(TABLES) });
    const bytes = objects[20] ? sealed(laidOut, { by: colleague }) : laidOut;
    return isLaidOutFirst ? damaged(bytes, once.length, random) : bytes;
  }
  async function check(bytes) {
    const { verdict, findings } = await verify(bytes);
    if (verdict !== 'valid') return firstFault(findings);
    // Then the second signer alone answers for what is shown.
    if (findings.some(({ code }) => code === 'signature-removed')) return 'signature-removed';
    assert.deepEqual(await shownBy(bytes), asSigned);
    return 'valid';
  }
  return { samples, mutate, check };
}

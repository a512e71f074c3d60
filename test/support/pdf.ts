// A PDF writer and signer of the tests' own, so that test files owe nothing to the code that reads them.
import { createHash, sign } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import { childrenOf, integer, NULL, octets, oid, sequence, tlv, TRUE } from './der.ts';
import { person } from './formats.ts';
import { timestampReply } from './timestamp.ts';

const HASHES = { sha1: '1.3.14.3.2.26', sha256: '2.16.840.1.101.3.4.2.1', ripemd160: '1.3.36.3.2.1' };
const DATA = oid('1.2.840.113549.1.7.1');
const BLANK_RANGE = `/ByteRange [${' '.repeat(50)}]`;
const ROOM = 6000;

export const textOf = (bytes) => Buffer.from(bytes).toString('latin1');
export const bytesOf = (text) => Buffer.from(text, 'latin1');
export const stream = (data, entries = '') =>
  `<< ${entries} /Length ${data.length} >>\nstream\n${typeof data === 'string' ? data : textOf(data)}\nendstream`;
export const words = (text) => stream(`BT /F1 24 Tf 72 700 Td (${text}) Tj ET`);
export const look = (drawing = '1 g 0 0 200 50 re f') =>
  stream(drawing, '/Type /XObject /Subtype /Form /BBox [0 0 200 50] /Resources << >>');

export const catalog = (entries = '') => `<< /Type /Catalog /Pages 2 0 R /AcroForm 6 0 R ${entries} >>`;
export const page = (annotations = '', entries = '/Contents 4 0 R') =>
  `<< /Type /Page /Parent 2 0 R /MediaBox [0 0 595.275591 792] /Resources << /Font << /F1 5 0 R >> >> /Annots [7 0 R 8 0 R 9 0 R ${annotations}] ${entries} >>`;
export const form = (fields = '', entries = '') => `<< /Fields [7 0 R 8 0 R 9 0 R ${fields}] ${entries} >>`;
export const field = (name, entries = '', rectangle = '72 100 272 150') =>
  `<< /Type /Annot /Subtype /Widget /FT /Sig /T (${name}) /Rect [${rectangle}] /P 3 0 R /F 4 ${entries} >>`;
export const amount = (entries = '/V (100)') =>
  `<< /Type /Annot /Subtype /Widget /FT /Tx /T (Amount) /Rect [72 600 272 630] /P 3 0 R /DA (/Helv 12 Tf) ${entries} >>`;

/** One page, with a text field and the empty signature fields Manager and Reviewer. Numbers from 10 on are free. */
export const OBJECTS = {
  1: catalog(),
  2: '<< /Type /Pages /Kids [3 0 R] /Count 1 >>',
  3: page(),
  4: words('Pay 100'),
  5: '<< /Type /Font /Subtype /Type1 /BaseFont /Helvetica >>',
  6: form(),
  7: amount(),
  8: field('Manager'),
  9: field('Reviewer'),
};

export const pdfOf = (objects = {}, options = {}) =>
  updated(bytesOf('%PDF-1.7\n%\xe2\xe3\xcf\xd3\n'), { ...OBJECTS, ...objects }, options);

export const offsetOf = (bytes, number) => textOf(bytes).lastIndexOf(`\n${number} 0 obj`) + 1;

/**
 * Appends a revision. An object is its text, an offset for the table to give, or null to free it. `table` is `plain`,
 * `stream` (with an object stream, as Acrobat writes) or `hybrid` (the objects are listed only in a hidden stream).
 */
export function updated(
  bytes,
  objects,
  { table = 'plain', trailer = '/Root 1 0 R', unlisted = '', size } = {},
) {
  let text = textOf(bytes);
  const last = (pattern) => [...text.matchAll(pattern)].at(-1)?.[1];
  const previous = last(/startxref\s+(\d+)/g);
  // The tables' own objects stay clear of the numbers that tests use.
  const own = Math.max(
    Number(last(/\/Size (\d+)/g) ?? 0),
    100,
    ...Object.keys(objects).map((number) => +number + 1),
  );
  const entries = `${trailer} /Size ${size ?? own + 2} ${previous ? `/Prev ${previous}` : ''}`;
  const rows = new Map(
    previous ? [] : Array.from({ length: own + 2 }, (_, number) => [number, [0, 0, 65535]]),
  );
  const append = (number, body) => {
    rows.set(number, [1, text.length, 0]);
    text += `${number} 0 obj\n${body}\nendobj\n`;
  };

  const packed = [];
  for (const [key, body] of Object.entries(objects)) {
    if (typeof body !== 'string') rows.set(+key, body === null ? [0, 0, 1] : [1, body, 0]);
    else if (table !== 'stream' || /endstream$|ByteRange/.test(body)) append(+key, body);
    else rows.set(+key, [2, own, packed.push([key, `${body} `]) - 1]);
  }
  if (packed.length > 0) {
    let at = 0;
    const index = packed.map(([number, body]) => `${number} ${(at += body.length) - body.length} `).join('');
    const data = deflateSync(bytesOf(index + packed.map(([, body]) => body).join('')));
    append(
      own,
      stream(data, `/Type /ObjStm /N ${packed.length} /First ${index.length} /Filter /FlateDecode`),
    );
  }
  text += unlisted;

  let start = text.length;
  if (table !== 'plain') {
    rows.set(own + 1, [1, start, 0]);
    append(own + 1, tableStream(rows, table === 'stream' ? entries : `/Size ${own + 2}`));
  }
  if (table !== 'stream') {
    const hidden = table === 'hybrid' ? `/XRefStm ${start}` : '';
    start = text.length;
    text += `xref\n${hidden ? '0 0\n' : plainRows(rows)}trailer\n<< ${entries} ${hidden} >>\n`;
  }
  return bytesOf(`${text}startxref\n${start}\n%%EOF\r\n`);
}

const inOrder = (rows) => [...rows].sort(([a], [b]) => a - b);

/** The first number and the count of each run of objects. */
function runsOf(rows) {
  const runs = new Map();
  let first;
  for (const [number] of inOrder(rows)) {
    if (!rows.has(number - 1)) first = number;
    runs.set(first, number - first + 1);
  }
  return runs;
}

function plainRows(rows) {
  const padded = (number, width) => String(number).padStart(width, '0');
  const runs = runsOf(rows);
  return inOrder(rows)
    .map(([number, [type, place, generation]]) => {
      const heading = runs.has(number) ? `${number} ${runs.get(number)}\n` : '';
      return `${heading}${padded(place, 10)} ${padded(generation, 5)} ${type ? 'n' : 'f'} \n`;
    })
    .join('');
}

function tableStream(rows, entries) {
  let above = Buffer.alloc(7);
  const data = inOrder(rows).map(([, [type, place, detail]]) => {
    const row = Buffer.of(type, 0, 0, 0, 0, detail >> 8, detail);
    row.writeUInt32BE(place, 1);
    const predicted = Buffer.of(2, ...row.map((byte, column) => byte - above[column]));
    above = row;
    return predicted;
  });
  const index = [...runsOf(rows)].flat();
  return stream(
    deflateSync(Buffer.concat(data)),
    `/Type /XRef /W [1 4 2] /Index [${index.join(' ')}] /Filter /FlateDecode /DecodeParms << /Predictor 12 /Columns 7 >> ${entries}`,
  );
}

export const attribute = (type, value) => sequence(oid(type), tlv(0x31, value));

/** Detached, with indefinite lengths where it `isBer`. `stamp` makes a timestamp token of the signature's value. */
export function cmsOver(
  data,
  { by = person, hash = 'sha256', attributes = [], stamp, isBer, certificates } = {},
) {
  const algorithm = sequence(oid(HASHES[hash]), NULL);
  const signed = [
    attribute('1.2.840.113549.1.9.3', DATA),
    attribute('1.2.840.113549.1.9.4', octets(createHash(hash).update(data).digest())),
    ...attributes,
  ];
  const value = sign(hash, tlv(0x31, ...signed), by.key);
  const signer = sequence(
    integer(1),
    sequence((by.issuer ?? by).subject, integer(by.serial)),
    algorithm,
    tlv(0xa0, ...signed),
    sequence(oid('1.2.840.113549.1.1.1'), NULL),
    octets(value),
    stamp && tlv(0xa1, attribute('1.2.840.113549.1.9.16.2.14', stamp(value))),
  );
  const wrap = isBer
    ? (tag, ...parts) => Buffer.concat([Buffer.of(tag, 0x80), ...parts, Buffer.alloc(2)])
    : tlv;
  const carried = (certificates ?? [by.issuer ?? by, by]).map(({ der }) => der);
  const body = wrap(
    0x30,
    integer(1),
    tlv(0x31, algorithm),
    wrap(0x30, DATA),
    wrap(0xa0, ...carried),
    tlv(0x31, signer),
  );
  return wrap(0x30, oid('1.2.840.113549.1.7.2'), wrap(0xa0, body));
}

export const tokenBy = (signer) => (data) => {
  const imprint = sequence(
    sequence(oid(HASHES.sha256), NULL),
    octets(createHash('sha256').update(data).digest()),
  );
  return childrenOf(timestampReply(sequence(integer(1), imprint, TRUE), { signer }))[1];
};

/** A signature's dictionary, which `sealed` fills in. */
export const signature = (entries = '', kind = 'adbe.pkcs7.detached') =>
  `<< /Type /Sig /Filter /Adobe.PPKLite /SubFilter /${kind} /M (D:20260102030405-05'00') ${entries} ${BLANK_RANGE} /Contents <${'0'.repeat(2 * ROOM)}> >>`;
export const certification = (permission) =>
  `/Reference [<< /Type /SigRef /TransformMethod /DocMDP /Data 1 0 R /TransformParams << /P ${permission} /V /1.2 >> >>]`;

/** `range` may alter the true byte range, and `contents` makes the signature of the bytes that it names. */
export function sealed(bytes, { range = (numbers) => numbers, contents, ...options } = {}) {
  const copy = Buffer.from(bytes);
  const at = copy.lastIndexOf(BLANK_RANGE);
  const gap = copy.indexOf('<', at);
  const after = gap + 2 * ROOM + 2;
  const numbers = range([0, gap, after, copy.length - after]);
  copy.write(`/ByteRange [${numbers.join(' ').padEnd(50)}]`, at);
  const parts = numbers.flatMap((start, index) =>
    index % 2 ? [] : [copy.subarray(start, start + numbers[index + 1])],
  );
  copy.write((contents ?? ((data) => cmsOver(data, options)))(Buffer.concat(parts)).toString('hex'), gap + 1);
  return copy;
}

/** Signs in the field Manager, as object 10. */
export const signedAsManager = (bytes = pdfOf(), { entries, kind, objects, table, ...options } = {}) =>
  sealed(
    updated(bytes, { 8: field('Manager', '/V 10 0 R'), 10: signature(entries, kind), ...objects }, { table }),
    options,
  );

/** Adds a document timestamp as the objects `number` and the next. `earlier` lists the fields that were added before. */
export function stampedBy(authority, bytes, { number = 40, earlier = '', objects } = {}) {
  const added = {
    6: form(`${earlier} ${number} 0 R`),
    [number]: field(`Stamp${number}`, `/V ${number + 1} 0 R`, '0 0 0 0'),
    [number + 1]: signature('', 'ETSI.RFC3161').replace('/Sig', '/DocTimeStamp'),
  };
  return sealed(updated(bytes, { ...added, ...objects }), { contents: tokenBy(authority) });
}

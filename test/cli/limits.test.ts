// The limits of docs/engineers/security.md. Each file is verified by a process that is killed if it passes a cap.
import { deflateSync } from 'node:zlib';
import { describe, expect, test } from 'vitest';
import { bundleWith, dcarcWith, deflatedZeros, MIB, repeated, TRUST } from '../support/costly.ts';
import { signatureXml } from '../support/dcarc.ts';
import { integer, NULL, octets, oid, sequence, tlv } from '../support/der.ts';
import { newFile } from '../support/files.ts';
import { ca, colleague, person, root, signed } from '../support/formats.ts';
import { annotation, data, listOf, signatureOver } from '../support/ios.ts';
import { describeWith } from '../support/needs.ts';
import { catalog, pdfOf, signedAsManager, stream, updated } from '../support/pdf.ts';
import { certify, ecKey, extension, name } from '../support/pki.ts';
import { chunk, chunksOf, contentInfo, dataOf, enclosed, fieldsOf, pixel } from '../support/png.ts';
import { crlEntry, crlOf } from '../support/revocation.ts';
import { COMMAND, start } from '../support/run.ts';
import { outline } from '../support/trust.ts';
import { encoding, envelope, record, signatureBlock, veoOf } from '../support/veo.ts';
import { zip } from '../support/zip.ts';

const MAX_MEMORY = 250e6;
// Not `maxRSS`, which starts at that of the process that forked this one.
const REPORT_MEMORY = `data:text/javascript,import { readFileSync } from 'node:fs';
  process.on('exit', () => console.log(readFileSync('/proc/self/status', 'utf8').match(/VmHWM:\\s*(\\d+)/)[1]));`;

/** Processor seconds, which a busy machine does not use up. */
async function capped(bytes, seconds) {
  const node = [process.execPath, '--max-old-space-size=128', '--import', REPORT_MEMORY];
  const command = [COMMAND, 'verify', newFile('received', bytes), ...TRUST, '--json'];
  const run = await start('prlimit', [`--cpu=${seconds}`, '--core=0', ...node, ...command]).ended;
  expect(run.signal, run.stderr).toBe(null);
  expect(run.lines.at(-1) * 1024).toBeLessThan(MAX_MEMORY);
  return run.lines[0];
}

const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const signature = signatureXml(person, { certificates: [person, ca] });
const inKeyInfo = (text) =>
  dcarcWith({ signature: signature.replace('<KeyInfo>', () => `<KeyInfo>${text}`) });
const twinOfCa = (options) =>
  certify('', { subject: ca.subject, key: colleague.key, isAuthority: true, ...options });
const padded = (size) => twinOfCa({ extensions: [extension('1.2.3', octets(Buffer.alloc(size)))] });

const [, opening, , closing] = chunksOf(await signed(pixel(), 'png')).map(dataOf);
const withField = (index, field) =>
  enclosed(pixel(), opening, contentInfo(...fieldsOf(closing).with(index, field)));
const tiny = certify('', { subject: name(), key: ecKey(), usages: null });
const minutes = record('Minutes');
const block = signatureBlock(minutes, person);
const inRecord = (text) => veoOf(record(text), person);
const costs = data('costs.txt', '1200');
const bundle = (options) => zip(bundleWith(options));
const costlyJson = () => Buffer.concat([Buffer.from('['), repeated('{},', 5 * MIB), Buffer.from('{}]')]);

describeWith(['Linux', 'prlimit'], 'under a cap on memory and processor time', () => {
  describe('a small PDF cannot cost much', () => {
    const once = signedAsManager();
    const packed = (data, entries = '') => stream(deflateSync(data), `/Filter /FlateDecode ${entries}`);
    const withTable = (count) => {
      const table = packed(Buffer.alloc(count), `/Type /XRef /W [0 1 0] /Size ${count} /Root 1 0 R`);
      return Buffer.concat([
        once,
        Buffer.from(`0 0 obj\n${table}\nendobj\nstartxref\n${once.length}\n%%EOF\n`, 'latin1'),
      ]);
    };
    const sharing = {
      2: `<< /Count 5000 /Kids [${many(5000, (index) => `${200 + index} 0 R`).join(' ')}] >>`,
      30: `[${'7 0 R '.repeat(50_000)}]`,
      ...Object.fromEntries(many(5000, (index) => [200 + index, '<< /Type /Page /Annots 30 0 R >>'])),
    };
    test.each([
      [
        'validation data that unpacks without end',
        () =>
          updated(once, {
            1: catalog(`/DSS << /CRLs [${'30 0 R '.repeat(500)}] >>`),
            30: packed(Buffer.alloc(200 * MIB)),
          }),
        'valid',
      ],
      ['a table of ten million objects', () => withTable(1e7), 'invalid'],
      [
        'an array of five million numbers',
        () => updated(once, { 30: `[${'0 '.repeat(5e6)}]` }, { table: 'stream' }),
        'indeterminate',
      ],
      [
        'pages that share their annotations',
        () => signedAsManager(pdfOf(sharing, { table: 'stream' })),
        'invalid',
      ],
    ])('with %s', async (_, make, verdict) => {
      expect((await capped(make(), 5)).verdict).toBe(verdict);
    });
  });

  describe('a file past a limit is refused, and the limit is named', () => {
    const bomb = () => deflatedZeros(64).entry;
    test.each([
      ...['version', 'filename', 'signature'].map((entry) => [
        `dcarcsf: a huge ${entry}`,
        () => dcarcWith({ [entry]: bomb() }),
        /1 MiB/,
      ]),
      [
        'dcarcsf: gigabytes that claim to be a few bytes',
        () =>
          dcarcWith({ content: { stored: repeated(deflatedZeros(1).entry.stored.subarray(0, -2), 50_000) } }),
        /stated size/,
      ],
      ['dcarcsf: deep XML', () => inKeyInfo('<a>'.repeat(300_000)), /16 elements deep/],
      ['dcarcsf: many elements', () => inKeyInfo('<a/>'.repeat(250_000)), /2,?000 XML nodes/],
      [
        'dcarcsf: many attributes',
        () => inKeyInfo(`<a ${many(90_000, (n) => `a${n}=""`).join(' ')}/>`),
        /2,?000 XML/,
      ],
      [
        'dcarcsf: entities',
        () =>
          dcarcWith({
            signature: `<!DOCTYPE a [${many(30, (n) => `<!ENTITY e${n + 1} "&e${n};&e${n};">`)}]><a>&e30;</a>`,
          }),
        /DOCTYPE/,
      ],
      [
        'dcarcsf: many certificates',
        () => dcarcWith({}, { certificates: many(33, () => person) }),
        /32 cert/,
      ],
      [
        'dcarcsf: a huge certificate',
        () => dcarcWith({}, { certificates: [person, padded(70_000)] }),
        /Certificate 2 .* 64 KiB/,
      ],
      ['png: many pairs', () => pixel(repeated(chunk('dSIG'), 1_000_000)), /32 pairs/],
      ['png: a huge dSIG chunk', () => enclosed(pixel(), opening, Buffer.alloc(20 * MIB)), /1,048,576 bytes/],
      ['png: many certificates', () => withField(3, tlv(0xa0, repeated(tiny.der, 257))), /256 certificates/],
      ['png: deep ASN.1', () => enclosed(pixel(), opening, repeated(Buffer.of(0x30, 0x80), 400_000)), /CMS/],
      ['veo: deep XML', () => inRecord('<a>'.repeat(1_000_000)), /200 levels/],
      ['veo: many elements', () => inRecord('<a/>'.repeat(1_000_000)), /100,000 elements/],
      ['veo: much text', () => inRecord('a'.repeat(20 * MIB)), /8,388,608 bytes/],
      ['veo: an endless comment', () => inRecord(`<!--${'-a'.repeat(5 * MIB)}`), /64 KiB/],
      [
        'veo: many documents',
        () =>
          veoOf(
            record(
              'A',
              many(5001, () => encoding({ text: 'AAAA' })),
            ),
            person,
          ),
        /5,000 doc/,
      ],
      ['veo: many signatures', () => envelope([block.repeat(1000), minutes]), /32 signatures/],
      [
        'veo: many certificates',
        () => veoOf(minutes, person, { chains: many(100, () => [person, ca, root]) }),
        /256 certificates/,
      ],
      ['ios: many components', () => listOf(...many(5000, () => data('a', ''))), /1,000 components/],
      [
        'ios: a huge annotation',
        () => listOf(costs, annotation(costs, 'a'.repeat(20 * MIB))),
        /262,144 bytes/,
      ],
      [
        'ios: many signatures',
        () => listOf(costs, ...many(33, () => signatureOver([costs], person)).flat()),
        /32 sig/,
      ],
      ['bundle: many entries', () => bundle({ crls: many(600, (n) => integer(n)) }), /500 entries/],
      ['bundle: a huge manifest', () => bundle({ manifest: () => ' '.repeat(2 * MIB) }), /1 MiB/],
      [
        'bundle: too much evidence',
        () =>
          zip(
            bundleWith().map((entry) =>
              /^crls/.test(entry.name) ? { ...entry, both: { size: 2 ** 31 }, method: 8 } : entry,
            ),
          ),
        /MiB/,
      ],
      [
        'bundle: a huge statement',
        () => bundle({ stamps: () => [{ statement: costlyJson(), token: NULL }] }),
        /1 MiB/,
      ],
      [
        'bundle: a huge token',
        () => bundle({ stamps: () => [{ token: sequence(integer(1), tlv(2, Buffer.alloc(10 * MIB, 1))) }] }),
        /1 MiB/,
      ],
      [
        'bundle: a huge OCSP answer',
        () => bundle({ ocspResponses: [sequence(tlv(10, Buffer.alloc(10 * MIB, 1)))] }),
        /1 MiB/,
      ],
      ['bundle: a huge certificate', () => bundle({ certificates: [padded(10 * MIB).der] }), /1 MiB/],
    ])('%s', async (_title, make, limit) => {
      const report = await capped(make(), 5);
      expect(report.verdict).toBe('invalid');
      expect(report.findings.map(({ message }) => message).join()).toMatch(limit);
    });
  });

  // Most are so large that work which grew with the square of their size would pass the cap many times over.
  describe('a costly file within the limits gets its verdict', () => {
    const listed = (count) => repeated(crlEntry({ serial: 1n }), count);
    test.each([
      ['dcarcsf: a megabyte of references', () => inKeyInfo('&#32;'.repeat(200_000)), 'valid'],
      ['dcarcsf: a megabyte of comments', () => inKeyInfo('<!---->'.repeat(140_000)), 'valid'],
      [
        'dcarcsf: a megabyte of spaces in a name',
        () => dcarcWith({ filename: `a${' '.repeat(MIB - 2)}b` }),
        'invalid',
      ],
      ['dcarcsf: a long issuer', () => dcarcWith({}, { issuer: `CN=${' '.repeat(8000)}"` }), 'invalid'],
      [
        'dcarcsf: issuers that all name each other',
        () => dcarcWith({}, { certificates: [person, ...many(31, () => twinOfCa())] }),
        'indeterminate',
      ],
      [
        'dcarcsf: names full of accents',
        () => {
          const subject = (n) => name(...many(25, () => ({ CN: n + '\u0301\u0323'.repeat(250) })));
          return dcarcWith(
            {},
            { certificates: [person, ca, ...many(14, (n) => twinOfCa({ subject: subject(n) }))] },
          );
        },
        'valid',
      ],
      ['png: two million chunks', () => signed(pixel(repeated(chunk('teSt'), 2_000_000)), 'png'), 'valid'],
      ['veo: 90,000 elements', () => inRecord('<a/>'.repeat(90_000)), 'valid'],
      [
        'veo: 90,000 elements, deep down',
        () => inRecord('<a>'.repeat(190) + '<b>c</b>'.repeat(90_000) + '</a>'.repeat(190)),
        'valid',
      ],
      ['veo: a million comments', () => inRecord('<!---->'.repeat(1_000_000)), 'valid'],
      ['veo: long instructions', () => inRecord(`<?a${' '.repeat(60_000)}?>`.repeat(200)), 'valid'],
      [
        'veo: long tags',
        () => inRecord(`<a ${many(5000, (n) => `a${n}=""`).join(' ')}/>`.repeat(18)),
        'valid',
      ],
      [
        'veo: a document of references',
        () => veoOf(record('A', [encoding({ text: '&#65;'.repeat(400_000) })]), person),
        'valid',
      ],
      [
        'veo: 5,000 documents',
        () =>
          veoOf(
            record(
              'A',
              many(5000, () => encoding({ text: 'AAAA' })),
            ),
            person,
          ),
        'valid',
      ],
      [
        'veo: 32 signatures, each with a false chain',
        () => {
          const chain = [person, ca, root];
          const blocks = many(32, (n) =>
            signatureBlock(minutes, person, {
              id: `S${n}`,
              chains: [chain, [person, twinOfCa(), twinOfCa()]],
            }),
          );
          return envelope([...blocks, minutes]);
        },
        'invalid',
      ],
      [
        'ios: 32 signatures over 900 components',
        () => {
          const parts = many(900, () => data('a', 'b'));
          return listOf(...parts, ...many(32, () => signatureOver(parts, person)).flat());
        },
        'valid',
      ],
      [
        'bundle: 490 false issuers',
        () => bundle({ certificates: many(490, () => twinOfCa().der) }),
        'indeterminate',
      ],
      [
        'bundle: false lists and false signers of lists',
        () =>
          bundle({
            certificates: many(240, () => twinOfCa().der),
            crls: many(240, (number) => crlOf(ca, { number, key: person.key, entries: listed(10_000) })),
          }),
        'valid',
      ],
      [
        'bundle: OCSP answers full of values',
        () => {
          const basic = (n) => sequence(integer(n), repeated(NULL, 9000));
          const answer = (n) =>
            sequence(integer(0, 10), tlv(0xa0, sequence(oid('1.3.6.1.5.5.7.48.1.1'), octets(basic(n)))));
          return bundle({ ocspResponses: many(40, answer) });
        },
        'valid',
      ],
      [
        'bundle: a list of two million entries',
        () => bundle({ crls: [crlOf(ca, { entries: listed(2_000_000) })] }),
        'valid',
      ],
      [
        'bundle: a list with a huge number',
        () =>
          bundle({
            crls: [crlOf(ca, { extensions: [extension('2.5.29.27', tlv(2, Buffer.alloc(40 * MIB, 1)))] })],
          }),
        'valid',
      ],
      [
        'bundle: a list with a huge issuer',
        () => bundle({ crls: [crlOf({ ...ca, subject: name({ CN: 'a'.repeat(15 * MIB) }) })] }),
        'valid',
      ],
    ])('%s', async (_title, make, verdict) => {
      const report = await capped(await make(), 20);
      expect(report.verdict, outline(report)).toBe(verdict);
    });

    test('dcarcsf: a gigabyte of zeros, which inflates a thousandfold', async () => {
      const { entry, sha1 } = deflatedZeros(1024);
      const beforeSigning = (xml) => xml.replace(/(?<=<DigestValue>)[^<]*/, sha1);
      const report = await capped(dcarcWith({ content: entry }, { beforeSigning }), 60);
      expect(report).toMatchObject({ verdict: 'valid', content: { size: 1024 * MIB } });
    });
  });
});

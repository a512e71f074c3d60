import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { deflateSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { MAX_PREVIEW_MILLISECONDS, PreviewClient } from '../../src/main/processes/preview-client.ts';
import { identify } from '../../src/documents/identify.ts';
import { LIMITS } from '../../src/documents/common/limits.ts';
import { memorySource } from '../../src/documents/common/source.ts';
import { entriesOf, signatureXml } from '../support/dcarc.ts';
import { docx, pdf, xlsx } from '../support/documents.ts';
import { person, signed } from '../support/formats.ts';
import { describeWith } from '../support/needs.ts';
import { preview } from '../support/preview.ts';
import { pack, zip } from '../support/zip.ts';

const PROGRAM = Buffer.concat([Buffer.from('MZ'), Buffer.alloc(200)]);
const run = (properties) => `<w:p><w:r><w:rPr>${properties}</w:rPr><w:t>x</w:t></w:r></w:p>`;

test.each([
  ['report.pdf', PROGRAM, /ends in \.pdf.*Windows program/],
  ['report.XLSX', 'a,b\n1,2\n', /ends in \.xlsx.*CSV/],
  ['report.docx', xlsx(''), /Excel workbook/],
  ['report.pdf.bat ', 'echo', /would run this file/],
  ['report.xml', '<a/>', /^$/],
  ['report.txt', 'A file that starts with %PDF-1.7 is a PDF.', /^$/],
  ['report', pdf(), /^$/],
])('the name %j is held against the bytes', async (name, content, mismatch) => {
  expect((await preview(name, content)).mismatch ?? '').toMatch(mismatch);
});

describe('a signed file', () => {
  const namesIn = ({ views }) => views[0].members.map(({ name }) => name);

  test.each(['dcarcsf', 'veo', 'veo3', 'ios'])(
    'is shown by the document that it carries: %s',
    async (format) => {
      const bytes = await signed('a,b\n1,2\n', format, { name: 'costs.csv' });
      expect(namesIn(await preview('any', bytes))).toEqual(['costs.csv']);
      expect(await (await preview('any', bytes, [0])).text()).toBe('a,b\n1,2\n');
    },
  );

  test('is shown as it is stored where it carries more than it may', async () => {
    const bytes = zip([...entriesOf(signatureXml(person)), { name: 'extra', data: 'x' }]);
    expect(namesIn(await preview('a.dcarcsf', bytes))).toContain('extra');
  });
});

describe('what a file may hide', () => {
  const styles = {
    'word/styles.xml':
      '<styles><style styleId="a"><vanish/></style><style styleId="b"><basedOn val="a"/></style></styles>',
  };
  const packed = deflateSync('<</S/JavaScript/JS(1)>>').toString('latin1');

  test.each([
    ['nothing', docx(run('<w:vanish w:val="0"/>'), [], styles), []],
    ['text hidden by an inherited style', docx(run('<w:rStyle w:val="b"/>'), [], styles), ['hidden-text']],
    ['macros under another name', docx('', [['m', 'vbaProject', 'x.dat']]), ['macros']],
    [
      'an object that nothing refers to',
      docx('', [], { 'word/embeddings/a.bin': 'x' }),
      ['embedded-objects'],
    ],
    [
      'a field in pieces',
      docx('<w:instrText>DDE</w:instrText><w:instrText>AUTO x</w:instrText><w:fldChar/>'),
      ['external-links'],
    ],
    [
      'a link to another workbook',
      xlsx('', { related: [['e', 'externalLink', 'e.xml']] }),
      ['external-links'],
    ],
    ['a page number', xlsx('', { after: '<oddFooter>&amp;C&amp;"Arial,Bold"Page &amp;P</oddFooter>' }), []],
    ['words in a footer', xlsx('', { after: '<oddFooter>&amp;CProprietary</oddFooter>' }), ['sheet-headers']],
    ['a row of no height', xlsx('<row ht="0"/>'), ['hidden-rows']],
    ['rows that are not hidden', xlsx('<row hidden="false" ht="0.5"/>'), []],
    ['a script with an escaped name', pdf({ catalog: '/OpenAction<</S/J#61vaScript/JS(1)>>' }), ['scripts']],
    ['a compressed script', pdf({ objects: [`<</Type/ObjStm>>stream\n${packed}\nendstream`] }), ['scripts']],
    [
      'two members of one name',
      zip([
        { name: 'a', data: '1' },
        { name: 'A', data: '2' },
      ]),
      ['repeated-names'],
    ],
  ])('%s', async (_, content, concerns) => {
    expect(await preview('file', content)).toMatchObject({ concerns, views: [{}] });
  });
});

describe('archives', () => {
  test('a member is a file like any other, also within a member', async () => {
    const inner = zip([
      { name: 'folder/', data: '' },
      { name: 'folder/a.pdf', data: 'text' },
    ]);
    const shown = await preview('a.zip', zip([{ name: 'inner.zip', data: inner, method: 0 }]), [0, 1]);
    expect([await shown.text(), shown.mismatch]).toEqual(['text', expect.stringContaining('.pdf')]);
    expect((await shown.fingerprint()).value.replaceAll(' ', '')).toBe(
      createHash('sha256').update('text').digest('hex'),
    );
  });

  test.each([
    [{ both: { size: 10 } }, /damaged/],
    [{ both: { crc: 1 } }, /damaged/],
    [{ flags: 1 }, /password/],
    [{ method: 12 }, /other than Deflate/],
  ])('a member with %j is refused', async (fault, reason) => {
    await expect(
      preview('a.zip', zip([{ name: 'a', data: 'x'.repeat(9999), ...fault }]), [0]),
    ).rejects.toThrow(reason);
  });

  test('only the start of a huge member is unpacked', async () => {
    const shown = await preview(
      'a.zip',
      zip([{ name: 'a', data: Buffer.alloc(LIMITS.memberBytes + 9, 'x') }]),
      [0],
    );
    expect([shown.partial, await shown.fingerprint()]).toEqual([
      expect.stringContaining('first 128 MB'),
      null,
    ]);
  });

  test.each([
    ['word', docx(''), /Word documents are shown up to/],
    ['xl', xlsx(''), /Workbooks are shown up to/],
  ])('an Office file that would unpack to gigabytes is refused unread (%s)', async (_, file, reason) => {
    const bomb = Buffer.from(file);
    pack([4, 3e9]).copy(bomb, bomb.lastIndexOf('PK\x01\x02') + 24);
    expect((await preview('file', bomb)).refusal).toMatch(reason);
  });
});

test('an encrypted Office file is named as such', async () => {
  const file = Buffer.alloc(1024);
  file.write('d0cf11e0a1b11ae1', 'hex');
  file.write('EncryptedPackage', 640, 'utf16le');
  expect(await preview('a.xlsx', file)).toMatchObject({
    type: 'Encrypted Office file',
    mismatch: undefined,
    views: [],
  });
});

test('damage anywhere gives an outline, never an error', () => {
  const samples = [
    docx(run('')),
    xlsx('<row><c><v>1</v></c></row>'),
    pdf(),
    Buffer.from('GIF89a\x01\0\x01\0\0\0\0,\0\0\0\0\x01\0\x01\0'),
  ];
  return fc.assert(
    fc.asyncProperty(
      fc.constantFrom(...samples),
      fc.nat(),
      fc.nat(255),
      fc.boolean(),
      async (sample, at, byte, isCut) => {
        const bytes = Buffer.from(isCut ? sample.subarray(0, at % sample.length) : sample);
        if (!isCut) bytes[at % bytes.length] = byte;
        const { outline } = await identify(memorySource(bytes));
        expect(outline.views.length > 0).toBe(outline.refusal === undefined);
      },
    ),
    { seed: 4, numRuns: 400 },
  );
});

describeWith(['convert'], 'images', () => {
  const image = (format) => execFileSync('convert', ['-size', '301x17', 'gradient:', `${format}:-`]);

  test.each(['png', 'jpeg', 'gif', 'webp', 'bmp'])('%s is measured', async (format) => {
    expect(await preview(`a.${format}`, image(format))).toMatchObject({
      detail: '301 × 17 pixels',
      mismatch: undefined,
    });
  });

  test('one of too many pixels is refused', async () => {
    const huge = image('png');
    huge.writeUInt32BE(1_000_000, 20);
    expect((await preview('a.png', huge)).refusal).toContain('up to 100 megapixels');
  });
});

test('a process that hangs is ended, and the next request gets a new one', async () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const children = [];
  const client = new PreviewClient(() => {
    const child = {
      send() {},
      onMessage() {},
      onExit: (listener) => (child.exit = listener),
      kill: vi.fn(() => child.exit()),
    };
    children.push(child);
    return child;
  });
  const hung = expect(client.call('openPreview', {})).rejects.toThrow('took too long');
  await vi.advanceTimersByTimeAsync(MAX_PREVIEW_MILLISECONDS);
  await hung;
  expect(children[0].kill).toHaveBeenCalledOnce();

  const crashed = client.call('openPreview', {});
  children[1].exit();
  await expect(crashed).rejects.toThrow('stopped unexpectedly');
});

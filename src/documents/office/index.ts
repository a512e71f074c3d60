import { type Candidate, readAs, type Reading, refused } from '../common/reading.ts';
import { Refusal } from '../common/refusal.ts';
import { OfficePackage } from './package.ts';
import { readWord } from './word.ts';
import { readWorkbook } from './workbook.ts';

const MAX_TYPE_LIST_BYTES = 4 << 20;

/** Undefined where the bytes are no Office file. */
export async function readOffice({ archive, source }: Candidate): Promise<Reading | undefined> {
  if (!archive) return undefined;
  const office = new OfficePackage(archive);
  if (office.find('META-INF/manifest.xml') && office.find('mimetype') && office.find('content.xml'))
    return refused('unknown', 'OpenDocument file', 'Open it in its own program, or save it as PDF.');
  const types = office.find('[Content_Types].xml');
  if (!types || types.size > MAX_TYPE_LIST_BYTES) return undefined;
  try {
    const main = (await office.relationshipsOf('')).find(({ type }) => type === 'officeDocument')?.target;
    if (main === undefined) return undefined;
    const type = await mediaTypeOf(office, types.name, main);
    if (/wordprocessingml|ms-word/.test(type))
      return await readAs('docx', 'Word document', () => readWord(office, main, source.size));
    if (/spreadsheetml|ms-excel.*\+xml/.test(type))
      return await readAs('xlsx', 'Excel workbook', () => readWorkbook(office, main));
    if (type.includes('ms-excel'))
      return refused('unknown', 'Excel binary workbook', 'Open it in Excel, or save it as .xlsx.');
    const name = /presentationml|powerpoint/.test(type) ? 'PowerPoint presentation' : 'Office file';
    return refused('unknown', name, 'Open it in its own program, or save it as PDF.');
  } catch (error) {
    if (error instanceof Refusal) return refused('damaged-zip', 'Office file', error.message);
    throw error;
  }
}

async function mediaTypeOf(office: OfficePackage, list: string, part: string): Promise<string> {
  const name = `/${part}`.toLowerCase();
  let [own, byExtension] = ['', ''];
  await office.walk(list, {
    open(_, { PartName, Extension, ContentType = '' }) {
      if (PartName?.toLowerCase() === name) own = ContentType;
      if (Extension && name.endsWith(`.${Extension.toLowerCase()}`)) byExtension = ContentType;
    },
  });
  return own || byExtension;
}

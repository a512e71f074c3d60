// This only words a refusal, and never lifts one.
import type { InputFile } from '../files/input-file.ts';
import type { TransferFault } from '../report/transfer-faults.ts';

const HEAD_SIZE = 4096;
/** How much may follow the end of a ZIP archive and still be told from a download that stopped. */
const MAX_APPENDED = 2 << 20;
const LOCAL_HEADER = 'PK\x03\x04';
const END_RECORD = 'PK\x05\x06';
const END_RECORD_SIZE = 22;
const ZIP64_LOCATOR = 'PK\x06\x07';
const ZIP64_LOCATOR_SIZE = 20;

const HTML_TAG = /<(?:!doctype\s+html|html|head|body|script|meta|title|form|div|h1|br|p)[\s/>]/i;
/** White space, comments and an XML declaration, after any byte-order mark. */
const PROLOGUE = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?(?:\s|<!--[^]*?-->|<\?xml[^>]*>)*/;

/** Why a file that should be signed cannot be read, where its bytes tell. */
export async function transferFaultOf(input: InputFile): Promise<TransferFault | undefined> {
  if (input.size === 0) return 'empty';
  const head = (await input.read(0, HEAD_SIZE)).toString('latin1');
  // Without its zero bytes, UTF-16 markup reads as any other.
  if (head.replaceAll('\0', '').replace(PROLOGUE, '').search(HTML_TAG) === 0) return 'page';
  if (LOCAL_HEADER.startsWith(head.slice(0, LOCAL_HEADER.length))) return zipTransferFaultOf(input);
  const tail = await input.read(Math.max(input.size - HEAD_SIZE, 0), HEAD_SIZE);
  return /<\/html>\s*$/i.test(tail.toString('latin1')) ? 'pageAppended' : undefined;
}

async function zipTransferFaultOf(input: InputFile): Promise<TransferFault | undefined> {
  const start = Math.max(input.size - MAX_APPENDED, 0);
  const tail = await input.read(start, MAX_APPENDED);
  const end = endOfArchive(tail, start);
  if (end === undefined) {
    // The record is there but says the wrong thing, which no stopped download brings about.
    if (tail.subarray(-END_RECORD_SIZE).indexOf(END_RECORD) === 0) return undefined;
    return 'stopped';
  }
  if (end >= tail.length) return undefined;
  return HTML_TAG.test(tail.toString('latin1', end, end + HEAD_SIZE).replaceAll('\0', ''))
    ? 'pageAppended'
    : 'dataAppended';
}

/** A workbook inside has an end record too. The archive's own is the one that follows its directory. */
function endOfArchive(tail: Buffer, tailStart: number): number | undefined {
  for (let at = tail.lastIndexOf(END_RECORD); at > 0; at = tail.lastIndexOf(END_RECORD, at - 1)) {
    if (at + END_RECORD_SIZE > tail.length) continue;
    const directoryEnd = tail.readUInt32LE(at + 16) + tail.readUInt32LE(at + 12);
    const isZip64 = tail.toString('latin1', at - ZIP64_LOCATOR_SIZE, at).startsWith(ZIP64_LOCATOR);
    if (directoryEnd === tailStart + at || isZip64) return at + END_RECORD_SIZE + tail.readUInt16LE(at + 20);
  }
  return undefined;
}

import { visible } from '../base/text.ts';
import type { RepositoryRecord } from './types.ts';

/** Without it Excel reads the file in the local code page. */
const BYTE_ORDER_MARK = '\ufeff';
const CHUNK_LENGTH = 1 << 16;
/** Where the list separator is a semicolon, Excel starts a new cell at one, quoted or not. */
const FORMULA_START = /(^|;)(?=[\s"]*[=+\-@＝＋－＠])/g;

type Cell = string | undefined;

const COLUMNS: Record<string, (record: RepositoryRecord) => Cell> = {
  Record: ({ id }) => id,
  'Received (UTC)': ({ receivedAt }) => excelTime(receivedAt),
  Name: ({ name }) => name,
  Format: ({ format }) => format ?? undefined,
  'Verdict on receipt': ({ verdict }) => verdict,
  'Validated as of (UTC)': ({ validatedAt }) => excelTime(validatedAt),
  'Validation time given': ({ validationTimeGiven }) => (validationTimeGiven ? 'yes' : 'no'),
  'Latest verdict': ({ latest }) => latest.verdict,
  'Last checked (UTC)': ({ checks }) => excelTime(checks.at(-1)?.checkedAt),
  Approval: ({ latest }) => latest.approval,
  Integrity: ({ integrity }) => integrity,
  Signer: ({ signatures, integrity }) =>
    signatures
      .map(
        ({ name, practice }) =>
          name + (integrity === 'intact' ? '' : ' (claimed)') + (practice ? ' (practice)' : ''),
      )
      .join(' | '),
  Issuer: ({ signatures }) => signatures.map(({ issuerName }) => issuerName).join(' | '),
  'Timestamp (UTC)': ({ timestamp }) => excelTime(timestamp?.verdict === 'valid' ? timestamp.time : null),
  'Content name': ({ content }) => content?.name ?? undefined,
  'Content SHA-256': ({ content }) => content?.sha256,
  'Package SHA-256': (record) => record.package.sha256,
  Findings: ({ findings }) =>
    findings.flatMap(({ severity, code }) => (severity === 'info' ? [] : code)).join(' '),
};

/** RFC 4180, in which no text from a file can become a formula. */
export async function* csvOf(records: AsyncIterable<RepositoryRecord>): AsyncGenerator<Buffer> {
  let text = BYTE_ORDER_MARK + lineOf(Object.keys(COLUMNS));
  for await (const record of records) {
    text += lineOf(Object.values(COLUMNS).map((cellOf) => cellOf(record)));
    if (text.length < CHUNK_LENGTH) continue;
    yield Buffer.from(text);
    text = '';
  }
  yield Buffer.from(text);
}

function lineOf(cells: Cell[]): string {
  const quoted = (cell = ''): string =>
    `"${visible(cell).replace(FORMULA_START, "$1'").replaceAll('"', '""')}"`;
  return `${cells.map((cell) => quoted(cell)).join(',')}\r\n`;
}

function excelTime(time: string | null | undefined): Cell {
  return time?.slice(0, 19).replace('T', ' ');
}

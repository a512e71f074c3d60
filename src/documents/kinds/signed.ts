// A signed file is shown by what it carries, and not as the ZIP, XML or DER that carries it.
import { verdictOf } from '../../core/report/findings.ts';
import type { Format, Inspection, InspectOptions } from '../../core/formats/format.ts';
import { formatOf } from '../../core/formats/index.ts';
import type { Detail } from '../../core/report/report.ts';
import type { ArchiveMember } from '../outline.ts';
import { type ShownFile, useAsShown } from '../../core/files/shown-file.ts';
import { documentFinding } from '../common/findings.ts';
import { inMegabytes, LIMITS } from '../common/limits.ts';
import type { Reading } from '../common/reading.ts';
import { Table } from '../tables/table.ts';

/** `plain` is what the bytes are. It stands where this is no signed file, or what it carries cannot be read. */
export async function readSigned(file: ShownFile, size: number, plain: Reading): Promise<Reading> {
  const format = await useAsShown(file, formatOf);
  if (!format || format.keepsKind) return plain;
  const asStored = (reason: string): Reading => ({
    ...plain,
    outline: {
      ...plain.outline,
      findings: [...(plain.outline.findings ?? []), documentFinding('content-not-shown', reason)],
    },
  });
  // Its documents are found only by reading all of it, which a first page cannot wait long for.
  const inspection = size <= LIMITS.memberBytes ? await inspectSmall(file, format, {}) : undefined;
  if (!inspection)
    return asStored(
      `The content of a signed file is shown up to ${inMegabytes(LIMITS.memberBytes)}. Extract it to see it.`,
    );
  // One that breaks its format may carry more than its documents, so it is shown as it is stored.
  if (verdictOf(inspection.findings) === 'invalid')
    return asStored(
      'This signed file is changed or damaged, so its content is not shown as signed. Check it to learn why.',
    );
  const { content, documents, details = [] } = inspection;
  const members = (documents ?? (content ? [content] : [])).map(
    ({ name, size }, position): ArchiveMember => ({
      name: name ?? `Document ${position + 1}`,
      size,
      position,
    }),
  );
  if (members.length === 0) return plain;
  const main = documents?.findIndex(
    ({ name, sha256 }) => name === content?.name && sha256 === content.sha256,
  );
  return {
    ...plain,
    outline: {
      ...plain.outline,
      type: format.label,
      detail: 'signatures are not judged here',
      refusal: undefined,
      views: [
        { kind: 'archive', members },
        ...(details.length > 0 ? [{ kind: 'metadata' } as const] : []),
        ...plain.outline.views.filter(({ kind }) => kind === 'text'),
      ],
    },
    carried: {
      main: Math.max(main ?? 0, 0),
      unsigned: (documents ?? []).flatMap(({ signedBy }, place) => (signedBy.length > 0 ? [] : place)),
    },
    table: () => Promise.resolve(tableOf(details)),
    archive: {
      members,
      async unpack({ position }) {
        const chunks: Buffer[] = [];
        await inspectSmall(file, format, {
          document: documents && position,
          onContent: (chunk) => void chunks.push(Buffer.from(chunk)),
        });
        return Buffer.concat(chunks);
      },
    },
  };
}

/** A small package can unpack to any size. Undefined for one that passes the limit. */
async function inspectSmall(
  file: ShownFile,
  format: Format,
  options: Omit<InspectOptions, 'advance'>,
): Promise<Inspection | undefined> {
  const tooLarge = new RangeError();
  const advance = (done: number, total: number): void => {
    if (Math.max(done, total) > LIMITS.memberBytes) throw tooLarge;
  };
  try {
    return await useAsShown(file, async (input) => {
      const inspection = await format.inspect(input, { ...options, advance });
      await input.assertUnchanged();
      return inspection;
    });
  } catch (error) {
    if (error === tooLarge) return undefined;
    throw error;
  }
}

function tableOf(details: readonly Detail[]): Table {
  const table = new Table();
  table.columns.push({ name: 'Name' }, { name: 'Value' });
  for (const [place, { label, value }] of details.entries())
    table.add({ number: place + 1, cells: [{ body: label }, { body: value }] });
  return table;
}

import { type Command, InvalidArgumentError, Option } from 'commander';
import type { FormatChoices, RecordMetadata, Rectangle, SignaturePlace } from '../../core/formats/choices.ts';
import { FORMATS } from '../../core/formats/index.ts';
import type { SignOptions } from '../../core/sign/sign.ts';

export interface FormatFlags extends Omit<FormatChoices, 'metadata' | 'place'>, RecordMetadata {
  timestamp?: string;
  field?: string;
  page?: number;
  box?: Rectangle;
}

/** Near the lower left corner of a page. */
const DEFAULT_BOX: Rectangle = [36, 36, 236, 86];

/** Such as "png or ios": all formats, or those with a feature. */
export function namesOfFormats(feature?: 'carriesTimestamps'): string {
  const names = Object.values(FORMATS)
    .filter((format) => !feature || format[feature])
    .map(({ name }) => name);
  return names.join(', ').replace(/, (?=\w+$)/, ' or ');
}

export function addFormatOptions(command: Command): void {
  command
    .optionsGroup('For the formats that offer them:')
    .option('--hash <name>', 'sha256 (the default), sha384, sha512 or sha1')
    .option(
      '--resign <how>',
      'for a signed file: parallel, sequential or replace (default: sequential for png, else parallel)',
    )
    .option('--comment <text>', 'a signed comment (png), annotation (ios) or reason (pdf)')
    .option('--unsigned-comment <text>', 'one that the signature does not cover')
    .option(
      '--timestamp <url>',
      `an RFC 3161 timestamp authority (for ${namesOfFormats('carriesTimestamps')})`,
    )
    .optionsGroup('For --format pdf:')
    .addOption(new Option('--field <name>', 'sign in this empty signature field').conflicts(['page', 'box']))
    .option('--page <number>', 'show the signature on this page (default with --box: 1)', parsePage)
    .option(
      '--box <left,bottom,right,top>',
      `in this box, in points (default with --page: ${DEFAULT_BOX.join()})`,
      parseBox,
    )
    .addOption(
      new Option('--invisible', 'show it on no page (the default)').conflicts(['field', 'page', 'box']),
    )
    .optionsGroup('For a new VERS record:')
    .option('--title <text>', "its title (default: the file's name)")
    .option('--description <text>', 'what it is')
    .option('--author <name>', 'who wrote it (default: the signer)')
    .option('--organization <name>', "whose it is (default: that in the signer's certificate)")
    .option('--classification <text>', 'its security classification (default: "Not Reviewed")')
    .option('--agency <number>', "the archive's number for the agency (default: 0)")
    .option('--series <number>', "the archive's number for the series (default: 0)")
    .option('--folder <id>', 'the folder of records that it belongs to (default: 0)')
    .option('--record-id <id>', 'its own identifier (default: a new UUID)');
}

export function formatOptions(flags: FormatFlags): FormatChoices & Pick<SignOptions, 'timestampAuthority'> {
  const { hash, resign, comment, unsignedComment, timestamp } = flags;
  const { title, description, author, organization, classification, agency, series, folder, recordId } =
    flags;
  return {
    hash,
    resign,
    comment,
    unsignedComment,
    place: placeOf(flags),
    timestampAuthority: timestamp,
    metadata: { title, description, author, organization, classification, agency, series, folder, recordId },
  };
}

function placeOf({ field, page, box }: FormatFlags): SignaturePlace | undefined {
  if (field !== undefined) return { field };
  return page || box ? { page: page ?? 1, rectangle: box ?? DEFAULT_BOX } : undefined;
}

function parsePage(text: string): number {
  if (/^[1-9]\d*$/.test(text)) return Number(text);
  throw new InvalidArgumentError('Give the number of a page, counting from 1.');
}

function parseBox(text: string): Rectangle {
  const edges = text.split(',').map((edge) => (edge.trim() === '' ? NaN : Number(edge)));
  if (edges.length === 4 && edges.every(Number.isFinite)) return edges as Rectangle;
  throw new InvalidArgumentError(`Give four numbers, such as ${DEFAULT_BOX.join()}. An inch has 72 points.`);
}

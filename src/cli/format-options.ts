import type { Command } from 'commander';
import type { FormatChoices, RecordMetadata } from '../core/formats/choices.ts';
import { FORMATS } from '../core/formats/index.ts';
import type { SignOptions } from '../core/sign/sign.ts';

export interface FormatFlags extends Omit<FormatChoices, 'metadata'>, RecordMetadata {
  timestamp?: string;
}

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
    .option('--comment <text>', 'a signed comment (png) or annotation (ios)')
    .option('--unsigned-comment <text>', 'one that the signature does not cover')
    .option(
      '--timestamp <url>',
      `an RFC 3161 timestamp authority (for ${namesOfFormats('carriesTimestamps')})`,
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
    timestampAuthority: timestamp,
    metadata: { title, description, author, organization, classification, agency, series, folder, recordId },
  };
}

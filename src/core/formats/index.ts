import path from 'node:path';
import { type Problem, SealbenchError, toProblem } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { InputFile } from '../files/input-file.ts';
import type { FormatName as ReportedFormat } from '../report/report.ts';
import type { FormatOffer } from './choices.ts';
import { dcarc } from './dcarc/index.ts';
import type { Format } from './format.ts';
import { ios } from './ios/index.ts';
import { pdf } from './pdf/index.ts';
import { png } from './png/index.ts';
import { veo } from './vers2/index.ts';
import { veo3 } from './vers3/index.ts';

/** The only list of formats, in the order in which they are offered, and in which a file's bytes are shown to them. */
export const FORMATS = {
  dcarcsf: dcarc,
  png,
  veo,
  veo3,
  ios,
  pdf,
};

type Table = typeof FORMATS;

// A report lies below the formats and cannot import them, so their names are handed down to it.
declare module '../report/report.ts' {
  // eslint-disable-next-line @typescript-eslint/no-empty-object-type -- declaration merging
  interface KnownFormats extends Table {}
}

/**
 * A format, as `sign` takes it and a report gives it.
 * @example
 * const format: FormatName = 'dcarcsf';
 */
export type FormatName = ReportedFormat;

export function formatNamed(name: FormatName): Format {
  if (Object.hasOwn(FORMATS, name)) return FORMATS[name];
  throw new SealbenchError(
    'usage',
    `Sealbench does not write the format ${quote(name)}. It writes ${Object.keys(FORMATS).join(', ')}.`,
  );
}

/** What the names of signed files end in, without the dot. */
export function signedExtensions(): string[] {
  return Object.values(FORMATS)
    .flatMap(({ extension, otherExtensions = [] }) => [extension, ...otherExtensions])
    .map((extension) => extension.slice(extension.lastIndexOf('.') + 1));
}

/** The bytes decide. The extension counts only afterwards, so that a ruined signed file is not called unsigned. */
export async function formatOf(input: InputFile): Promise<Format | undefined> {
  for (const format of Object.values(FORMATS)) {
    if (await format.recognizes(input)) return format;
  }
  return formatByName(input.path);
}

/** The format that a name promises, if only signed files have such names. */
export function formatByName(file: string): Format | undefined {
  return Object.values(FORMATS).find(
    ({ extension, keepsKind }) => !keepsKind && hasExtension(file, extension),
  );
}

/** The default name of the signed file, for a name or a whole path: `a.xml.veo`, but `a.signed.veo`. */
export function signedNameOf(source: string, { extension, keepsKind, alwaysWraps }: Format): string {
  const isSignedAgain = !alwaysWraps && hasExtension(source, extension);
  if (!keepsKind && !isSignedAgain) return source + extension;
  const own = isSignedAgain ? source.slice(-extension.length) : path.extname(source);
  return `${source.slice(0, source.length - own.length)}.signed${own || extension}`;
}

function hasExtension(file: string, extension: string): boolean {
  return file.toLowerCase().endsWith(extension);
}

/** The formats that fit a file, the default first. */
export function formatsFor(file: string): Promise<FormatOffer[]> {
  return InputFile.use(file, async (input) => {
    const offers: FormatOffer[] = [];
    for (const format of Object.values(FORMATS)) {
      const offer = await format.offer(input);
      if (!offer) continue;
      offers.push({
        name: format.name,
        label: format.label,
        carriesTimestamps: format.carriesTimestamps ?? false,
        obstacle: await obstacleTo(format, input),
        ...offer,
      });
    }
    return offers;
  });
}

async function obstacleTo(format: Format, input: InputFile): Promise<Problem | null> {
  try {
    await format.checkSource(input);
    return null;
  } catch (error) {
    return toProblem(error);
  }
}

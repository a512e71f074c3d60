import path from 'node:path';
import { type Problem, toProblem } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import type { FormatName } from '../report/report.ts';
import type { FormatOffer } from './choices.ts';
import { dcarc } from './dcarc/index.ts';
import type { Format } from './format.ts';
import { ios } from './ios/index.ts';
import { png } from './png/index.ts';
import { veo } from './vers2/index.ts';

/** In the order in which they are offered, and in which a file's bytes are shown to them. */
export const FORMATS: Record<FormatName, Format> = { dcarcsf: dcarc, png, veo, ios };

/** The bytes decide. The extension counts only afterwards, so that a ruined signed file is not called unsigned. */
export async function formatOf(input: InputFile): Promise<Format | undefined> {
  const formats = Object.values(FORMATS);
  for (const format of formats) {
    if (await format.recognizes(input)) return format;
  }
  return formats.find(({ extension, keepsKind }) => !keepsKind && hasExtension(input.path, extension));
}

/** The default name of the signed file, for a name or a whole path: `a.xml.veo`, but `a.signed.veo`. */
export function signedNameOf(source: string, { name, extension, keepsKind }: Format): string {
  const isSignedAgain = name !== 'dcarcsf' && hasExtension(source, extension);
  if (!keepsKind && !isSignedAgain) return source + extension;
  const own = path.extname(source);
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
        destination: signedNameOf(file, format),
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

// Where each signed file goes is decided here, once. Everything after this follows the plan.
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { exists, isFolder } from '../files/look-up.ts';
import type { Format } from '../formats/format.ts';
import { signedNameOf } from '../formats/index.ts';

export interface OutputOptions {
  /** A file, or a folder: one that exists, ends in a separator, or takes several files. Default: beside the source. */
  out?: string;
  overwrite?: boolean;
}

/** Where the user wants a signed file. Default: beside its source, under the name that the format gives it. */
export interface Placement {
  folder?: string;
  /** The whole path, which overrides `folder`. */
  file?: string;
}

export interface SignJob {
  source: string;
  destination: string;
  /** A file that is already at the destination may be replaced. */
  overwrite: boolean;
}

export interface SignPlan {
  format: Format;
  jobs: readonly SignJob[];
}

export function destinationOf(source: string, format: Format, { folder, file }: Placement = {}): string {
  if (file !== undefined) return file;
  return folder === undefined
    ? signedNameOf(source, format)
    : path.join(folder, signedNameOf(path.basename(source), format));
}

export async function planSigning(
  files: readonly string[],
  format: Format,
  { out, overwrite = false }: OutputOptions,
): Promise<SignPlan> {
  const placement = out === undefined ? {} : await placementOf(out, files.length, format);
  return {
    format,
    jobs: files.map((source) => ({
      source,
      destination: destinationOf(source, format, placement),
      overwrite,
    })),
  };
}

async function placementOf(out: string, fileCount: number, format: Format): Promise<Placement> {
  if (await isFolder(out)) return { folder: out };
  if (fileCount <= 1 && !out.endsWith('/') && !out.endsWith(path.sep)) return { file: out };
  if (out.toLowerCase().endsWith(format.extension) || (await exists(out))) {
    throw new SealbenchError(
      'usage',
      `${quote(out)} is a file's name, but each file is signed on its own. Name a folder instead.`,
    );
  }
  return { folder: out };
}

import path from 'node:path';
import { quote } from '../base/text.ts';
import type { InputFile } from '../files/input-file.ts';
import type { Inspection, InspectOptions } from '../formats/format.ts';
import { type FormatName, formatOf, signedExtensions } from '../formats/index.ts';
import { finding } from '../report/findings.ts';
import { describeMishap } from '../report/mishaps.ts';

const NO_SIGNATURE =
  'The file carries no signature that Sealbench knows. If it should, ask the sender for the signed file.';

/** All that can be said of a file without asking whom to trust. */
export interface Inspected extends Inspection {
  format: FormatName | null;
}

export async function inspectInput(input: InputFile, options: InspectOptions): Promise<Inspected> {
  const format = await formatOf(input);
  const inspection = format
    ? await explained(input, await format.inspect(input, options))
    : await unsigned(input);
  await input.assertUnchanged();
  return { ...inspection, format: format?.name ?? null };
}

/** Where a format could read nothing, the likely cause takes the place of its message. The code stays. */
async function explained(input: InputFile, inspection: Inspection): Promise<Inspection> {
  const [first, ...others] = inspection.findings;
  if (inspection.intact || inspection.signatures.length > 0 || inspection.content || !first)
    return inspection;
  const mishap = await (await import('./find-mishap.ts')).mishapOf(input);
  return mishap
    ? { ...inspection, findings: [{ ...first, message: describeMishap(mishap) }, ...others] }
    : inspection;
}

async function unsigned(input: InputFile): Promise<Inspection> {
  const other = await (await import('./other-signatures.ts')).otherSignatureIn(input);
  const member = await (await import('./zip-folder.ts')).firstSignedName(input);
  const message =
    member === undefined
      ? NO_SIGNATURE
      : `The ZIP file is not signed itself, but holds signed files. Name one, as in ${quote(path.join(path.basename(input.path), member))}.`;
  const findings = [finding('no-signature', message), ...(other ? [other] : [])];
  const inspection = { intact: false, content: null, signatures: [], findings };
  // A page that is named as a page is no mishap.
  const mayHaveBeenSigned = signedExtensions().includes(path.extname(input.path).slice(1).toLowerCase());
  return mayHaveBeenSigned ? explained(input, inspection) : inspection;
}

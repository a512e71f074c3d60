import path from 'node:path';
import { quote } from '../base/text.ts';
import type { InputFile } from '../files/input-file.ts';
import { fileOnDisk } from '../files/look-up.ts';
import type { Inspection, InspectOptions } from '../formats/format.ts';
import { type FormatName, formatOf, signedExtensions } from '../formats/index.ts';
import { opensAsPdf } from '../formats/pdf/recognize.ts';
import { finding } from '../report/findings.ts';
import { describeTransferFault } from '../report/transfer-faults.ts';

const NO_SIGNATURE =
  'The file carries no signature that Sealbench knows. If it should, ask the sender for the signed file.';

const ALSO_PDF = finding(
  'content-not-covered',
  'The file is named as a PDF and would open as one, but it is signed in another format, which may not cover what a PDF program shows. Rely only on the content that Sealbench shows or extracts.',
);

/** All that can be said of a file without asking whom to trust. */
export interface Inspected extends Inspection {
  format: FormatName | null;
}

export async function inspectInput(input: InputFile, options: InspectOptions): Promise<Inspected> {
  const format = await formatOf(input);
  const inspection = format
    ? await explained(input, await format.inspect(input, options))
    : await unsigned(input);
  const isAlsoPdf = inspection.intact && format?.name !== 'pdf' && (await opensAsPdf(input));
  await input.assertUnchanged();
  const findings = isAlsoPdf ? [...inspection.findings, ALSO_PDF] : inspection.findings;
  return { ...inspection, findings, format: format?.name ?? null };
}

/** Where a format could read nothing, the likely cause takes the place of its message. The code stays. */
async function explained(input: InputFile, inspection: Inspection): Promise<Inspection> {
  const [first, ...others] = inspection.findings;
  if (inspection.intact || inspection.signatures.length > 0 || inspection.content || !first)
    return inspection;
  const fault = await (await import('./find-transfer-fault.ts')).transferFaultOf(input);
  return fault
    ? { ...inspection, findings: [{ ...first, message: describeTransferFault(fault) }, ...others] }
    : inspection;
}

async function unsigned(input: InputFile): Promise<Inspection> {
  const other = await (await import('./other-signatures.ts')).otherSignatureIn(input);
  const member = await (await import('./zip-folder.ts')).firstSignedName(input);
  const message = member === undefined ? NO_SIGNATURE : await holdsSignedFiles(input.path, member);
  const findings = [finding('no-signature', message), ...(other ? [other] : [])];
  const inspection = { intact: false, content: null, signatures: [], findings };
  // A page that is named as a page is no fault.
  const mayHaveBeenSigned = signedExtensions().includes(path.extname(input.path).slice(1).toLowerCase());
  return mayHaveBeenSigned ? explained(input, inspection) : inspection;
}

async function holdsSignedFiles(zip: string, member: string): Promise<string> {
  const isInAnother = (await fileOnDisk(zip)) !== zip;
  const next = isInAnother
    ? 'They were not checked, since it lies in another ZIP file. Unpack that, and check this one.'
    : `Name one, as in ${quote(path.join(path.basename(zip), member))}.`;
  return `The ZIP file is not signed itself, but holds signed files. ${next}`;
}

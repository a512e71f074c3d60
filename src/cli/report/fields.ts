import type { Finding, Verdict } from '../../core/report/findings.ts';
import type {
  CertificateSummary,
  ContentSummary,
  Covered,
  Report,
  SignatureReport,
} from '../../core/report/report.ts';
import type { Colour } from '../terminal.ts';

type Field = [name: string, value: string];

export const COLOURS: Record<Verdict, Colour> = {
  valid: 'green',
  invalid: 'red',
  unsigned: 'red',
  indeterminate: 'yellow',
};

export function certificateFields(
  role: string,
  certificate: CertificateSummary & Pick<SignatureReport, 'chain' | 'assurance'>,
): Field[] {
  const { subject, issuerName, serial, notBefore, notAfter, sha256, chain, assurance } = certificate;
  return [
    [role, subject],
    ['Issued by', chain.map(({ name }) => name).join(', under ') || issuerName],
    ['Approval', assurance ?? 'none'],
    ['Certificate', `${notBefore.slice(0, 10)} to ${notAfter.slice(0, 10)}, serial ${serial}`],
    ['', `SHA-256 ${sha256}`],
  ];
}

export function signatureFields({ signatures, integrity }: Report): Field[] {
  return signatures.flatMap((signature, place) => {
    const { role, algorithm, claimedTime, provenTime, timestampAuthority = '' } = signature;
    const number = signatures.length > 1 ? ` ${place + 1}` : '';
    const fields = certificateFields(integrity === 'intact' ? `Signer${number}` : 'Claims to be', signature);
    if (role !== undefined) fields.push(['Signature', `${role}, with ${algorithm}`]);
    if (provenTime !== undefined) fields.push(['Time', `${provenTime}, proven by ${timestampAuthority}`]);
    else if (claimedTime !== undefined) fields.push(['Time', `${claimedTime}, claimed and not proven`]);
    return fields;
  });
}

/** Whether a part is signed stands in the first column, where no text from the file can reach. */
export function contentFields({ content, documents, details = [], signatures }: Report): Field[] {
  const describe = (heading: string, prefix: string, { name, size, sha256 }: ContentSummary): Field[] => [
    [heading, `${prefix}${name ?? '(no usable name)'}, ${grouped(size)} bytes`],
    ['', `SHA-256 ${sha256}`],
  ];
  if (!documents) return content ? describe('Content', '', content) : [];
  const coverage = ({ signedBy }: Covered): string => {
    if (signedBy.length === 0) return 'NOT SIGNED';
    return signatures.length > 1 ? `Signed (${signedBy.map((place) => place + 1).join(',')})` : 'Signed';
  };
  return [
    ...documents.flatMap((document, place) => {
      const which = documents.length > 1 ? ` ${place + 1} (${document.label})` : '';
      return describe(coverage(document), `Document${which}: `, document);
    }),
    ...details.map((detail): Field => [coverage(detail), `${detail.label}: ${detail.value}`]),
  ];
}

export function findingFields(findings: readonly Finding[]): Field[] {
  return findings
    .filter(({ severity }) => severity !== 'info')
    .map(({ severity, code, message }) => [
      severity === 'error' ? 'Error' : 'Warning',
      `${message} [${code}]`,
    ]);
}

/** Not by `toLocaleString`, whose first use adds a fifth to the time that the command takes to start. */
function grouped(count: number): string {
  return String(count).replace(/\B(?=(?:\d{3})+$)/g, ',');
}

import type { FindingCode } from '../../core/report/findings.ts';
import type { FoundSignature } from '../../core/formats/format.ts';
import { certificateDetails } from '../../core/report/certificate-details.ts';
import { certificateFacts, signerFacts } from '../../core/report/facts.ts';
import type { Standing } from '../../core/report/standing.ts';
import type { Report, SignatureReport } from '../../core/report/report.ts';
import { pinOf } from '../../core/trust/path/anchor.ts';
import { PINNED_ROOTS } from '../../core/trust/store/pinned-roots.ts';
import type { Certificate } from '../../core/x509/certificate.ts';
import type { SignatureView } from '../../contract/bridge.ts';

const MAX_RAW_TEXT_LENGTH = 200_000;

export interface Seen {
  found: FoundSignature;
  chain: readonly Certificate[];
}

export function signatureView(
  { found, chain }: Seen,
  signature: SignatureReport,
  report: Report,
): SignatureView {
  const atHand = [found.signer, ...chain, ...found.certificates];
  const raw = found.asText();
  return {
    facts: signerFacts(signature, report),
    path: [signature, ...signature.chain].map((summary) => {
      const certificate = atHand.find(({ sha256 }) => sha256 === summary.sha256);
      return {
        name: summary.name,
        facts: certificate ? certificateDetails(certificate) : certificateFacts(summary),
      };
    }),
    end: endOf(signature, report, atHand),
    raw: { body: raw.slice(0, MAX_RAW_TEXT_LENGTH), isCutShort: raw.length > MAX_RAW_TEXT_LENGTH },
  };
}

function endOf(
  signature: SignatureReport,
  { integrity, findings }: Report,
  atHand: readonly Certificate[],
): Standing {
  const top = signature.chain.at(-1) ?? signature;
  const has = (code: FindingCode): boolean => findings.some((found) => found.code === code);
  const caution = (label: string): Standing => ({ label, tone: 'caution' });
  if (integrity !== 'intact')
    return { label: 'Not followed, since the signature does not hold', tone: 'bad' };
  if (signature.practice) return caution('A practice identity, which no authority vouches for');
  // A forged certificate can name a real root above it, so only a valid chain is said to end in one.
  if (signature.verdict === 'valid') {
    const root = atHand.find(({ sha256 }) => sha256 === top.sha256);
    return signature.approval !== 'none' || (root && pinOf(root, PINNED_ROOTS))
      ? { label: 'Ends in a DoD or ECA root', tone: 'good' }
      : caution('Ends in a root that was added here, not a DoD or ECA root');
  }
  if (signature.verdict === 'invalid') return { label: 'This chain is not acceptable', tone: 'bad' };
  if (top.subject === top.issuer && has('root-untrusted'))
    return caution('Ends in a root that is not trusted');
  return caution(
    top.subject !== top.issuer && has('issuer-missing')
      ? 'The next issuer is missing'
      : 'This chain cannot be confirmed',
  );
}

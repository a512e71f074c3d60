// One signature file, which signs the exact bytes of VEOContent.xml or of VEOHistory.xml.
import { quote } from '../../base/text.ts';
import type { Finding } from '../../report/findings.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { DSA, EC, RSA } from '../../x509/public-key.ts';
import { checkSigned, describeScheme, type Scheme } from '../../x509/signature.ts';
import { Fault } from '../common/fault.ts';
import { type CertificateReader, checkFindings, contentChanged } from '../common/signatures.ts';
import type { FoundSignature } from '../format.ts';
import type { Part } from './names.ts';
import { base64Of, childrenOf, readXml, textOf } from './xml.ts';

const KEY_TYPES: Record<string, string> = { rsa: RSA, dsa: DSA, ecdsa: EC };

export interface CheckedSignature {
  part: Part;
  found: FoundSignature;
  findings: Finding[];
}

export function checkSignature(
  { path, bytes }: { path: string; bytes: Buffer },
  signed: { part: Part; bytes: Buffer },
  reader: CertificateReader,
): CheckedSignature {
  const block = readXml(path, bytes, 'SignatureBlock');
  const scheme = schemeNamed(textOf(block, 'SignatureAlgorithm'));
  const chains = childrenOf(block, 'CertificateChain').map((chain) =>
    childrenOf(chain).map((certificate) => reader.read(base64Of(path, certificate))),
  );
  const [signer, ...others] = chains.map(signerOf) as [Certificate, ...Certificate[]];
  if (others.some(({ key }) => !key.info.equals(signer.key.info)))
    throw new Fault('signer-mismatch', `The certificate chains in ${path} are for different signers' keys`);

  const value = Buffer.concat(childrenOf(block, 'Signature').map((element) => base64Of(path, element)));
  // A DSA key inherits no parameters here: nothing signs the chain, so a forger could choose them.
  const outcome = checkSigned({ data: signed.bytes, scheme, value }, signer.key);
  return {
    part: signed.part,
    findings: checkFindings(outcome, scheme, signer, contentChanged(signer, path)),
    found: {
      signer,
      certificates: chains.flat(),
      algorithm: describeScheme(scheme),
      role: `Signs the ${signed.part.toLowerCase()}`,
      claimedTime: timeOf(textOf(block, 'SignatureDateTime')),
      asText: () => bytes.toString(),
    },
  };
}

/** The first that issued none of the others. It should be the first of all, but programs write chains in any order. */
function signerOf(chain: readonly Certificate[]): Certificate | undefined {
  const isIssuer = ({ subjectKey }: Certificate): boolean =>
    chain.some((other) => other.issuerKey === subjectKey && other.subjectKey !== subjectKey);
  return chain.find((certificate) => !isIssuer(certificate)) ?? chain[0];
}

/** From Java's name for it, such as SHA512withRSA. */
function schemeNamed(name: string): Scheme {
  const [, hash, kind = ''] =
    /^(sha(?:1|224|256|384|512))with(rsa|dsa|ecdsa)$/.exec(name.toLowerCase()) ?? [];
  const keyType = KEY_TYPES[kind];
  if (hash !== undefined && keyType !== undefined) return { keyType, hash };
  throw new Fault(
    'algorithm-not-allowed',
    `A signature uses the algorithm ${quote(name)}, which VERS does not allow`,
  );
}

/** A time without a zone could be any of several. */
function timeOf(text: string): Date | undefined {
  const time = new Date(/^\d{4}-\d\d-\d\dT[\d:.]+(?:Z|[+-]\d\d:?\d\d)$/.test(text) ? text : NaN);
  return Number.isNaN(time.getTime()) ? undefined : time;
}

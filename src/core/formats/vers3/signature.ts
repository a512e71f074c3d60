// One signature file, which signs the exact bytes of VEOContent.xml or of VEOHistory.xml.
import { quote } from '../../base/text.ts';
import type { Finding } from '../../report/findings.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { DSA, EC, inheritParameters, RSA } from '../../x509/public-key.ts';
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
  const certificates = chains.flat();
  const signer = certificates[0] as Certificate;
  if (chains.some(([first]) => !first?.key.info.equals(signer.key.info)))
    throw new Fault(
      'signer-mismatch',
      `The certificate chains in ${path} begin with different signers' keys`,
    );

  const key = (chains[0] ?? [])
    .map(({ key }) => key)
    .reduceRight((above, own) => inheritParameters(own, above));
  const value = Buffer.concat(childrenOf(block, 'Signature').map((element) => base64Of(path, element)));
  const outcome = checkSigned({ data: signed.bytes, scheme, value }, key);
  return {
    part: signed.part,
    findings: checkFindings(outcome, scheme, signer, contentChanged(signer, path)),
    found: {
      signer,
      certificates,
      algorithm: describeScheme(scheme),
      role: `Signs the ${signed.part.toLowerCase()}`,
      claimedTime: timeOf(textOf(block, 'SignatureDateTime')),
      asText: () => bytes.toString(),
    },
  };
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

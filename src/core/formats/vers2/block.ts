// A signature block or a lock block (VERS 5.3).
import { type Finding, finding } from '../../report/findings.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { DSA, inheritParameters, type PublicKey, RSA } from '../../x509/public-key.ts';
import { checkSigned, describeScheme, type Scheme, schemeOf } from '../../x509/signature.ts';
import { Fault, flaw } from '../common/fault.ts';
import type { CertificateReader } from '../common/signatures.ts';
import { childOf, childrenOf, type Element } from './element.ts';
import { squeezed } from './spacing.ts';

/** DSA with SHA-1, and RSA with MD2, MD5, SHA-1, SHA-256, SHA-384 and SHA-512. */
const ALGORITHMS = /^1\.2\.840\.(?:10040\.4\.3|113549\.1\.1\.(?:2|4|5|11|12|13))$/;
const BASE64 = /^[A-Za-z0-9+/]+={0,2}$/;

/** The block need not be the path that is later trusted, so a forger could choose them. */
const INHERITED_PARAMETERS = finding(
  'signature-unchecked',
  "A signer's DSA key takes its parameters from its certificate block, which nothing signs, so its signature proves nothing. Ask the sender to sign with RSA.",
);

export interface Block {
  element: Element;
  /** As it stands in the file. */
  source: string;
  scheme: Scheme | undefined;
  /** The signature's Base64 without white space, which is what a lock signs. */
  valueText: string;
  value: Buffer;
  signer: Certificate;
  key: PublicKey;
  certificates: Certificate[];
  findings: Finding[];
}

export function readBlock(element: Element, source: string, reader: CertificateReader): Block {
  const oid = squeezed(
    childOf(element, 'vers:SignatureAlgorithm', 'vers:SignatureAlgorithmIdentifier')?.text ?? '',
  );
  if (!ALGORITHMS.test(oid))
    throw new Fault(
      'algorithm-not-allowed',
      `A signature uses the algorithm ${quote(oid)}, which VERS does not allow (VERS 5.3.1)`,
    );
  const chains = childrenOf(element, 'vers:CertificateBlock').map(({ children }) =>
    children
      .filter(({ name }) => name !== 'vers:CertificateReference')
      .map((each) => reader.read(bytesOf(each))),
  );
  const certificates = chains.flat();
  const signature = childOf(element, 'vers:Signature') as Element;
  const signer = certificates[0] as Certificate;
  if (chains.some(([first]) => !first?.key.info.equals(signer.key.info)))
    throw new Fault(
      'signer-mismatch',
      "The certificate blocks of one signature begin with different signers' keys (VERS 5.3.2)",
    );
  if (![RSA, DSA].includes(signer.key.oid))
    throw new Fault('algorithm-not-allowed', "A signer's key is neither RSA nor DSA (VERS 5.3.1)");
  const key = firstKeyOf(chains[0] ?? []);
  return {
    element,
    source,
    scheme: schemeOf({ oid, parameters: undefined }),
    valueText: squeezed(signature.text),
    value: bytesOf(signature),
    signer,
    key,
    certificates,
    findings: [...chains.flatMap(chainFindings), ...(key === signer.key ? [] : [INHERITED_PARAMETERS])],
  };
}

function bytesOf({ name, text }: Element): Buffer {
  const digits = squeezed(text);
  const bytes = Buffer.from(digits, 'base64');
  // Stray bits in the last digit would let the text change while the bytes stay.
  if (BASE64.test(digits) && bytes.toString('base64').startsWith(digits)) return bytes;
  throw new Fault('veo-structure', `The text of ${quote(name)} is not Base64 (VERS 5.3.2)`);
}

function firstKeyOf(chain: readonly Certificate[]): PublicKey {
  return chain.map(({ key }) => key).reduceRight((issuerKey, key) => inheritParameters(key, issuerKey));
}

/** Whether the block is in order. Whether its root deserves trust is not asked here. */
export function chainFindings(chain: readonly Certificate[]): Finding[] {
  return chain.flatMap((certificate, index) => {
    const subject = `the certificate of ${quote(certificate.name)}`;
    const isLast = index === chain.length - 1;
    if (isLast && !certificate.isSelfIssued)
      return finding(
        'certificate-block-incomplete',
        `A certificate block ends with ${subject}, which is no root (VERS 5.3.2). An archive may refuse the object.`,
      );
    const issuers = chain.slice(isLast ? index : index + 1);
    const isNamed = issuers[0]?.subjectKey === certificate.issuerKey;
    const outcome = isNamed ? checkSigned(certificate.signed, firstKeyOf(issuers)) : 'bad';
    if (outcome === 'good') return [];
    if (outcome === 'unsupported')
      return finding(
        'certificate-block-incomplete',
        `In a certificate block, ${subject} is signed with ${describeScheme(certificate.signed.scheme)}, in a way that Sealbench does not check (VERS 5.3.2). Do not take the block as proof of who issued it.`,
      );
    return flaw(
      'certificate-block-broken',
      `In a certificate block, ${subject} was not issued by ${isLast ? 'itself' : 'the next'}, or was altered (VERS 5.3.2)`,
    );
  });
}

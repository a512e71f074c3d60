import { createHash } from '../crypto/hashes.ts';
import { childrenOf, childTagged, encodingOf, octetsOf, oidOf, parseAsn1 } from '../asn1/asn1.ts';
import { Certificate } from './certificate.ts';
import type { Signed } from './signature.ts';
import { CMS, readSignerInfo, type SignerInfo } from './signer-info.ts';

/** CMS SignedData (RFC 5652) that holds its content. */
export interface SignedData {
  contentType: string;
  content: Buffer;
  certificates: Certificate[];
  signers: CmsSigner[];
}

interface CmsSigner extends SignerInfo {
  /** The signature over the signed attributes. */
  signed: Signed;
  /** Whether those attributes name this very content. */
  coversContent: boolean;
}

/** Throws on anything malformed. */
export function readSignedData(der: Uint8Array): SignedData {
  const root = parseAsn1(der);
  if (oidOf(childrenOf(root)[0]) !== CMS.signedData) throw new Error('not SignedData');
  const body = childrenOf(childTagged(root, 0))[0];
  const fields = childrenOf(body);
  const contentType = oidOf(childrenOf(fields[2])[0]);
  const content = octetsOf(childrenOf(childTagged(fields[2], 0))[0]);
  const certificates = childTagged(body, 0);
  return {
    contentType,
    content,
    certificates: Certificate.parseAll(certificates ? childrenOf(certificates).map(encodingOf) : []),
    signers: childrenOf(fields.at(-1)).map((signer) =>
      signerOf(readSignerInfo(signer), contentType, content),
    ),
  };
}

function signerOf(signer: SignerInfo, contentType: string, content: Buffer): CmsSigner {
  const { hash, scheme, value, attested } = signer;
  if (!attested) throw new Error('a signer has no signed attributes');
  return {
    ...signer,
    signed: { data: attested.bytes, scheme, value },
    coversContent:
      hash !== undefined &&
      attested.contentType === contentType &&
      createHash(hash).update(content).digest().equals(attested.digest),
  };
}

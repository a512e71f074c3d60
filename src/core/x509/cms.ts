import { createHash } from '../crypto/hashes.ts';
import { asBuffer } from '../asn1/asn1.ts';
import { Certificate } from './certificate.ts';
import type { Signed } from './signature.ts';
import { splitSignedData } from './signed-data.ts';
import { readSignerInfo, type SignerInfo } from './signer-info.ts';

const MAX_SIGNERS = 32;
/** Over a thousand real certificates. */
const MAX_CARRIED_BYTES = 2 << 20;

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
  const { contentType, content, certificates, signers } = splitSignedData(asBuffer(der));
  if (!content || signers.length > MAX_SIGNERS) throw new Error('it has no content, or too many signers');
  return {
    contentType,
    content,
    certificates: parseCarried(certificates),
    signers: signers.map((signer) => signerOf(readSignerInfo(signer), contentType, content)),
  };
}

/** The certificates that came with a signature, as far as the limit. Those beyond it are merely not at hand. */
export function parseCarried(encodings: readonly Buffer[]): Certificate[] {
  let bytesLeft = MAX_CARRIED_BYTES;
  return Certificate.parseAll(encodings.filter(({ length }) => (bytesLeft -= length) >= 0));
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

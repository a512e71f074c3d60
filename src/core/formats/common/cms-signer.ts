import { contextTag, encode, octets, oid, sequence, setOf } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { createHash, HASH_OIDS, type HashName } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { CMS } from '../../x509/signer-info.ts';
import type { WriteOptions } from '../format.ts';
import { signatureAlgorithm } from './signing.ts';

const DIRECTORY_NAME = contextTag(4);

type Attributes = readonly (Buffer | undefined)[];

/** A SignerInfo with the attributes of CAdES (RFC 5126 section 5.7), and a format's own. */
export async function writeSignerInfo(
  digest: Buffer,
  hash: HashName,
  { signer, sign, timestamp }: WriteOptions,
  own: { signed?: Attributes; unsigned?: Attributes } = {},
): Promise<Buffer> {
  const signed = [
    attribute(CMS.contentType, oid(CMS.data)),
    attribute(CMS.messageDigest, octets(digest)),
    attribute(CMS.signingCertificateV2, signingCertificate(signer)),
    ...(own.signed ?? []),
  ];
  const value = await sign(setOf(signed), hash);
  const unsigned = [
    timestamp && attribute(CMS.timestampToken, await timestamp(value)),
    ...(own.unsigned ?? []),
  ];
  return sequence(
    encode(TAG.integer, Buffer.of(1)),
    sequence(signer.issuerBytes, encode(TAG.integer, signer.serialBytes)),
    sequence(oid(HASH_OIDS[hash])),
    setOf(signed, contextTag(0)),
    signatureAlgorithm(signer, hash),
    octets(value),
    unsigned.some(Boolean) ? setOf(unsigned, contextTag(1)) : undefined,
  );
}

export function attribute(type: string, value: Uint8Array): Buffer {
  return sequence(oid(type), setOf([value]));
}

/** RFC 5035 section 3. SHA-256 is the default, and so goes unnamed. */
function signingCertificate({ der, issuerBytes, serialBytes }: Certificate): Buffer {
  const issuerSerial = sequence(
    sequence(encode(DIRECTORY_NAME, issuerBytes)),
    encode(TAG.integer, serialBytes),
  );
  return sequence(sequence(sequence(octets(createHash('sha256').update(der).digest()), issuerSerial)));
}

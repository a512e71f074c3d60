import { SealbenchError } from '../../base/errors.ts';
import { createHash, HASH_OIDS, type HashName } from '../../crypto/hashes.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { contextTag, encode, octets, oid, sequence, setOf, shortestTime } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { CMS } from '../../x509/signer-info.ts';
import { LONGEST_DETAIL } from '../common/documents.ts';
import { signatureAlgorithm } from '../common/signing.ts';
import type { WriteOptions } from '../format.ts';
import { COMMENT } from './payload.ts';

const NOT_PRINTABLE = /[^A-Za-z0-9 '()+,./:=?-]/u;
const DIRECTORY_NAME = contextTag(4);

export function checkComment(comment = ''): void {
  const character = NOT_PRINTABLE.exec(comment)?.[0];
  if (character === undefined && comment.length <= LONGEST_DETAIL) return;
  throw new SealbenchError(
    'usage',
    character === undefined
      ? `A comment may have ${LONGEST_DETAIL} characters at most. Shorten it.`
      : `An image's comment cannot hold ${quote(character)} (dSIG section 9). Use only A to Z, digits, spaces and ' ( ) + , - . / : = ?`,
  );
}

/** A SignerInfo with the attributes of CAdES (RFC 5126 section 5.7). */
export async function writeSigner(
  digest: Buffer,
  hash: HashName,
  { signer, choices, sign, timestamp }: WriteOptions,
): Promise<Buffer> {
  const signed = [
    attribute(CMS.contentType, oid(CMS.data)),
    attribute(CMS.messageDigest, octets(digest)),
    attribute(CMS.signingTime, shortestTime(new Date())),
    attribute(CMS.signingCertificateV2, signingCertificate(signer)),
    comment(COMMENT.signed, choices.comment),
  ];
  const value = await sign(setOf(signed), hash);
  const unsigned = [
    timestamp && attribute(CMS.timestampToken, await timestamp(value)),
    comment(COMMENT.unsigned, choices.unsignedComment),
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

function attribute(type: string, value: Uint8Array): Buffer {
  return sequence(oid(type), setOf([value]));
}

function comment(type: string, text: string | undefined): Buffer | undefined {
  return text ? attribute(type, encode(TAG.printableString, Buffer.from(text))) : undefined;
}

/** RFC 5035 section 3. SHA-256 is the default, and so goes unnamed. */
function signingCertificate({ der, issuerBytes, serialBytes }: Certificate): Buffer {
  const issuerSerial = sequence(
    sequence(encode(DIRECTORY_NAME, issuerBytes)),
    encode(TAG.integer, serialBytes),
  );
  return sequence(sequence(sequence(octets(createHash('sha256').update(der).digest()), issuerSerial)));
}

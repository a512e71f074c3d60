import * as asn1js from 'asn1js';
import * as pkijs from 'pkijs';
import { PRACTICE_ORGANIZATION } from '../../trust/store/practice-identity.ts';
import { parseAsn1 } from '../../asn1/asn1.ts';
import type { PrivateKey } from '../../crypto/private-key.ts';
import { randomBytes } from '../../crypto/random.ts';
import { EXTENSION } from '../../x509/extensions.ts';
import { COMMON_NAME, ORGANIZATION } from '../../x509/name.ts';

const SHA256_WITH_RSA = '1.2.840.113549.1.1.11';
const DAY = 24 * 60 * 60 * 1000;

/** A self-signed certificate that is marked as one for practice. */
export function practiceCertificate(key: PrivateKey): Buffer {
  const part = (type: string, value: string): asn1js.Set =>
    new asn1js.Set({
      value: [new pkijs.AttributeTypeAndValue({ type, value: new asn1js.Utf8String({ value }) }).toSchema()],
    });
  const parts = [part(ORGANIZATION, PRACTICE_ORGANIZATION), part(COMMON_NAME, 'Practice signer')];
  const name = pkijs.RelativeDistinguishedNames.fromBER(new asn1js.Sequence({ value: parts }).toBER());
  const algorithm = new pkijs.AlgorithmIdentifier({
    algorithmId: SHA256_WITH_RSA,
    algorithmParams: new asn1js.Null(),
  });
  const signingUsage = new asn1js.BitString({ valueHex: Uint8Array.of(0b1100_0000), unusedBits: 6 });
  const certificate = new pkijs.Certificate({
    version: 2,
    serialNumber: new asn1js.Integer({ valueHex: Buffer.concat([Buffer.of(1), randomBytes(15)]) }),
    signature: algorithm,
    signatureAlgorithm: algorithm,
    issuer: name,
    subject: name,
    notBefore: timeIn(-DAY),
    notAfter: timeIn(20 * 365 * DAY),
    subjectPublicKeyInfo: new pkijs.PublicKeyInfo({
      schema: parseAsn1(key.publicKeyInfo),
    }),
    extensions: [
      new pkijs.Extension({ extnID: EXTENSION.keyUsage, critical: true, extnValue: signingUsage.toBER() }),
    ],
  });
  const signed = Buffer.from(certificate.encodeTBS().toBER());
  certificate.signatureValue = new asn1js.BitString({ valueHex: key.sign(signed, 'sha256') });
  return Buffer.from(certificate.toSchema(true).toBER());
}

function timeIn(milliseconds: number): pkijs.Time {
  const value = new Date(Date.now() + milliseconds);
  value.setUTCMilliseconds(0);
  // RFC 5280 section 4.1.2.5.
  const type = value.getUTCFullYear() < 2050 ? pkijs.TimeType.UTCTime : pkijs.TimeType.GeneralizedTime;
  return new pkijs.Time({ type, value });
}

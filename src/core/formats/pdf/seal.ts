// Checks one signature or document timestamp against the bytes that it covers.
import { childrenOf, octetsOf, parseAsn1 } from '../../asn1/asn1.ts';
import { firstValueIn } from '../../asn1/members.ts';
import { quote } from '../../base/text.ts';
import { createHash, hashByOid } from '../../crypto/hashes.ts';
import { type Finding, finding } from '../../report/findings.ts';
import { parseCarried, readSignedData } from '../../x509/cms.ts';
import { outlineOf } from '../../x509/outline.ts';
import { readAlgorithm } from '../../x509/public-key.ts';
import { describeScheme } from '../../x509/signature.ts';
import { splitSignedData } from '../../x509/signed-data.ts';
import { attributeValues, CMS, readSignerInfo } from '../../x509/signer-info.ts';
import { checkOfSigner } from '../common/cms-check.ts';
import { flaw } from '../common/fault.ts';
import type { CarriedEvidence, FoundSignature, FoundTimestamp } from '../format.ts';
import { evidenceInCms } from './evidence.ts';
import type { PdfSignature } from './signatures.ts';

const KINDS = ['adbe.pkcs7.detached', 'ETSI.CAdES.detached'];

export interface Seal {
  findings: Finding[];
  /** For a signature whose signer is known. */
  found?: FoundSignature;
  evidence?: CarriedEvidence;
  /** For a document timestamp. */
  stamp?: FoundTimestamp;
}

export function unchecked(why: string, next = 'Ask the sender to sign it again, as PAdES.'): Finding {
  return finding('signature-unchecked', `${why}. ${next}`);
}

export function sealOf(signature: PdfSignature): Seal {
  const { field, kind, isTimestamp, contents, signed } = signature;
  const subject = `The ${isTimestamp ? 'timestamp' : 'signature'} in the field ${quote(field)}`;
  const misplaced = flaw(
    'byte-range-wrong',
    `${subject} does not cover one whole revision of the file, as when a signed PDF is saved anew (ISO 32000 section 12.8.1)`,
  );
  const findings = signed ? [] : [misplaced];
  if (!isTimestamp && !KINDS.includes(kind ?? ''))
    return {
      findings: [
        ...findings,
        unchecked(`${subject} is of the kind ${quote(kind ?? '')}, which Sealbench cannot check`),
      ],
    };
  try {
    const der = firstValueIn(contents);
    if (contents.subarray(der.length).some((byte) => byte !== 0)) throw new Error('its padding is not zeros');
    const seal = (isTimestamp ? timestampSeal : signatureSeal)(signature, der, subject);
    return { ...seal, findings: [...findings, ...seal.findings] };
  } catch {
    return { findings: [...findings, flaw('signature-structure', `${subject} is empty or malformed`)] };
  }
}

/** Throws on anything malformed. */
function signatureSeal({ signed, claimedTime }: PdfSignature, der: Buffer, subject: string): Seal {
  const cms = splitSignedData(der);
  const [only, ...others] = cms.signers;
  if (!only || others.length > 0 || cms.content?.length || cms.contentType !== CMS.data)
    throw new Error('it is not one detached signature');
  const info = readSignerInfo(only);
  const certificates = parseCarried(cms.certificates);
  const signer = certificates.find((each) => info.isNamed(each) && (info.isBoundTo?.(each) ?? true));
  if (!signer)
    return {
      findings: [flaw('signer-mismatch', `${subject} names a certificate that did not come with it`)],
    };

  const check = checkOfSigner(info, signer, 'ISO 32000 section 12.8.1');
  for (const part of signed?.parts ?? []) check.update(part);
  const findings = signed ? check.finish() : [];
  const algorithm = describeScheme(info.scheme);
  const codes = findings.map(({ code }) => code);
  if (codes.includes('algorithm-not-allowed') && !codes.includes('content-changed'))
    return { findings: [unchecked(`${subject} uses ${algorithm}, in a way that Sealbench cannot check`)] };
  const [token] = attributeValues(info.unsignedAttributes, CMS.timestampToken);
  return {
    findings,
    found: {
      signer,
      certificates,
      algorithm,
      claimedTime,
      timestamp: token && { token, data: info.value },
      asText: () => outlineOf(der),
    },
    evidence: evidenceInCms(cms, info),
  };
}

/** Its own signature and its authority are judged later, like those of any timestamp. */
function timestampSeal({ signed }: PdfSignature, token: Buffer, subject: string): Seal {
  const imprint = childrenOf(parseAsn1(readSignedData(token).content))[2];
  const [algorithm, stated] = childrenOf(imprint);
  const name = hashByOid(readAlgorithm(algorithm).oid);
  if (!name) return { findings: [unchecked(`${subject} uses a hash that Sealbench cannot check`)] };
  if (!signed) return { findings: [] };
  const digest = createHash(name).update(signed.parts[0]).update(signed.parts[1]).digest();
  return digest.equals(octetsOf(stated))
    ? { findings: [], stamp: { token, data: { digest } } }
    : {
        findings: [flaw('content-changed', `${subject} does not match the content: one of them was changed`)],
      };
}

// RFC 6960 section 3.2.
import { hashByOid } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { ALL_REASONS } from '../../x509/distribution-point.ts';
import { EXTENSION } from '../../x509/extensions.ts';
import { PURPOSE } from '../../x509/purposes.ts';
import type { Link } from '../path/validate.ts';
import type { OcspResponse, SingleResponse } from './ocsp-response.ts';
import { OCSP_LIFE } from './revocation.ts';
import {
  isSignedBy,
  issuerHashes,
  isWeaklySigned,
  type StatusQuery,
  revocationIn,
  speaksFor,
  type Statement,
} from './statement.ts';

export type ResponderStatus = 'good' | 'revoked' | 'unknown';

/** What a response says of the certificate, if it is authentic. */
export async function ocspStatements(
  query: StatusQuery,
  response: OcspResponse,
  statusOf: (responder: Certificate) => Promise<ResponderStatus>,
): Promise<Statement[]> {
  const singles = response.singles.filter((single) => isAbout(single, query));
  if (singles.length === 0) return [];

  const responder = responderOf(response, query);
  const isDelegated = responder !== undefined && responder !== query.issuer;
  const needsCheck = isDelegated && !responder.certificate.extensions.bytes(EXTENSION.ocspNoCheck);
  const responderStatus = needsCheck ? await statusOf(responder.certificate) : 'good';
  if (!responder || responderStatus === 'revoked') {
    query.obstacles.add('an OCSP answer is not signed by the issuer or by a responder in good standing');
    return [];
  }
  const hasLapsed =
    responderStatus === 'unknown' || (isDelegated && query.validation.at > responder.certificate.notAfter);
  if (hasLapsed)
    query.obstacles.add('the responder that signed an OCSP answer has expired, or could not be checked');
  return singles.flatMap(({ status, thisUpdate, nextUpdate }) => {
    if (status === 'unknown') {
      query.obstacles.add('the OCSP responder does not know the certificate');
      return [];
    }
    const statement: Statement = {
      thisUpdate,
      number: 0n,
      isFresh: speaksFor(query, thisUpdate, nextUpdate, OCSP_LIFE),
      reasons: ALL_REASONS,
      revocation: status === 'good' ? undefined : status,
      lacksDelta: false,
      isWeak: isWeaklySigned(response.signed, responder, query),
      evidence: { ocspResponses: [response.der], certificates: [responder.certificate.der] },
    };
    return hasLapsed ? (revocationIn(statement) ?? []) : statement;
  });
}

function isAbout(
  { hashOid, issuerNameHash, issuerKeyHash, serial }: SingleResponse,
  query: StatusQuery,
): boolean {
  const hash = hashByOid(hashOid);
  if (!hash || !serial.equals(query.certificate.serialBytes)) return false;
  const [nameHash, keyHash] = issuerHashes(query, hash);
  return nameHash.equals(issuerNameHash) && keyHash.equals(issuerKeyHash);
}

/** The issuer itself, or one to whom that very key has delegated (RFC 6960 section 4.2.2.2). */
function responderOf(
  { signed, certificates, producedAt }: OcspResponse,
  query: StatusQuery,
): Link | undefined {
  if (isSignedBy(signed, query.issuer.key)) return query.issuer;
  const didSign = (delegate: Certificate): boolean =>
    delegate.isInDate(producedAt) && isSignedBy(signed, delegate.key);
  const isCurrent = ({ notAfter }: Certificate): boolean => query.validation.at <= notAfter;
  const carried = certificates.filter((each) => isDelegate(each, query) && didSign(each));
  // An expired responder may have been renewed on the same key.
  const signers = carried.some(isCurrent) ? carried : [...carried, ...delegatesInPool(query).filter(didSign)];
  const certificate = signers.find(isCurrent) ?? signers[0];
  return certificate && { certificate, key: certificate.key };
}

const pooledDelegates = new WeakMap<StatusQuery, Certificate[]>();

/** The pool is searched once, however many answers there are. */
function delegatesInPool(query: StatusQuery): Certificate[] {
  const delegates =
    pooledDelegates.get(query) ?? query.validation.pool.all().filter((held) => isDelegate(held, query));
  pooledDelegates.set(query, delegates);
  return delegates;
}

function isDelegate(responder: Certificate, { issuer }: StatusQuery): boolean {
  return (
    responder.issuerKey === issuer.certificate.subjectKey &&
    (responder.purposes?.includes(PURPOSE.ocspSigning) ?? false) &&
    responder.maySign &&
    responder.extensions.unknownCritical(Object.values(EXTENSION)) === undefined &&
    isSignedBy(responder.signed, issuer.key)
  );
}

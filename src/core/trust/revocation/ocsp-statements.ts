// RFC 6960 section 3.2.
import { hashByOid } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { ALL_REASONS } from '../../x509/distribution-point.ts';
import { EXTENSION } from '../../x509/extensions.ts';
import { PURPOSE } from '../../x509/purposes.ts';
import type { Link } from '../path/validate.ts';
import type { OcspResponse, SingleResponse } from './ocsp-response.ts';
import {
  isSignedBy,
  issuerHashes,
  isWeaklySigned,
  type StatusQuery,
  speaksFor,
  type Statement,
} from './statement.ts';

/** For an answer that names no next update, which means that a newer one can be had at any time. */
const DEFAULT_LIFE = 10 * 60 * 1000;

/** What a response says of the certificate, if it is authentic. */
export async function ocspStatements(
  query: StatusQuery,
  response: OcspResponse,
  isUnrevoked: (responder: Certificate) => Promise<boolean>,
): Promise<Statement[]> {
  const singles = response.singles.filter((single) => isAbout(single, query));
  if (singles.length === 0) return [];

  const responder = responderOf(response, query);
  const needsCheck =
    responder !== query.issuer && !responder?.certificate.extensions.bytes(EXTENSION.ocspNoCheck);
  if (!responder || (needsCheck && !(await isUnrevoked(responder.certificate)))) {
    query.obstacles.add('an OCSP answer is not signed by the issuer or by a responder in good standing');
    return [];
  }
  return singles.flatMap(({ status, thisUpdate, nextUpdate }) => {
    if (status === 'unknown') {
      query.obstacles.add('the OCSP responder does not know the certificate');
      return [];
    }
    return {
      thisUpdate,
      number: 0n,
      isFresh: speaksFor(query, thisUpdate, nextUpdate, DEFAULT_LIFE),
      reasons: ALL_REASONS,
      revocation: status === 'good' ? undefined : status,
      lacksDelta: false,
      isWeak: isWeaklySigned(response.signed, responder, query),
      evidence: { ocspResponses: [response.der], certificates: [responder.certificate.der] },
    };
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
  const certificate =
    certificates.find((carried) => isDelegate(carried, query) && didSign(carried)) ??
    delegatesInPool(query).find(didSign);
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

function isDelegate(responder: Certificate, { issuer, validation }: StatusQuery): boolean {
  return (
    responder.issuerKey === issuer.certificate.subjectKey &&
    (responder.purposes?.includes(PURPOSE.ocspSigning) ?? false) &&
    responder.maySign &&
    responder.extensions.unknownCritical(Object.values(EXTENSION)) === undefined &&
    validation.at <= responder.notAfter &&
    isSignedBy(responder.signed, issuer.key)
  );
}

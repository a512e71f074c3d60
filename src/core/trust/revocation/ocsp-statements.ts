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
  type Question,
  speaksFor,
  type Statement,
} from './statement.ts';

/** For an answer that names no next update, which means that a newer one can be had at any time. */
const DEFAULT_LIFE = 10 * 60 * 1000;

/** What a response says of the certificate, if it is authentic. */
export async function ocspStatements(
  question: Question,
  response: OcspResponse,
  isUnrevoked: (responder: Certificate) => Promise<boolean>,
): Promise<Statement[]> {
  const singles = response.singles.filter((single) => isAbout(single, question));
  if (singles.length === 0) return [];

  const responder = responderOf(response, question);
  const needsCheck =
    responder !== question.issuer && !responder?.certificate.extensions.bytes(EXTENSION.ocspNoCheck);
  if (!responder || (needsCheck && !(await isUnrevoked(responder.certificate)))) {
    question.obstacles.add('an OCSP answer is not signed by the issuer or by a responder in good standing');
    return [];
  }
  return singles.flatMap(({ status, thisUpdate, nextUpdate }) => {
    if (status === 'unknown') {
      question.obstacles.add('the OCSP responder does not know the certificate');
      return [];
    }
    return {
      thisUpdate,
      number: 0n,
      isFresh: speaksFor(question, thisUpdate, nextUpdate, DEFAULT_LIFE),
      reasons: ALL_REASONS,
      revocation: status === 'good' ? undefined : status,
      lacksDelta: false,
      isWeak: isWeaklySigned(response.signed, responder, question),
      evidence: { ocspResponses: [response.der], certificates: [responder.certificate.der] },
    };
  });
}

function isAbout(
  { hashOid, issuerNameHash, issuerKeyHash, serial }: SingleResponse,
  question: Question,
): boolean {
  const hash = hashByOid(hashOid);
  if (!hash || !serial.equals(question.certificate.serialBytes)) return false;
  const [nameHash, keyHash] = issuerHashes(question, hash);
  return nameHash.equals(issuerNameHash) && keyHash.equals(issuerKeyHash);
}

/** The issuer itself, or one to whom that very key has delegated (RFC 6960 section 4.2.2.2). */
function responderOf(
  { signed, certificates, producedAt }: OcspResponse,
  question: Question,
): Link | undefined {
  if (isSignedBy(signed, question.issuer.key)) return question.issuer;
  const didSign = (delegate: Certificate): boolean =>
    delegate.isInDate(producedAt) && isSignedBy(signed, delegate.key);
  const certificate =
    certificates.find((carried) => isDelegate(carried, question) && didSign(carried)) ??
    delegatesInPool(question).find(didSign);
  return certificate && { certificate, key: certificate.key };
}

const pooledDelegates = new WeakMap<Question, Certificate[]>();

/** The pool is searched once, however many answers there are. */
function delegatesInPool(question: Question): Certificate[] {
  const delegates =
    pooledDelegates.get(question) ??
    question.validation.pool.all().filter((held) => isDelegate(held, question));
  pooledDelegates.set(question, delegates);
  return delegates;
}

function isDelegate(responder: Certificate, { issuer, validation }: Question): boolean {
  return (
    responder.issuerKey === issuer.certificate.subjectKey &&
    (responder.purposes?.includes(PURPOSE.ocspSigning) ?? false) &&
    responder.maySign &&
    responder.extensions.unknownCritical(Object.values(EXTENSION)) === undefined &&
    validation.at <= responder.notAfter &&
    isSignedBy(responder.signed, issuer.key)
  );
}

// RFC 5280 section 6.3.
import { directoryName } from '../../x509/general-name.ts';
import { pathFields } from '../../x509/path-fields.ts';
import { checkSigned } from '../../x509/signature.ts';
import { stepsToTry } from '../path/build.ts';
import { extendsBase, reasonsCovered } from './crl-scope.ts';
import type { Crl } from './crl.ts';
import { CRL_LIFE, ON_HOLD, type Revocation } from './revocation.ts';
import {
  isSignedBy,
  isWeaklySigned,
  type StatusQuery,
  type StatusSigner,
  revocationIn,
  speaksFor,
  type Statement,
} from './statement.ts';

const REMOVE_FROM_CRL = 8;
/** Candidate signers tried for one list. Each costs a pass over it, and a stranger's come after the user's own. */
const MAX_SIGNERS = 16;

/** A complete CRL that is authentic and speaks for the certificate. */
export interface BaseList {
  crl: Crl;
  /** Undefined where its signer has lapsed, and it does not revoke the certificate. */
  statement: Statement | undefined;
  /** What it says together with a delta, if that is authentic and fits it. */
  withDelta(delta: Crl): Statement | undefined;
}

export async function acceptBase(query: StatusQuery, crl: Crl): Promise<BaseList | undefined> {
  const { certificate } = query;
  const reasons = crl.baseNumber === undefined ? reasonsCovered(crl, certificate) : 0;
  const found = reasons === 0 ? undefined : await signerOf(crl, query);
  if (!found) return undefined;
  const { link: signer, isCurrent } = found;
  const counts = (statement: Statement): Statement | undefined =>
    isCurrent ? statement : revocationIn(statement);
  if (!isCurrent)
    query.obstacles.add('the signer of a revocation list is out of date, or could not be checked');

  const statementOf = (newest: Crl, revocation: Revocation | undefined): Statement => ({
    thisUpdate: newest.thisUpdate,
    number: newest.number ?? 0n,
    isFresh: speaksFor(query, newest.thisUpdate, newest.nextUpdate, CRL_LIFE),
    reasons,
    revocation: revocation?.reason === REMOVE_FROM_CRL ? undefined : revocation,
    lacksDelta:
      newest === crl && crl.deltaPoints.length + (pathFields(certificate)?.deltaPoints.length ?? 0) > 0,
    isWeak: [crl, newest].some(({ signed }) => isWeaklySigned(signed, signer, query)),
    evidence: { crls: [crl.der, newest.der] },
  });
  const listed = listingIn(crl, query);
  return {
    crl,
    statement: counts(statementOf(crl, listed)),
    withDelta(delta) {
      if (!extendsBase(delta, crl) || !delta.isUnderstood || !isSignedBy(delta.signed, signer.key))
        return undefined;
      // A delta also removes certificates that have expired, which must not undo their revocation.
      const isFinal = listed && listed.reason !== ON_HOLD;
      return counts(statementOf(delta, isFinal ? listed : (listingIn(delta, query) ?? listed)));
    },
  };
}

function listingIn(crl: Crl, { certificate }: StatusQuery): Revocation | undefined {
  try {
    return crl.entries.find(certificate.serialBytes, directoryName(certificate.issuer), crl.issuer);
  } catch {
    // The serial number is there, whatever is wrong with the rest of its entry.
    return { date: crl.thisUpdate, reason: 0, invalidSince: certificate.notBefore };
  }
}

/** Whoever signed the list, if they had the right to. */
async function signerOf(crl: Crl, query: StatusQuery): Promise<StatusSigner | undefined> {
  const { certificate, issuer, validation, obstacles } = query;
  if (!crl.isUnderstood) {
    obstacles.add('a revocation list has a critical extension that is not known');
    return undefined;
  }
  const isDirect = crl.issuer.text === certificate.issuerKey;
  if (isDirect && isSignedBy(crl.signed, issuer.key)) {
    if (issuer.isKeyOnly ?? issuer.certificate.allows('cRLSign')) return { link: issuer, isCurrent: true };
    obstacles.add('the key that signed the revocation list may not sign such lists');
    return undefined;
  }
  let stepsLeft = MAX_SIGNERS;
  let lapsed: StatusSigner | undefined;
  for (const candidate of validation.pool.named(crl.issuer.text)) {
    if (!candidate.allows('cRLSign')) continue;
    if ((stepsLeft -= stepsToTry(candidate)) < 0) break;
    if (checkSigned(crl.signed, candidate.key) === 'bad') continue;
    // A signer's own list may speak for it only where its issuer said so, by naming it in a distribution point.
    const itself = isDirect ? undefined : { link: { certificate, key: certificate.key }, isCurrent: true };
    const signer =
      candidate.sha256 === certificate.sha256 ? itself : await query.validateCrlSigner(candidate);
    if (!signer || !isSignedBy(crl.signed, signer.link.key)) continue;
    if (signer.isCurrent) return signer;
    if (candidate.isInDate(crl.thisUpdate)) lapsed = signer;
  }
  if (!lapsed) obstacles.add('the signature on a revocation list is wrong, or its signer is not trusted');
  return lapsed;
}

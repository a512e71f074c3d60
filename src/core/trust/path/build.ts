import type { Certificate } from '../../x509/certificate.ts';
import { pathFields } from '../../x509/path-fields.ts';
import { DSA } from '../../x509/public-key.ts';
import { checkSigned } from '../../x509/signature.ts';
import { type Anchor, anchorOf, haveSameNameAndKey, pinOf } from './anchor.ts';
import type { PathContext } from './context.ts';

const MAX_PATH_LENGTH = 12;
const MAX_PATHS = 16;
/** DSA is verified in JavaScript, which is that much slower. */
const DSA_STEPS = 10;

/** From the certificate in question up to its root. */
export type Path = readonly [Certificate, ...Certificate[]];

export interface AnchoredPath {
  path: Path;
  /** What its last certificate stands for. */
  anchor: Anchor;
}

export interface Built {
  /** Paths that end in an anchor, the most promising first. */
  anchored: AnchoredPath[];
  /** Paths that could not be continued, the longest first. */
  deadEnds: Path[];
}

export function topOf(path: Path): Certificate {
  return path.at(-1) ?? path[0];
}

/** A depth-first search, bounded by `context.stepsLeft`. */
export function buildPaths(target: Certificate, context: PathContext): Built {
  const anchored: AnchoredPath[] = [];
  const deadEnds: Path[] = [];

  /** Whether the same path is known with another certificate for its root. */
  const isFound = (path: Path): boolean =>
    anchored.some(
      ({ path: other }) =>
        other.length === path.length &&
        haveSameNameAndKey(topOf(other), topOf(path)) &&
        other.slice(0, -1).every(({ sha256 }, index) => sha256 === path[index]?.sha256),
    );

  function extend(path: Path): void {
    const top = topOf(path);
    const anchor = anchorOf(top, context);
    // A certificate does not become sound by naming a root's key: it only lends that key to those below it.
    if (anchor && !(anchor.isKeyOnly && (path.length === 1 || isFound(path)))) {
      anchored.push({ path, anchor });
      // An intermediate that the user trusts may still lead to a root that has revoked it.
      if (top.isSelfIssued) return;
    }
    const issuers = path.length < MAX_PATH_LENGTH ? issuersOf(path, context) : [];
    if (issuers.length === 0) deadEnds.push(path);
    for (const issuer of issuers) if (anchored.length < MAX_PATHS) extend([...path, issuer]);
  }
  extend([target]);

  // Pinned roots, then other roots, each by the shortest way; then other anchors, the highest first.
  const rank = ({ path, anchor }: AnchoredPath): number => {
    if (anchor.pin) return path.length;
    return topOf(path).isSelfIssued ? MAX_PATH_LENGTH + path.length : 3 * MAX_PATH_LENGTH - path.length + 1;
  };
  return {
    anchored: anchored.sort((a, b) => rank(a) - rank(b)),
    deadEnds: deadEnds.sort((a, b) => b.length - a.length),
  };
}

function issuersOf(path: Path, context: PathContext): Certificate[] {
  if (context.stepsLeft < 0) return [];
  const top = topOf(path);
  // A name and key met before close a loop. A trusted certificate may still stand for another issue of itself.
  const closesLoop = (candidate: Certificate): boolean =>
    path.some((earlier) => haveSameNameAndKey(earlier, candidate)) &&
    (!context.anchors.has(candidate.sha256) || path.some(({ sha256 }) => sha256 === candidate.sha256));
  const merit = (candidate: Certificate): number =>
    (context.anchors.has(candidate.sha256) ? 4 : 0) +
    (pinOf(candidate, context.pins) && candidate.isSelfIssued ? 2 : 0) +
    (candidate.isInDate(context.at) ? 1 : 0);

  const named = context.pool.named(top.issuerKey).sort((a, b) => merit(b) - merit(a));
  const tried = named.filter((candidate) => (context.stepsLeft -= stepsToTry(candidate)) >= 0);
  const signers = tried.filter((candidate) => checkSigned(top.signed, candidate.key) !== 'bad');
  // With no true signer, one that the certificate claims is followed, so that a forgery is called one.
  const isForged = signers.length === 0 && !isSelfSigned(top);
  return (isForged ? tried.filter((candidate) => keyIdentifiersAgree(candidate, top)) : signers).filter(
    (candidate) => !closesLoop(candidate),
  );
}

/** What it costs to check a signature with this certificate's key. */
export function stepsToTry({ key }: Certificate): number {
  return key.oid === DSA ? DSA_STEPS : 1;
}

export function isSelfSigned(certificate: Certificate): boolean {
  return certificate.isSelfIssued && checkSigned(certificate.signed, certificate.key) !== 'bad';
}

/** Whether a certificate's authority key identifier, if it has one, is this issuer's. */
export function keyIdentifiersAgree(issuer: Certificate, by: Certificate): boolean {
  const [claimed, actual] = [pathFields(by)?.authorityKeyId, pathFields(issuer)?.subjectKeyId];
  return !claimed || !actual || claimed.equals(actual);
}

/** Whether each certificate's signature may be its issuer's. */
export function isLinked(path: Path): boolean {
  return path
    .slice(1)
    .every((issuer, index) => checkSigned((path[index] ?? issuer).signed, issuer.key) !== 'bad');
}

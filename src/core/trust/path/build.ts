import type { Certificate } from '../../x509/certificate.ts';
import { pathFields } from '../../x509/path-fields.ts';
import { DSA } from '../../x509/public-key.ts';
import { checkSigned } from '../../x509/signature.ts';
import { pinOf, type PathContext } from './context.ts';

const MAX_PATH_LENGTH = 12;
const MAX_PATHS = 16;
/** DSA is verified in JavaScript, which is that much slower. */
const DSA_STEPS = 10;

/** From the certificate in question up to its root. */
export type Path = readonly [Certificate, ...Certificate[]];

export interface Built {
  /** Paths that end in an anchor, the most promising first. */
  anchored: Path[];
  /** Paths that could not be continued, the longest first. */
  deadEnds: Path[];
}

export function topOf(path: Path): Certificate {
  return path.at(-1) ?? path[0];
}

/** A depth-first search, bounded by `context.stepsLeft`. */
export function buildPaths(target: Certificate, context: PathContext): Built {
  const anchored: Path[] = [];
  const deadEnds: Path[] = [];

  function extend(path: Path): void {
    const top = topOf(path);
    if (context.anchors.has(top.sha256)) {
      anchored.push(path);
      // An intermediate that the user trusts may still lead to a root that has revoked it.
      if (top.isSelfIssued) return;
    }
    const issuers = path.length < MAX_PATH_LENGTH ? issuersOf(path, context) : [];
    if (issuers.length === 0) deadEnds.push(path);
    for (const issuer of issuers) if (anchored.length < MAX_PATHS) extend([...path, issuer]);
  }
  extend([target]);

  // Pinned roots, then other roots, each by the shortest way; then other anchors, the highest first.
  const rank = (path: Path): number => {
    if (!topOf(path).isSelfIssued) return 3 * MAX_PATH_LENGTH - path.length + 1;
    return (pinOf(topOf(path), context) ? 0 : MAX_PATH_LENGTH) + path.length;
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
    path.some(
      (earlier) => earlier.subjectKey === candidate.subjectKey && earlier.key.info.equals(candidate.key.info),
    ) &&
    (!context.anchors.has(candidate.sha256) || path.some(({ sha256 }) => sha256 === candidate.sha256));
  const merit = (candidate: Certificate): number =>
    (context.anchors.has(candidate.sha256) ? 2 : 0) + (candidate.isInDate(context.at) ? 1 : 0);

  const named = context.pool.named(top.issuerKey).sort((a, b) => merit(b) - merit(a));
  const tried = named.filter((candidate) => (context.stepsLeft -= stepsToTry(candidate)) >= 0);
  const signers = tried.filter((candidate) => checkSigned(top.signed, candidate.key) !== 'bad');
  // With no true signer, one that the certificate claims is followed, so that a forgery is called one.
  const isForged = signers.length === 0 && !isSelfSigned(top);
  return (isForged ? tried.filter((candidate) => mayBeClaimed(candidate, top)) : signers).filter(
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

function mayBeClaimed(issuer: Certificate, by: Certificate): boolean {
  const [claimed, actual] = [pathFields(by)?.authorityKeyId, pathFields(issuer)?.subjectKeyId];
  return !claimed || !actual || claimed.equals(actual);
}

/** Whether each certificate's signature may be its issuer's. */
export function isLinked(path: Path): boolean {
  return path
    .slice(1)
    .every((issuer, index) => checkSigned((path[index] ?? issuer).signed, issuer.key) !== 'bad');
}

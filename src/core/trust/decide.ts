import { type Finding, finding, verdictOf } from '../report/findings.ts';
import type { Certificate } from '../x509/certificate.ts';
import type { StatusQuery, StatusSigner } from './revocation/statement.ts';
import { revocationFindings } from './revocation/findings.ts';
import { revocationStatus } from './revocation/status.ts';
import type { Validation } from './revocation/context.ts';
import { haveSameNameAndKey } from './path/anchor.ts';
import type { Program } from './store/pinned-roots.ts';
import { type AnchoredPath, buildPaths, isLinked, type Path, topOf } from './path/build.ts';
import { dateFindings } from './path/certificate-rules.ts';
import { deadEndFinding } from './path/dead-end.ts';
import { searchPaths } from './path/fetch-issuers.ts';
import { type Link, type PathOptions, type Validated, validatePath } from './path/validate.ts';

/** How many separate CRL signers may wait on one another. */
const MAX_CRL_SIGNER_DEPTH = 3;

export interface Decision {
  findings: Finding[];
  /** The path that was chosen, or as much of one as is known. */
  path: Path;
  policies: string[];
  /** That of the pinned root in which the chosen path ends. */
  program: Program | undefined;
  /** That of a pinned root in which any path ends. */
  issuedUnder: Program | undefined;
}

type Judged = Validated & AnchoredPath;

/** Finds the best path for a certificate, and says all that is wrong with it. */
export async function decide(
  target: Certificate,
  validation: Validation,
  options: PathOptions,
): Promise<Decision> {
  const { anchored, deadEnds, obstacles } = await searchPaths(target, validation);
  const best = await bestOf(anchored, validation, options, []);
  const path = best?.path ?? deadEnds[0] ?? [target];
  const findings = best?.findings ?? [
    deadEndFinding(path, obstacles, validation),
    ...dateFindings(target, validation.at),
  ];
  if (validation.stepsLeft < 0) {
    findings.push(
      finding(
        'path-too-complex',
        'There are too many possible chains to try them all. Ask the sender for a file with only their own chain.',
      ),
    );
  }
  if (best?.isSound && path.length > 1 && !validation.checksRevocation) {
    findings.push(
      finding(
        'revocation-skipped',
        'Revocation was not checked, as you asked. A revoked certificate would not show.',
      ),
    );
  }
  const pinned = anchored.find((each) => each.anchor.pin && isLinked(each.path));
  for (const { der } of path) validation.used.certificates.add(der);
  for (const each of [best, pinned]) if (each) noteUsed(each, validation);
  return {
    findings,
    path,
    policies: best?.policies ?? [],
    program: best?.anchor.pin?.program,
    issuedUnder: pinned?.anchor.pin?.program,
  };
}

function noteUsed({ path, anchor }: AnchoredPath, { used }: Validation): void {
  for (const { der } of [...path, ...(anchor.renewal ? [anchor.renewal] : [])]) used.certificates.add(der);
}

/** The first valid path, or else the least faulty. `waiting` holds the CRL signers whose own paths are being judged. */
async function bestOf(
  paths: readonly AnchoredPath[],
  validation: Validation,
  options: PathOptions,
  waiting: readonly Certificate[],
): Promise<Judged | undefined> {
  // A certificate that one path shows to be revoked is revoked on the others too.
  const revoked = new Map<string, Finding[]>();
  const judged: Judged[] = [];
  const knownRevoked = (path: Path): Finding[] => path.flatMap(({ sha256 }) => revoked.get(sha256) ?? []);

  for (const { path, anchor } of paths) {
    // Trusting a certificate below a trusted root does not excuse it from that root's revocation data.
    const top = topOf(path);
    if (
      !top.isSelfIssued &&
      !anchor.pin &&
      judged.some(
        (longer) => longer.isSound && longer.path.slice(0, -1).some(({ sha256 }) => sha256 === top.sha256),
      )
    )
      continue;
    const validated = validatePath({ path, anchor }, validation.at, options);
    judged.push({ ...validated, path, anchor });
    if (validated.links.length < path.length || !validation.checksRevocation) {
      if (verdictOf(validated.findings) === 'valid') break;
      continue;
    }
    // Only a sound path to an anchor may send us to the addresses in it. A revocation at hand counts on any.
    const sources = validated.isSound ? validation : { ...validation, remote: validation.remote.offline() };
    for (const query of queriesOf(validated.links, sources, waiting)) {
      if (knownRevoked(path).length > 0) break;
      const answer = await revocationStatus(query);
      const findings = revocationFindings(answer, query);
      if (answer.status === 'revoked') revoked.set(query.certificate.sha256, findings);
      else if (validated.isSound) validated.findings.push(...findings);
    }
    if (verdictOf([...validated.findings, ...knownRevoked(path)]) === 'valid') break;
  }
  const complete = judged.map((each) => ({
    ...each,
    findings: [...knownRevoked(each.path), ...each.findings],
  }));
  return complete.sort((a, b) => badness(a) - badness(b))[0];
}

function badness({ findings, isSound }: Judged): number {
  return ['valid', 'indeterminate', 'invalid'].indexOf(verdictOf(findings)) * 2 + (isSound ? 0 : 1);
}

function queriesOf(
  [anchor, ...below]: readonly Link[],
  validation: Validation,
  waiting: readonly Certificate[],
): StatusQuery[] {
  if (!anchor) return [];

  const root = anchor.certificate;

  async function validateCrlSigner(signer: Certificate): Promise<StatusSigner | undefined> {
    if (waiting.length >= MAX_CRL_SIGNER_DEPTH || waiting.some(({ sha256 }) => sha256 === signer.sha256))
      return undefined;
    const paths = buildPaths(signer, validation).anchored.filter(({ path }) =>
      haveSameNameAndKey(topOf(path), root),
    );
    const best = await bestOf(paths, validation, {}, [...waiting, signer]);
    const link = best?.isSound ? best.links.at(-1) : undefined;
    if (!best || !link) return undefined;
    const verdict = verdictOf(best.findings);
    // A signer that was revoked after the time of validation may have signed its list since.
    if (verdict === 'invalid' || best.findings.some(({ code }) => code === 'revoked-later')) return undefined;
    noteUsed(best, validation);
    return { link, isCurrent: verdict === 'valid' };
  }

  const queries = below.map(({ certificate }, index) => ({
    certificate,
    issuer: below[index - 1] ?? anchor,
    validation,
    validateCrlSigner,
    obstacles: new Set<string>(),
  }));
  // A root's other certificates for itself are the anchor too, and no list speaks of them.
  return queries.filter(
    ({ certificate }) => !(certificate.isSelfIssued && haveSameNameAndKey(certificate, root)),
  );
}

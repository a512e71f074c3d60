import { type Finding, finding, verdictOf } from '../report/findings.ts';
import type { Certificate } from '../x509/certificate.ts';
import type { StatusQuery } from './revocation/statement.ts';
import { revocationFindings } from './revocation/findings.ts';
import { revocationStatus } from './revocation/status.ts';
import type { Validation } from './revocation/context.ts';
import { pinOf } from './path/context.ts';
import type { Program } from './store/pinned-roots.ts';
import { buildPaths, isLinked, type Path, topOf } from './path/build.ts';
import { dateFindings } from './path/certificate-rules.ts';
import { deadEndFinding } from './path/dead-end.ts';
import { searchPaths } from './path/fetch-issuers.ts';
import type { PolicyOptions } from './path/policies.ts';
import { type Link, type Validated, validatePath } from './path/validate.ts';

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

interface Judged extends Validated {
  path: Path;
}

/** Finds the best path for a certificate, and says all that is wrong with it. */
export async function decide(
  target: Certificate,
  validation: Validation,
  options: PolicyOptions,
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
  const pinned = anchored.find((each) => pinOf(topOf(each), validation) && isLinked(each));
  const issuedUnder = pinOf(pinned && topOf(pinned), validation)?.program;
  for (const { der } of [...path, ...(pinned ?? [])]) validation.used.certificates.add(der);
  return {
    findings,
    path,
    policies: best?.policies ?? [],
    program: best && pinOf(topOf(path), validation)?.program,
    issuedUnder,
  };
}

/** The first valid path, or else the least faulty. `waiting` holds the CRL signers whose own paths are being judged. */
async function bestOf(
  paths: readonly Path[],
  validation: Validation,
  options: PolicyOptions,
  waiting: readonly Certificate[],
): Promise<Judged | undefined> {
  // A certificate that one path shows to be revoked is revoked on the others too.
  const revoked = new Map<string, Finding[]>();
  const judged: Judged[] = [];
  const knownRevoked = (path: Path): Finding[] => path.flatMap(({ sha256 }) => revoked.get(sha256) ?? []);

  for (const path of paths) {
    // Trusting a certificate below a trusted root does not excuse it from that root's revocation data.
    const top = topOf(path);
    if (
      !top.isSelfIssued &&
      judged.some(
        (longer) => longer.isSound && longer.path.slice(0, -1).some(({ sha256 }) => sha256 === top.sha256),
      )
    )
      continue;
    const validated = validatePath(path, validation.at, options);
    judged.push({ ...validated, path });
    // Only a sound path to an anchor may send us to the addresses in it.
    if (!validated.isSound || !validation.checksRevocation) {
      if (verdictOf(validated.findings) === 'valid') break;
      continue;
    }
    for (const query of queriesOf(validated.links, validation, waiting)) {
      if (knownRevoked(path).length > 0) break;
      const answer = await revocationStatus(query);
      const findings = revocationFindings(answer, query);
      if (answer.status === 'revoked') revoked.set(query.certificate.sha256, findings);
      else validated.findings.push(...findings);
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

  async function validateCrlSigner(signer: Certificate): Promise<Link | undefined> {
    if (waiting.length >= MAX_CRL_SIGNER_DEPTH || waiting.some(({ sha256 }) => sha256 === signer.sha256))
      return undefined;
    const paths = buildPaths(signer, validation).anchored.filter(
      (path) => topOf(path).sha256 === anchor?.certificate.sha256,
    );
    const best = await bestOf(paths, validation, {}, [...waiting, signer]);
    // A signer that was revoked after the time of validation may have signed its list since.
    if (
      !best ||
      verdictOf(best.findings) !== 'valid' ||
      best.findings.some(({ code }) => code === 'revoked-later')
    )
      return undefined;
    for (const { der } of best.path) validation.used.certificates.add(der);
    return best.links.at(-1);
  }

  return below.map(({ certificate }, index) => ({
    certificate,
    issuer: below[index - 1] ?? anchor,
    validation,
    validateCrlSigner,
    obstacles: new Set(),
  }));
}

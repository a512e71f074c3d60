import { type Finding, finding, verdictOf, worstFirst } from '../report/findings.ts';
import type { SignerRules } from '../report/signer-rules.ts';
import { homeFolder } from '../base/home.ts';
import { claimsPractice, isOwnPractice } from './store/practice-identity.ts';
import type { Certificate } from '../x509/certificate.ts';
import { type ApprovalLevel, approvalLevelOf, NOT_APPROVED } from './approval.ts';
import type { Assessment } from './assessment.ts';
import { loadMaterial, type Material, type Offered, type TrustEnvironment, withOffered } from './material.ts';
import { accumulating, type TrustOptions } from './options.ts';
import { dateFindings } from './path/certificate-rules.ts';
import { decide, type Decision } from './decide.ts';
import type { PolicyOptions } from './path/policies.ts';
import type { PathOptions } from './path/validate.ts';
import { PROGRAM_NAMES } from './store/pinned-roots.ts';
import { Pool } from './path/pool.ts';
import { notApprovedFinding, signerFindings } from './signer-rules.ts';
import type { Validation } from './revocation/context.ts';

/** Candidate issuers tried for one certificate. A real DoD path takes under ten. */
const MAX_STEPS = 300;

type EarlierValidation = Pick<Material, 'at' | 'isTimeGiven'> & Pick<TrustOptions, 'require'>;

/** Judges certificates. One instance serves a whole batch, and judges each signer once. */
export class Trust {
  readonly #options: TrustOptions;
  readonly #material: Material;
  readonly #signers: Map<string, Promise<Assessment>>;

  private constructor(
    options: TrustOptions,
    material: Material,
    signers = new Map<string, Promise<Assessment>>(),
  ) {
    this.#signers = signers;
    this.#options = options;
    this.#material = material;
  }

  static async load(options: TrustOptions, environment: TrustEnvironment = {}): Promise<Trust> {
    return new Trust(options, await loadMaterial(options, environment));
  }

  get at(): Date {
    return this.#material.at;
  }

  get clock(): Date {
    return this.#material.clock;
  }

  /** False where the time of validation stands for "now", and a trusted timestamp may take its place. */
  get isTimeGiven(): boolean {
    return this.#material.isTimeGiven;
  }

  /** The same, but `onEvidence` receives all that was relied on from here on, and not one certificate's share. */
  forOneFile(): Trust {
    const { onEvidence } = this.#options;
    if (!onEvidence) return this;
    const options = { ...this.#options, onEvidence: accumulating(this.at, onEvidence) };
    return new Trust(options, this.#material, this.#signers);
  }

  isAnchor(sha256: string): boolean {
    return this.#material.anchors.has(sha256);
  }

  /** The same anchors and sources, with material from a bundle or an earlier validation. */
  offering(offered: Offered): Trust {
    return new Trust(this.#options, withOffered(this.#material, offered));
  }

  /** The same material, judged at another time or for other approvals. */
  asOf(at: Date, require = this.#options.require): Trust {
    return new Trust({ ...this.#options, require }, { ...this.#material, at, isTimeGiven: true });
  }

  /** The same material, judged as an earlier validation was: its time may have been given, or the "now" of that day. */
  repeating({ at, isTimeGiven, require }: EarlierValidation): Trust {
    return new Trust({ ...this.#options, require }, { ...this.#material, at, isTimeGiven });
  }

  /** The same material, judged at the clock's time. */
  asOfNow(): Trust {
    const { at, clock } = this.#material;
    const signers = at.getTime() === clock.getTime() ? this.#signers : undefined;
    return new Trust(this.#options, { ...this.#material, at: clock, isTimeGiven: false }, signers);
  }

  /** For a task that follows at once: nothing is loaded again, but all is judged afresh, as of this moment. */
  renewed(signal: AbortSignal | undefined, { fetch }: TrustEnvironment = {}): Trust {
    const [clock, remote] = [new Date(), this.#material.remote.continued(fetch, signal)];
    return new Trust(
      { ...this.#options, signal },
      { ...this.#material, at: clock, clock, isTimeGiven: false, remote },
    );
  }

  /** RFC 5280 alone, for a certificate of any purpose. */
  async assessCertificate(
    target: Certificate,
    supplied: readonly Certificate[],
    policy: PolicyOptions = {},
  ): Promise<Assessment> {
    return this.#reported(
      await this.#assess(target, supplied, { ...policy, allowsForgeableLinks: false }, () => []),
    );
  }

  /** For a certificate that signs a file, by the rules of the file's format. */
  async assessSigner(
    signer: Certificate,
    supplied: readonly Certificate[],
    rules: SignerRules = {},
  ): Promise<Assessment> {
    const id = [signer, ...supplied].map(({ sha256 }) => sha256).join() + JSON.stringify(rules);
    const assessment =
      this.#signers.get(id) ??
      (claimsPractice(signer) ? this.#assessPractice(signer) : this.#assessPerson(signer, supplied, rules));
    this.#signers.set(id, assessment);
    return this.#reported(await assessment);
  }

  #reported(assessment: Assessment): Assessment {
    this.#options.onEvidence?.(assessment.evidence);
    return assessment;
  }

  async #assessPerson(
    signer: Certificate,
    supplied: readonly Certificate[],
    rules: SignerRules,
  ): Promise<Assessment> {
    const options = { allowsForgeableLinks: !rules.soundChain };
    const assessment = await this.#assess(signer, supplied, options, ({ issuedUnder }) =>
      signerFindings(signer, issuedUnder, rules),
    );
    const { findings, approval } = assessment;
    return approval === 'none' && isApprovalKnown(findings)
      ? { ...assessment, findings: [...findings, notApprovedFinding(rules)] }
      : assessment;
  }

  async #assess(
    target: Certificate,
    supplied: readonly Certificate[],
    options: PathOptions,
    moreFindings: (decision: Decision) => Finding[],
  ): Promise<Assessment> {
    const used = {
      certificates: new Set<Buffer>(),
      crls: new Set<Buffer>(),
      ocspResponses: new Set<Buffer>(),
    };
    const validation: Validation = {
      ...this.#material,
      pool: new Pool(this.#material.pool),
      stepsLeft: MAX_STEPS,
      used,
    };
    for (const { der, subjectKey } of supplied) validation.pool.add(der, subjectKey);

    const decision = await decide(target, validation, options);
    const findings = [...decision.findings, ...moreFindings(decision)];
    const level =
      verdictOf(findings) === 'invalid' || findings.some(({ code }) => code === 'purpose-unfit')
        ? NOT_APPROVED
        : approvalLevelOf(target, decision.program, decision.policies);
    if (isApprovalKnown(findings)) findings.push(...this.#unmetRequirement(level));
    return {
      ...level,
      findings: worstFirst(findings),
      practice: false,
      chain: decision.path.slice(1),
      policies: decision.policies,
      evidence: {
        at: this.at,
        gatheredAt: this.#material.clock,
        certificates: [...used.certificates],
        crls: [...used.crls],
        ocspResponses: [...used.ocspResponses],
      },
    };
  }

  async #assessPractice(signer: Certificate): Promise<Assessment> {
    const mark = (await isOwnPractice(signer, homeFolder(this.#options)))
      ? finding(
          'practice',
          'This is a practice signature. It counts on this computer only; do not submit it.',
        )
      : finding(
          'practice-elsewhere',
          'This is a practice signature from another computer. Ask the sender to sign with their card.',
        );
    return {
      ...NOT_APPROVED,
      findings: worstFirst([mark, ...dateFindings(signer, this.at), ...this.#unmetRequirement(NOT_APPROVED)]),
      practice: true,
      chain: [],
      policies: [],
      evidence: {
        at: this.at,
        gatheredAt: this.#material.clock,
        certificates: [signer.der],
        crls: [],
        ocspResponses: [],
      },
    };
  }

  #unmetRequirement({ approval, assurance }: ApprovalLevel): Finding[] {
    const { require: required = [] } = this.#options;
    if (required.length === 0 || required.some((program) => program === approval)) return [];
    const wanted = required.map((program) => PROGRAM_NAMES[program]).join(' or ');
    return [
      finding(
        'approval-required',
        `A person's ${wanted} certificate is required, and this one is ${assurance ?? 'not one'}. The file must be signed with one that is.`,
      ),
    ];
  }
}

/** With an issuer missing it is not known either way, and for an invalid certificate it is beside the point. */
function isApprovalKnown(findings: readonly Finding[]): boolean {
  return verdictOf(findings) !== 'invalid' && !findings.some(({ code }) => code === 'issuer-missing');
}

import { SealbenchError, toSealbenchError } from '../base/errors.ts';
import { type Finding, finding } from '../report/findings.ts';
import type { FormatChoices } from '../formats/choices.ts';
import type { Format, WriteOptions } from '../formats/format.ts';
import { formatNamed } from '../formats/index.ts';
import type { FormatName, Report } from '../report/report.ts';
import { BatchKey } from './batch-key.ts';
import { type OutputOptions, planSigning, type SignPlan } from './plan.ts';
import { pipeline, type SizedJob } from './pipeline.ts';
import { type JobOptions, type Key, signJob } from './sign-job.ts';
import { Preflight } from './preflight.ts';
import type { Signer } from '../signers/signer.ts';
import { unlessCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import type { TrustEnvironment } from '../trust/material.ts';
import { fetchOverHttp } from '../trust/network/requests.ts';
import { type Fitness, fitnessToSign } from '../trust/signer-rules.ts';
import { type Outcome, type VerifyOptions } from '../verify/verify.ts';
import { Certificate } from '../x509/certificate.ts';

/**
 * Where and how to sign, and how to judge the signer's certificate first.
 *
 * @example
 * const options: SignOptions = { out: 'signed/', onWarning: ({ message }) => console.warn(message) };
 */
export interface SignOptions extends OutputOptions, FormatChoices, VerifyOptions {
  /** Default: `dcarcsf`. */
  format?: FormatName;
  /** The URL of an RFC 3161 authority. A format that cannot carry a timestamp ignores it. */
  timestampAuthority?: string;
  /** Told of each doubt about the certificate or the timestamp, before the PIN is asked. */
  onWarning?: (warning: Finding) => void;
}

/** What is left to say once there is a plan. */
type BatchOptions = Omit<SignOptions, keyof OutputOptions | 'format'> &
  JobOptions & {
    /** Loaded already, by these same options. */
    trust?: Trust;
  };

/**
 * Signs one file, and gives the report on the signed file.
 *
 * @example
 * const { file } = await sign('report.xml', signer); // report.xml.dcarcsf
 */
export async function sign(file: string, signer: Signer, options: SignOptions = {}): Promise<Report> {
  for await (const { report, error } of signAll([file], signer, options)) {
    if (error) throw error;
    return report;
  }
  throw new Error('a batch of one gave no outcome');
}

/**
 * Signs each file on its own, with one outcome for each: first those that cannot be signed, then the rest
 * in order. Once the signer fails, the remaining files fail with its error and it is not called again.
 *
 * @example
 * for await (const { file, error } of signAll(['a.xml', 'b.xml'], signer)) console.log(file, error?.code);
 */
export function signAll(
  files: readonly string[],
  signer: Signer,
  options: SignOptions = {},
): AsyncGenerator<Outcome> {
  return signBatch(files, () => Promise.resolve(signer), options);
}

/** As `signAll`, with a signer that is opened only if some file can be signed. */
export async function* signBatch(
  files: readonly string[],
  openSigner: () => Promise<Signer>,
  options: SignOptions,
  environment?: TrustEnvironment,
): AsyncGenerator<Outcome> {
  const plan = await planSigning(files, formatNamed(options.format ?? 'dcarcsf'), options);
  yield* signPlan(plan, openSigner, { ...options, trust: undefined }, environment);
}

/** Carries out a plan. The window makes its own, and shows it to the user first. */
export async function* signPlan(
  plan: SignPlan,
  openSigner: () => Promise<Signer>,
  options: BatchOptions,
  environment?: TrustEnvironment,
): AsyncGenerator<Outcome> {
  const { format } = plan;
  const trust = options.trust ?? (await Trust.load(options, environment));
  // `at` is for the report. Whether a certificate may sign is always a question about now.
  const trustNow = options.evidence
    ? await Trust.load({ ...options, at: undefined, evidence: undefined }, environment)
    : trust.asOfNow();
  const preflight = await Preflight.of(plan, options);
  const jobs: SizedJob[] = [];
  for (const job of plan.jobs) {
    try {
      jobs.push({ ...job, size: await preflight.check(job) });
    } catch (error) {
      yield { file: job.source, error: toSealbenchError(error) };
    }
  }

  const batch = { format, trust, options, timestamp: timestamper(format, options, environment) };
  let key: Promise<Key> | undefined;
  yield* pipeline(jobs, async (job, turn) => {
    key ??= unlessCancelled(
      openSigner().then((signer) => checkedKey(signer, format, trustNow, options)),
      options.signal,
    );
    return signJob(job, await key, turn, batch);
  });
}

/** Whether a signer's certificate may sign in this format. No PIN is involved. */
export async function judgeSigner(
  signer: Signer,
  format: Format,
  trust: Trust,
): Promise<Fitness & { certificate: Certificate; chain: Certificate[] }> {
  const certificate = Certificate.parse(signer.certificate);
  format.checkSigner(certificate);
  const others = Certificate.parseAll(signer.otherCertificates);
  const assessment = await trust.assessSigner(certificate, others, format.signerRules);
  return { ...fitnessToSign(certificate, assessment, trust.at), certificate, chain: assessment.chain };
}

async function checkedKey(signer: Signer, format: Format, trust: Trust, options: SignOptions): Promise<Key> {
  const { refusal, warnings, certificate, chain } = await judgeSigner(signer, format, trust);
  if (refusal !== undefined) throw new SealbenchError('certificate-refused', refusal);
  for (const warning of warnings) options.onWarning?.(warning);
  const gatherEvidence: Key['gatherEvidence'] = async (token) =>
    (await import('./evidence.ts')).evidenceFor([certificate, ...chain], token, trust, format.signerRules);
  return { certificate, chain, key: new BatchKey(signer, options.signal), gatherEvidence };
}

function timestamper(
  format: Format,
  options: SignOptions,
  { fetch = fetchOverHttp }: TrustEnvironment = {},
): WriteOptions['timestamp'] {
  const { timestampAuthority: authority, offline, signal } = options;
  if (!authority || !format.carriesTimestamps) return undefined;
  if (!/^https?:\/\//i.test(authority))
    throw new SealbenchError(
      'usage',
      "A timestamp authority's address begins with http:// or https://. Check it.",
    );
  if (offline) {
    options.onWarning?.(
      finding('timestamp-skipped', 'The signature gets no timestamp, because you are working offline.'),
    );
    return undefined;
  }
  return async (data) =>
    (await import('../trust/timestamp/timestamp.ts')).requestTimestampBy(fetch, data, { authority, signal });
}

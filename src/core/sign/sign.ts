import { SealbenchError, toSealbenchError } from '../base/errors.ts';
import { InputFile } from '../files/input-file.ts';
import { OutputFile } from '../files/output-file.ts';
import { type Finding, finding } from '../report/findings.ts';
import type { FormatChoices } from '../formats/choices.ts';
import type { Format, WriteOptions } from '../formats/format.ts';
import { formatNamed } from '../formats/index.ts';
import type { FormatName, Report } from '../report/report.ts';
import { BatchKey } from './batch-key.ts';
import { type OutputOptions, planSigning, type SignJob, type SignPlan } from './plan.ts';
import { Preflight } from './preflight.ts';
import type { Signer } from '../signers/signer.ts';
import { advancer, throwIfCancelled, unlessCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import type { TrustEnvironment } from '../trust/material.ts';
import { fetchOverHttp } from '../trust/network/requests.ts';
import { type Fitness, fitnessToSign } from '../trust/signer-rules.ts';
import { type Outcome, outcomeOf, verifyFile, type VerifyOptions } from '../verify/verify.ts';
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
interface BatchOptions extends Omit<SignOptions, keyof OutputOptions | 'format'> {
  /** Called last thing before each signature is asked of the signer. If it throws, that file alone fails. */
  beforeSignature?: (source: string) => void | Promise<void>;
}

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
  yield* signPlan(plan, openSigner, options, environment);
}

/** Carries out a plan. The window makes its own, and shows it to the user first. */
export async function* signPlan(
  plan: SignPlan,
  openSigner: () => Promise<Signer>,
  options: BatchOptions,
  environment?: TrustEnvironment,
): AsyncGenerator<Outcome> {
  const { format } = plan;
  const trust = await Trust.load(options, environment);
  // `at` is for the report. Whether a certificate may sign is always a question about now.
  const trustNow = options.evidence
    ? await Trust.load({ ...options, at: undefined, evidence: undefined }, environment)
    : trust.asOfNow();
  const preflight = await Preflight.of(plan, options);
  const jobs: SignJob[] = [];
  for (const job of plan.jobs) {
    try {
      await preflight.check(job);
      jobs.push(job);
    } catch (error) {
      yield { file: job.source, error: toSealbenchError(error) };
    }
  }

  const batch = { format, trust, options, timestamp: timestamper(format, options, environment) };
  let key: Promise<Key> | undefined;
  for (const job of jobs) {
    key ??= unlessCancelled(
      openSigner().then((signer) => checkedKey(signer, format, trustNow, options)),
      options.signal,
    );
    yield await outcomeOf(
      job.source,
      key.then((checked) => signJob(job, checked, batch)),
    );
  }
}

interface Key {
  certificate: Certificate;
  chain: Certificate[];
  key: BatchKey;
}

interface Batch extends Pick<WriteOptions, 'timestamp'> {
  format: Format;
  trust: Trust;
  options: BatchOptions;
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
  return { certificate, chain, key: new BatchKey(signer, options.signal) };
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

async function signJob(
  { source, destination, overwrite }: SignJob,
  { certificate, chain, key }: Key,
  { format, trust, options, timestamp }: Batch,
): Promise<Report> {
  const before = (): unknown => options.beforeSignature?.(source);
  const writing: WriteOptions = {
    advance: advancer(source, 'signing', options),
    destination,
    signer: certificate,
    chain,
    choices: options,
    sign: (message, hash) => key.sign(message, hash, before),
    signStream: (message, hash) => key.signStream(message, hash, before),
    timestamp,
  };
  await key.unlock();
  return OutputFile.use(destination, async (output) => {
    await InputFile.use(source, (input) => output.writeAll(format.write(input, writing)));
    await output.flush();

    const report = await verifyFile(output.temporaryPath, trust, options, { shownAs: destination });
    if (report.integrity !== 'intact') {
      throw new SealbenchError(
        'output-not-verified',
        `The signed file failed its own check (${report.findings[0]?.code ?? report.verdict}), so it was not saved. The key may not belong to the certificate, or the card or the drive may be faulty. Try another certificate or another drive.`,
      );
    }
    throwIfCancelled(options.signal);
    await output.commit(destination, overwrite);
    return report;
  });
}

import { SealbenchError } from '../base/errors.ts';
import { advancer, throwIfCancelled } from '../base/task.ts';
import { InputFile } from '../files/input-file.ts';
import { OutputFile } from '../files/output-file.ts';
import type { FormatChoices } from '../formats/choices.ts';
import type { Format, WriteOptions } from '../formats/format.ts';
import type { Report } from '../report/report.ts';
import type { Trust } from '../trust/index.ts';
import { claimsPractice } from '../trust/store/practice-identity.ts';
import { verifyFile, type VerifyOptions } from '../verify/verify.ts';
import type { Certificate } from '../x509/certificate.ts';
import type { BatchKey } from './batch-key.ts';
import type { Turn } from './pipeline.ts';
import type { SignJob } from './plan.ts';

export interface JobOptions extends FormatChoices, VerifyOptions {
  /** Called last thing before each signature is asked of the signer. If it throws, that file alone fails. */
  beforeSignature?: (source: string) => void | Promise<void>;
}

export interface Key extends Pick<WriteOptions, 'gatherEvidence'> {
  certificate: Certificate;
  chain: Certificate[];
  key: BatchKey;
}

interface Batch extends Pick<WriteOptions, 'timestamp'> {
  format: Format;
  trust: Trust;
  options: JobOptions;
}

/** The signed file is written, flushed and verified before it gets its name. */
export async function signJob(
  { source, destination, overwrite }: SignJob,
  { certificate, chain, key, gatherEvidence }: Key,
  turn: Turn,
  { format, trust, options, timestamp }: Batch,
): Promise<Report> {
  key.throwIfFailed();
  let unlocking: Promise<void> | undefined;
  const unlock = (): Promise<void> => (unlocking ??= turn.forKey().then(() => key.unlock()));
  const before = async (): Promise<void> => {
    await unlock();
    await options.beforeSignature?.(source);
  };
  const writing: WriteOptions = {
    advance: advancer(source, 'signing', options),
    destination,
    signer: certificate,
    chain,
    isPractice: claimsPractice(certificate),
    choices: options,
    sign: (message, hash) => key.sign(message, hash, before),
    signStream: (message, hash) => key.signStream(message, hash, before),
    timestamp,
    gatherEvidence,
  };
  // Nobody should have to wait for a large file to be read before typing their PIN.
  if (turn.isFirst) await unlock();
  return OutputFile.use(destination, async (output) => {
    // The preflight has just brought it into the system's cache.
    await InputFile.useAtOnce(source, (input) => output.writeAll(format.write(input, writing)));
    turn.releaseKey();
    await output.flush();

    const report = await verifyFile(output.temporaryPath, trust, options, { shownAs: destination });
    if (report.integrity !== 'intact') {
      throw new SealbenchError(
        'output-not-verified',
        `The signed file failed its own check (${report.findings[0]?.code ?? report.verdict}), so it was not saved. The key may not belong to the certificate, or the card or the drive may be faulty. Try another certificate or another drive.`,
      );
    }
    await turn.forName();
    throwIfCancelled(options.signal);
    await output.commit(destination, overwrite);
    return report;
  });
}

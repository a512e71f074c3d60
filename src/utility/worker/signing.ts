import { InputFile } from '../../core/files/input-file.ts';
import { assertFree, exists, fileOnDisk } from '../../core/files/look-up.ts';
import { formatNamed, formatOf, formatsFor, signedExtensions } from '../../core/formats/index.ts';
import { destinationOf } from '../../core/sign/plan.ts';
import { judgeSigner, signPlan } from '../../core/sign/sign.ts';
import { openPkcs12Signer } from '../../core/signers/pkcs12/index.ts';
import { openPracticeSigner } from '../../core/signers/practice/index.ts';
import type { Signer } from '../../core/signers/signer.ts';
import { SealbenchError } from '../../core/base/errors.ts';
import { unlessCancelled } from '../../core/base/task.ts';
import { Trust } from '../../core/trust/index.ts';
import type { VerifyOptions } from '../../core/verify/verify.ts';
import { Certificate } from '../../core/x509/certificate.ts';
import { assertAsShown, stampOf } from '../../core/files/shown-file.ts';
import { isOpenElsewhere } from './open-elsewhere.ts';
import { Outages } from './outages.ts';
import type { ShownJob, SigningCalls, WorkerKey } from '../../contract/worker-process.ts';
import type { WorkerContext } from './context.ts';

/** Time enough to type a PIN. */
const MAX_TRUST_AGE_MILLISECONDS = 120_000;

export function signingCalls(context: WorkerContext): SigningCalls {
  // Signing judges the certificate afresh, by the clock and the settings. From the check before it, it takes
  // over which servers were down, and the trust material if that was loaded just now under the same settings.
  let outages = new Outages(context.environment.fetch);
  let checked: { trust: Trust; settings: string } | undefined;

  function takeTrust(options: VerifyOptions): Trust | undefined {
    const last = checked;
    checked = undefined;
    if (last?.settings !== JSON.stringify(options)) return undefined;
    const isFresh = Math.abs(Date.now() - last.trust.clock.getTime()) < MAX_TRUST_AGE_MILLISECONDS;
    return isFresh ? last.trust.renewed(options.signal, { fetch: outages.skipping }) : undefined;
  }

  return {
    signedExtensions: () => Promise.resolve(signedExtensions()),

    async examine(file) {
      if ((await fileOnDisk(file)) !== file)
        throw new SealbenchError(
          'file-failed',
          'This file is inside a ZIP file. Unpack it, and sign it there.',
        );
      // Asked before the stamp is taken, in case the asking leaves a trace on the file.
      const isOpen = await isOpenElsewhere(file);
      return InputFile.use(file, async (input) => {
        const stamp = await stampOf(input);
        const format = await formatOf(input);
        return {
          stamp,
          size: input.size,
          seemsSigned: format !== undefined,
          isPackage: format?.alwaysWraps ?? false,
          isOpenElsewhere: isOpen,
          offers: await formatsFor(file),
        };
      });
    },

    planSigning: ({ files, format }) =>
      Promise.all(
        files.map(async ({ source, placement }) => {
          const destination = destinationOf(source, formatNamed(format), placement);
          return { destination, taken: await exists(destination).catch(() => false) };
        }),
      ),

    async checkKey({ key, format }) {
      const { noting } = (outages = new Outages(context.environment.fetch));
      checked = undefined;
      const options = await context.start('key');
      const [trust, signer] = await Promise.all([
        Trust.load(options, { fetch: noting }),
        openSigner(key, context),
      ]);
      const { refusal, warnings, certificate } = await unlessCancelled(
        judgeSigner(signer, formatNamed(format), trust),
        options.signal,
      );
      const { assurance } = await trust.assessSigner(
        certificate,
        Certificate.parseAll(signer.otherCertificates),
      );
      if (!options.signal?.aborted) checked = { trust, settings: JSON.stringify(options) };
      return { refusal, warnings, assurance };
    },

    async sign({ batch, jobs, key, format, choices }) {
      const bySource = new Map(jobs.map((job, index) => [job.source, { ...job, index }]));
      const jobOf = (source: string): ShownJob & { index: number } =>
        bySource.get(source) as ShownJob & { index: number };
      const options = await context.start('sign');
      const outcomes = signPlan(
        { format: formatNamed(format), jobs },
        () => openSigner(key, context),
        {
          ...options,
          ...choices,
          trust: takeTrust(options),
          // Asked again once the content is read, so that what is signed is what was shown.
          async beforeSignature(source) {
            const { stamp, destination, overwrite } = jobOf(source);
            await assertAsShown({ path: source, stamp });
            if (!overwrite) await assertFree(destination);
          },
        },
        { fetch: outages.skipping },
      );
      // The next file does not wait for the main process to have heard of this one.
      const reported: Promise<void>[] = [];
      for await (const outcome of outcomes)
        reported.push(context.report(batch, jobOf(outcome.file).index, outcome));
      await Promise.all(reported);
    },
  };
}

function openSigner(key: WorkerKey, { main }: WorkerContext): Promise<Signer> {
  if (key.kind === 'practice') return openPracticeSigner();
  if (key.kind === 'file') return openPkcs12Signer(key.path, { askPassword: () => key.password });
  return Promise.resolve({
    certificate: key.certificate,
    otherCertificates: key.otherCertificates,
    unlock: () => main.call('unlockCard', undefined),
    sign: (message, hash) => main.call('signWithCard', { message, hash }),
    signDigest: key.signsDigests
      ? (digest, hash) => main.call('signDigestWithCard', { digest, hash })
      : undefined,
    close: () => Promise.resolve(),
  });
}

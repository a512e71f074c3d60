import { assertFree } from '../../core/files/look-up.ts';
import { standingOfReport } from '../../core/report/standing.ts';
import { changeSettings } from '../../core/settings/index.ts';
import type { KeyChoice, SignRequest } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { badRequest } from '../window/ipc.ts';
import { assertAsShown } from '../../core/files/shown-file.ts';
import type { WorkerKey } from '../../contract/worker-process.ts';

const MAX_LOOKED_AT_ONCE = 16;

/** Has the worker sign a batch, with the card held for it meanwhile, and tells the page of each file. */
export async function signFiles(
  { files: requested, key, format, choices }: SignRequest,
  services: Services,
): Promise<void> {
  const { files, worker, emit } = services;
  if (requested.some(({ source, destination }) => files.get(destination).plannedFor !== source + format))
    throw badRequest();
  const jobs = requested.map(({ source, destination, overwrite }) => {
    const { path, stamp } = files.shown(source, 'document');
    return { source: path, stamp, destination: files.get(destination, 'destination').path, overwrite };
  });
  // What the user has not seen stops the whole batch, before the PIN is used.
  for (let start = 0; start < jobs.length; start += MAX_LOOKED_AT_ONCE) {
    await Promise.all(
      jobs.slice(start, start + MAX_LOOKED_AT_ONCE).map(async ({ source, stamp, destination, overwrite }) => {
        await assertAsShown({ path: source, stamp });
        if (!overwrite) await assertFree(destination);
      }),
    );
  }

  const run = async (): Promise<boolean> => {
    let hasSigned = false;
    await worker.batch(
      'sign',
      { jobs, key: await keyFor(key, services), format, choices },
      ({ index, entry }) => {
        const source = requested[index]?.source ?? '';
        hasSigned ||= !('error' in entry);
        emit(
          'signed',
          'error' in entry
            ? { source, problem: entry.error }
            : {
                source,
                signed: { report: entry, standing: standingOfReport(entry) },
                output: files.add(entry.file, 'document'),
              },
        );
      },
    );
    return hasSigned;
  };
  if (key.kind !== 'card') {
    await run();
    return;
  }
  const cards = await services.cards();
  await cards.signWith(key, async ({ certificate }) => {
    // Remembering is a convenience: a settings file that cannot be written must not fail the signing.
    if (await run()) await changeSettings({ certificate: certificate.sha256 }).catch(() => undefined);
  });
}

export async function keyFor(key: KeyChoice, services: Services): Promise<WorkerKey> {
  if (key.kind === 'practice') return key;
  if (key.kind === 'file')
    return { kind: 'file', path: services.files.get(key.id, 'key').path, password: key.password };
  const { certificate, others, card } = (await services.cards()).find(key.id);
  return {
    kind: 'card',
    certificate: certificate.der,
    otherCertificates: others.map(({ der }) => der),
    signsDigests: !card.hashesItself,
  };
}

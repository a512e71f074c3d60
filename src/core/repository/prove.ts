import { Trust } from '../trust/index.ts';
import { judgeTimestamp, type TimestampReport } from '../trust/timestamp/timestamp.ts';
import { type History, recordOf } from './entry.ts';
import { decisive, loadEvidence } from './evidence.ts';
import { reopen, rootsFor } from './reopen.ts';
import type { Store } from './store.ts';
import type { Proof, ProveOptions } from './types.ts';

/** Verifies a record from its stored evidence alone, and with what can be learnt today. */
export async function prove(store: Store, history: History, options: ProveOptions): Promise<Proof> {
  const { receipt, checks } = history;
  const { offered, verifyAsOfReceipt, verifyToday } = await reopen(store, history, options);
  const verifications = decisive(history);
  const gatheredAt = new Date((checks.at(-1) ?? receipt).gatheredAt);
  const stored = await Trust.load(
    {
      ...(await rootsFor(store, verifications, options)),
      revocation: verifications.some(({ revocation }) => revocation),
      evidence: { ...offered, at: gatheredAt, gatheredAt },
    },
    store.environment,
  );
  return {
    record: recordOf(history),
    asOfReceipt: await verifyAsOfReceipt(stored),
    timestamp: await proveTimestamp(store, history, options),
    today: await verifyToday(),
  };
}

async function proveTimestamp(
  store: Store,
  { receipt, checks }: History,
  options: ProveOptions,
): Promise<TimestampReport | null> {
  const stamped = [receipt, ...checks].find(({ timestamp }) => timestamp);
  if (!stamped?.timestamp) return null;
  const { blobs, environment } = store;
  const gatheredAt = new Date(stamped.gatheredAt);
  const evidence = { ...(await loadEvidence(blobs, stamped.evidence)), at: gatheredAt, gatheredAt };
  const roots = await rootsFor(store, [stamped], options);
  const trust = await Trust.load({ ...roots, revocation: stamped.revocation, evidence }, environment);
  return judgeTimestamp(
    await blobs.read(stamped.timestamp.token),
    await blobs.read(stamped.timestamp.statement),
    trust,
  );
}

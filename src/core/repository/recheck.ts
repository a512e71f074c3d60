import type { History } from './entry.ts';
import { decisive } from './evidence.ts';
import { Verifier } from './verifier.ts';
import { appendCheck, requireHistory } from './ledger.ts';
import { detailOf } from './relatives.ts';
import { reopen, rootsFor } from './reopen.ts';
import type { Store } from './store.ts';
import type { RecheckOptions, RecordDetail } from './types.ts';

/** It is never laxer than the receipt, and knows all that the record knew. */
export async function recheck(
  store: Store,
  history: History,
  options: RecheckOptions,
): Promise<RecordDetail> {
  const { id, receipt } = history;
  const { verifyAsOfReceipt, offered } = await reopen(store, history, options);
  const checkedAt = new Date().toISOString();
  const verifier = new Verifier(store, {
    ...options,
    ...(await rootsFor(store, [receipt], options)),
    at: undefined,
    revocation: decisive(history).some(({ revocation }) => revocation) || options.revocation,
  });
  const verification = await verifier.verify(receipt, (trust) => verifyAsOfReceipt(trust.offering(offered)));
  const outcome = await store.database.write((sql) => {
    const current = requireHistory(sql, String(id));
    if (current.checks.length > history.checks.length) return current;
    return detailOf(
      sql,
      appendCheck(sql, current, { version: 1, kind: 'check', checkedAt, ...verification }),
    );
  }, options.signal);
  // Another check ended meanwhile, and may have learnt what this one does not know.
  return 'receipt' in outcome ? recheck(store, outcome, options) : outcome;
}

// What it takes to repeat a receipt's validation.
import { finding, worstFirst } from '../report/findings.ts';
import type { Report } from '../report/report.ts';
import { advancer } from '../base/task.ts';
import { quote } from '../base/text.ts';
import { Trust } from '../trust/index.ts';
import type { Offered } from '../trust/material.ts';
import { verifyFile } from '../verify/verify.ts';
import type { Verification, History } from './entry.ts';
import { decisive, evidenceOf, loadEvidence } from './evidence.ts';
import type { Store } from './store.ts';
import type { ProveOptions } from './types.ts';

interface Reopened {
  /** All the evidence that the record holds. */
  offered: Offered;
  /** At the receipt's time and with its requirement, by the roots and the sources of `trust`. */
  verifyAsOfReceipt: (trust: Trust) => Promise<Report>;
  verifyToday: () => Promise<Report>;
}

export async function reopen(store: Store, history: History, options: ProveOptions): Promise<Reopened> {
  const { name, package: stored, report, validationTimeGiven, gatheredAt, require } = history.receipt;
  const file = await store.blobs.intactPath(stored.sha256, advancer(name, 'verifying', options));
  const offered = await loadEvidence(store.blobs, evidenceOf(decisive(history)));
  const today = await Trust.load(
    { ...options, home: options.home ?? store.home, evidence: undefined },
    store.environment,
  );
  // A bundle's `validatedAt` may be its timestamp's, which must earn that trust again.
  const at = new Date(validationTimeGiven ? report.validatedAt : gatheredAt);
  return {
    offered,
    verifyAsOfReceipt: async (trust) => {
      const then = trust.repeating({ at, isTimeGiven: validationTimeGiven, require });
      return noteFormerRoots(await verifyFile(file, then, options, { shownAs: name }), trust, today);
    },
    verifyToday: () => verifyFile(file, today.offering(offered), options, { shownAs: name }),
  };
}

/** Today's roots and those that the record relied on, unless a policy allows none to be added. */
export async function rootsFor(
  { blobs, ...store }: Store,
  verifications: readonly Verification[],
  { home = store.home, anchors = [], addedRoots, signal }: ProveOptions,
): Promise<ProveOptions> {
  const recorded = addedRoots === false ? [] : verifications.flatMap((verification) => verification.anchors);
  const files = await Promise.all([...new Set(recorded)].map((sha256) => blobs.intactPath(sha256)));
  return { home, anchors: [...anchors, ...files], addedRoots, signal };
}

function noteFormerRoots(report: Report, used: Trust, today: Trust): Report {
  const notes = report.signatures
    .map((signature) => signature.chain.at(-1) ?? signature)
    .filter(({ sha256 }) => used.isAnchor(sha256) && !today.isAnchor(sha256))
    .map(({ name, sha256 }) =>
      finding(
        'root-trusted-then',
        `This rests on the root ${quote(name)} (SHA-256 ${sha256}), which the record says was trusted then. This computer does not trust it now.`,
      ),
    );
  return { ...report, findings: worstFirst([...report.findings, ...notes]) };
}

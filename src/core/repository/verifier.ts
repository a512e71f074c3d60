import { type EvidenceHashes, byKind } from '../evidence/kinds.ts';
import { toSealbenchError } from '../base/errors.ts';
import type { Report } from '../report/report.ts';
import { throwIfCancelled } from '../base/task.ts';
import { Trust } from '../trust/index.ts';
import { fetchOverHttp } from '../trust/network/requests.ts';
import type { Evidence } from '../trust/options.ts';
import { judgeTimestamp, requestTimestampBy } from '../trust/timestamp/timestamp.ts';
import type { Verification } from './entry.ts';
import { evidenceOf } from './evidence.ts';
import { type Arrival, statementOf } from '../evidence/statement.ts';
import type { Store } from './store.ts';
import type { ReceiveOptions } from './types.ts';

/** Trust material is shared within a batch, but no file is judged at a time long before its receipt. */
const TRUST_LIFE = 60_000;
/** A batch does not wait for a dead authority once for each file. */
const MAX_STAMP_FAILURES = 3;

type Stamp = Pick<Verification, 'timestamp' | 'timestampProblem'>;

/** Verifies files one after another, stores the evidence for each, and has the result stamped. */
export class Verifier {
  readonly #store: Store;
  readonly #options: ReceiveOptions;
  /** A CRL of 30 MB is hashed once for a batch. */
  readonly #stored = new WeakMap<Uint8Array, string>();
  #trust: Trust | undefined;
  #gathered: Evidence[] = [];
  #stampFailures: string[] = [];

  constructor(store: Store, options: ReceiveOptions) {
    this.#store = store;
    this.#options = options;
  }

  async currentTrust(): Promise<Trust> {
    if (this.#trust && Math.abs(Date.now() - this.#trust.clock.getTime()) < TRUST_LIFE) return this.#trust;
    const { environment } = this.#store;
    const { home = this.#store.home } = this.#options;
    const onEvidence = (evidence: Evidence): void => void this.#gathered.push(evidence);
    this.#stampFailures = [];
    this.#trust = await Trust.load({ ...this.#options, home, evidence: undefined, onEvidence }, environment);
    return this.#trust;
  }

  async verify(arrival: Arrival, run: (trust: Trust) => Promise<Report>): Promise<Verification> {
    const trust = await this.currentTrust();
    this.#gathered = [];
    const report = await run(trust);
    const statement = statementOf(arrival, report, await this.#storeGathered());
    const stamp = await this.#stamp(statement, trust);
    // Now with the evidence for the timestamp's authority.
    const evidence = await this.#storeGathered();
    return {
      report,
      gatheredAt: trust.clock.toISOString(),
      evidence,
      anchors: evidence.certificates.filter((sha256) => trust.isAnchor(sha256)),
      revocation: this.#options.revocation ?? true,
      ...stamp,
    };
  }

  async #storeGathered(): Promise<EvidenceHashes> {
    const evidence = await byKind(async (kind) => {
      const hashes: string[] = [];
      for (const der of this.#gathered.flatMap((gathered) => gathered[kind])) {
        const sha256 = this.#stored.get(der) ?? (await this.#store.blobs.put(der));
        this.#stored.set(der, sha256);
        hashes.push(sha256);
      }
      return hashes;
    });
    return evidenceOf([{ evidence }]);
  }

  async #stamp(statement: Buffer, trust: Trust): Promise<Stamp> {
    const { timestampAuthority: authority, offline, signal } = this.#options;
    const without = (timestampProblem: string | null = null): Stamp => ({
      timestamp: null,
      timestampProblem,
    });
    if (authority === undefined) return without();
    if (offline) return without('No timestamp was asked for, because Sealbench was told to stay offline.');
    if (this.#stampFailures.length >= MAX_STAMP_FAILURES) return without(this.#stampFailures.at(-1));

    const { blobs, environment } = this.#store;
    let token: Uint8Array;
    try {
      token = await requestTimestampBy(environment.fetch ?? fetchOverHttp, statement, { authority, signal });
    } catch (error) {
      throwIfCancelled(signal);
      this.#stampFailures.push(toSealbenchError(error).message);
      return without(this.#stampFailures.at(-1));
    }
    this.#stampFailures = [];
    const report = await judgeTimestamp(token, statement, trust.asOfNow());
    return {
      timestamp: { statement: await blobs.put(statement), token: await blobs.put(token), report },
      timestampProblem: null,
    };
  }
}

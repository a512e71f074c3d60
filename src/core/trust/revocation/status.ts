// Where revocation data is looked for: in what was given or imported, in the cache, and then on the network.
import { readBundle } from '../../x509/bundle.ts';
import type { Certificate } from '../../x509/certificate.ts';
import type { DistributionPoint } from '../../x509/distribution-point.ts';
import { webAddresses } from '../../x509/general-name.ts';
import { pathFields } from '../../x509/path-fields.ts';
import type { Obtained, Origin, Wanted } from '../network/remote.ts';
import { REQUESTS } from '../network/requests.ts';
import { acceptBase, type BaseList } from './crl-statements.ts';
import { Crl } from './crl.ts';
import { isSuperseded } from './imported.ts';
import type { OcspResponse } from './ocsp-response.ts';
import { ocspStatements, type ResponderStatus } from './ocsp-statements.ts';
import { ON_HOLD } from './revocation.ts';
import type { StatusQuery, Statement } from './statement.ts';
import { type RevocationStatus, weigh } from './weigh.ts';

const MAX_URLS = 4;

export async function revocationStatus(
  query: StatusQuery,
  { byOcsp } = { byOcsp: true },
): Promise<RevocationStatus> {
  const check = new StatusCheck(query, byOcsp);
  await check.readGiven();
  await check.readImported();
  await check.readCache();
  if (!check.isSettled) await check.askNetwork();

  const answer = check.answer;
  for (const { evidence } of answer.basis) {
    for (const kind of ['certificates', 'crls', 'ocspResponses'] as const) {
      for (const der of evidence[kind] ?? []) query.validation.used[kind].add(der);
    }
  }
  return answer;
}

/** Gathers statements about one certificate. None is ever dropped, so older data cannot hide a revocation. */
class StatusCheck {
  readonly #query: StatusQuery;
  readonly #byOcsp: boolean;
  readonly #statements: Statement[] = [];
  /** Those second-hand or cached long ago, for which the network is asked first. They serve if it fails. */
  readonly #aged = new Set<Statement>();
  readonly #bases = new Map<Crl, BaseList | undefined>();
  /** Those at hand, which may extend any list. */
  readonly #deltas: Crl[] = [];
  /** The status of each delegated responder, by its fingerprint. */
  readonly #responders = new Map<string, Promise<ResponderStatus>>();

  constructor(query: StatusQuery, byOcsp: boolean) {
    this.#query = query;
    this.#byOcsp = byOcsp;
  }

  get answer(): RevocationStatus {
    return weigh(this.#statements, this.#query.validation);
  }

  /** Whether asking further could change nothing that matters. */
  get isSettled(): boolean {
    const { answer } = this;
    if (answer.status === 'revoked' && answer.revocation.reason !== ON_HOLD) return true;
    const current = this.#statements.filter(
      (statement) => !this.#aged.has(statement) && !statement.lacksDelta,
    );
    return answer.status !== 'unknown' && weigh(current, this.#query.validation).status === answer.status;
  }

  async readGiven(): Promise<void> {
    const { crls, ocspResponses, imported } = this.#query.validation;
    this.#deltas.push(...crls.filter(({ baseNumber }) => baseNumber !== undefined));
    for (const list of await imported.listsFor(this.#query.certificate)) {
      const delta = list.role === 'delta-crl' && (await imported.crl(list));
      if (delta) this.#deltas.push(delta);
    }
    for (const crl of crls) await this.#addBase(crl, false);
    for (const response of this.#byOcsp ? ocspResponses : []) await this.#addResponse(response, false);
  }

  /** It may have lain there for days, so it does not keep the network from being asked. */
  async readImported(): Promise<void> {
    const { certificate, validation } = this.#query;
    const { imported, at } = validation;
    for (const list of await imported.listsFor(certificate)) {
      const current = this.#authentic().flatMap(({ crl, statement }) => (statement?.reasons ? crl : []));
      const crl =
        list.role === 'crl' && !isSuperseded(list, current, certificate, at) && (await imported.crl(list));
      if (crl) await this.#addBase(crl, true);
    }
    for (const response of this.#byOcsp ? await imported.responsesFor(certificate) : [])
      await this.#addResponse(response, true);
  }

  async readCache(): Promise<void> {
    for (const url of this.#ocspUrls()) await this.#readResponder('cache', url);
    await this.#readCachedLists();
  }

  /** OCSP goes first, because a DoD CRL is a download of 30 MB. */
  async askNetwork(): Promise<void> {
    const steps = [
      ...this.#ocspUrls().map((url) => () => this.#readResponder('network', url)),
      () => this.#readDeltas('network'),
      ...this.#listUrls().map(
        (url) => () => this.#readList('network', url).then(() => this.#readDeltas('network')),
      ),
    ];
    for (const step of steps) {
      if (!this.isSettled) await step();
    }
    // Checking a responder may have fetched a list that is newer than its answer.
    await this.#readCachedLists();
  }

  async #readCachedLists(): Promise<void> {
    for (const url of this.#listUrls()) await this.#readList('cache', url);
    await this.#readDeltas('cache');
  }

  async #readResponder(origin: Origin, url: string): Promise<void> {
    // Loaded late, with pkijs, which nothing else in verifying needs.
    const { wantOcsp } = await import('./ocsp-request.ts');
    const response = await this.#obtain(origin, wantOcsp(this.#query, url));
    const statements = response ? await this.#addResponse(response.value, response.isAged) : [];
    const lasts =
      statements.some(({ revocation }) => revocation) ||
      response?.value.singles.every(({ nextUpdate }) => nextUpdate);
    if (statements.length > 0 && lasts) await response?.keep();
  }

  async #readList(origin: Origin, url: string): Promise<void> {
    const list = await this.#obtain(origin, wantCrl(url));
    if (!list || !(await this.#addBase(list.value, list.isAged))) return;
    // A replayed old list must not push a newer one out of the cache.
    const isOutdone = this.#authentic().some(
      ({ crl }) => crl.series === list.value.series && crl.thisUpdate > list.value.thisUpdate,
    );
    if (!isOutdone) await list.keep();
  }

  /** A list's own addresses are followed only once it has proved authentic. */
  async #readDeltas(origin: Origin): Promise<void> {
    for (const base of this.#authentic()) {
      for (const url of urlsOf([
        ...base.crl.deltaPoints,
        ...(pathFields(this.#query.certificate)?.deltaPoints ?? []),
      ])) {
        const delta = await this.#obtain(origin, wantCrl(url));
        const statement = delta && base.withDelta(delta.value);
        if (!statement) continue;
        this.#add([statement], delta.isAged);
        await delta.keep();
        if (statement.isFresh) break;
      }
    }
  }

  async #addBase(crl: Crl, isAged: boolean): Promise<BaseList | undefined> {
    if (this.#bases.has(crl)) return this.#bases.get(crl);
    const base = await acceptBase(this.#query, crl);
    this.#bases.set(crl, base);
    if (base)
      this.#add(
        [base.statement, ...this.#deltas.map((delta) => base.withDelta(delta))].filter(
          (statement) => !!statement,
        ),
        isAged,
      );
    return base;
  }

  async #addResponse(response: OcspResponse, isAged: boolean): Promise<Statement[]> {
    const statements = await ocspStatements(this.#query, response, (responder) => {
      const status = this.#responders.get(responder.sha256) ?? this.#statusOf(responder);
      this.#responders.set(responder.sha256, status);
      return status;
    });
    this.#add(statements, isAged);
    return statements;
  }

  /** Even a revocation after the time of validation counts: the answer may have been signed since. */
  async #statusOf(responder: Certificate): Promise<ResponderStatus> {
    const answer = await revocationStatus(
      { ...this.#query, certificate: responder, obstacles: new Set() },
      { byOcsp: false },
    );
    if (answer.revocation) return 'revoked';
    // Where the issuer names no way to check its responder, RFC 6960 section 4.2.2.2.1 leaves the choice to us.
    return pathFields(responder)?.distributionPoints.length === 0 ? 'good' : answer.status;
  }

  #add(statements: readonly Statement[], isAged: boolean): void {
    this.#statements.push(...statements);
    const { secondHand } = this.#query.validation;
    for (const statement of statements) {
      const { crls = [], ocspResponses = [] } = statement.evidence;
      if (isAged || [...crls, ...ocspResponses].some((der) => secondHand.has(der))) this.#aged.add(statement);
    }
  }

  #authentic(): BaseList[] {
    return [...this.#bases.values()].filter((base) => !!base);
  }

  #ocspUrls(): string[] {
    return this.#byOcsp ? (pathFields(this.#query.certificate)?.ocspUrls.slice(0, MAX_URLS) ?? []) : [];
  }

  #listUrls(): string[] {
    return urlsOf(pathFields(this.#query.certificate)?.distributionPoints ?? []);
  }

  async #obtain<T>(origin: Origin, wanted: Wanted<T>): Promise<Obtained<T> | undefined> {
    const obtained = await this.#query.validation.remote.obtain(origin, wanted);
    if (typeof obtained !== 'string') return obtained;
    this.#query.obstacles.add(obtained);
    return undefined;
  }
}

function urlsOf(points: readonly DistributionPoint[]): string[] {
  return [...new Set(points.flatMap(({ names }) => webAddresses(names)))].slice(0, MAX_URLS);
}

function wantCrl(url: string): Wanted<Crl> {
  const parse = (bytes: Buffer): Crl | string =>
    Crl.tryParse(readBundle(bytes).crls[0] ?? bytes) ?? 'is not a revocation list';
  return { kind: 'crl', request: REQUESTS.crl(url), parse };
}

import { digestOf, HASH_OIDS, hashByOid } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { pathFields } from '../../x509/path-fields.ts';
import { crlBucket, ocspBucket, type RevocationStore, type IndexedList } from '../store/revocation-store.ts';
import { Crl } from './crl.ts';
import { type OcspResponse, readOcspResponse } from './ocsp-response.ts';

/** A list above this size is left unread where a later one says all that it could. */
const MAX_ALWAYS_READ_BYTES = 1 << 20;

/** The imported revocation data as one batch sees it: each thing is read at most once, and only when it is needed. */
export class ImportedData {
  readonly #store: RevocationStore | undefined;
  #buckets: Promise<string[]> | undefined;
  readonly #lists = new Map<string, Promise<IndexedList[]>>();
  readonly #crls = new Map<string, Promise<Crl | undefined>>();
  readonly #responses = new Map<string, Promise<OcspResponse | undefined>>();

  constructor(store: RevocationStore | undefined) {
    this.#store = store;
  }

  /** The lists of its issuer and of those whom it names as CRL issuers, each one's newest first. */
  async listsFor(certificate: Certificate): Promise<IndexedList[]> {
    const others = pathFields(certificate)?.distributionPoints.flatMap(({ crlIssuers }) => crlIssuers) ?? [];
    return this.#on(() => [certificate.issuerKey, ...others.map(({ text }) => text)].map(crlBucket));
  }

  crl(list: IndexedList): Promise<Crl | undefined> {
    return once(this.#crls, list.sha256, async () => {
      const der = await this.#store?.read(list);
      return der && Crl.tryParse(der);
    });
  }

  async responsesFor({ issuerBytes }: Certificate): Promise<OcspResponse[]> {
    const hashes = Object.values(HASH_OIDS).flatMap((oid) => hashByOid(oid) ?? []);
    const responses: OcspResponse[] = [];
    for (const list of await this.#on(() =>
      hashes.map((hash) => ocspBucket(hash, digestOf(hash, issuerBytes))),
    )) {
      const response = await once(this.#responses, list.sha256, async () => {
        const der = await this.#store?.read(list);
        const read = der && readOcspResponse(der);
        return typeof read === 'string' ? undefined : read;
      });
      if (response) responses.push(response);
    }
    return responses;
  }

  async #on(wanted: () => string[]): Promise<IndexedList[]> {
    const store = this.#store;
    const present = store ? await (this.#buckets ??= store.buckets()) : [];
    if (!store || present.length === 0) return [];
    const buckets = [...new Set(wanted())].filter((bucket) => present.includes(bucket));
    return (
      await Promise.all(buckets.map((bucket) => once(this.#lists, bucket, () => store.list(bucket))))
    ).flat();
  }
}

/**
 * Months of one issuer's lists can be gigabytes. A later list must still name every revoked certificate that had not
 * expired (RFC 5280 section 3.3), and one from before the time of validation leaves no hold in doubt.
 */
export function isSuperseded(
  list: IndexedList,
  authentic: readonly Crl[],
  { notAfter }: Certificate,
  at: Date,
): boolean {
  return (
    list.size > MAX_ALWAYS_READ_BYTES &&
    authentic.some(
      ({ series, thisUpdate }) =>
        seriesId(series) === list.series &&
        thisUpdate > new Date(list.thisUpdate) &&
        thisUpdate <= notAfter &&
        thisUpdate <= at,
    )
  );
}

export function seriesId(series: string): string {
  return digestOf('sha256', series).toString('hex', 0, 16);
}

function once<T>(made: Map<string, T>, key: string, make: () => T): T {
  const value = made.get(key) ?? make();
  made.set(key, value);
  return value;
}

// What "sealbench trust" does with CRLs and OCSP answers.
import { homeFolder, type HomeOptions } from '../../base/home.ts';
import { digestOf, fingerprintOf, hashByOid } from '../../crypto/hashes.ts';
import { type Certificate, displayName } from '../../x509/certificate.ts';
import type { Crl } from '../revocation/crl.ts';
import { seriesId } from '../revocation/imported.ts';
import type { OcspResponse } from '../revocation/ocsp-response.ts';
import { CRL_LIFE, OCSP_LIFE } from '../revocation/revocation.ts';
import {
  crlBucket,
  ocspBucket,
  RevocationStore,
  type IndexedList,
  type StoredList,
} from './revocation-store.ts';

export interface ListedList extends Omit<StoredList, 'series'> {
  /** Its age and how long it serves, in words. */
  age: string;
  isOutOfDate: boolean;
  /** Out of date, and a later one of the same kind is stored. */
  isReplaced: boolean;
}

export function indexCrl(crl: Crl): IndexedList {
  return {
    bucket: crlBucket(crl.issuer.text),
    role: crl.baseNumber === undefined ? 'crl' : 'delta-crl',
    name: displayName(crl.issuerName),
    sha256: fingerprintOf(crl.der),
    size: crl.der.length,
    thisUpdate: crl.thisUpdate.toISOString(),
    nextUpdate: crl.nextUpdate?.toISOString() ?? null,
    series: seriesId(crl.series),
  };
}

/** Once for each issuer of whom it speaks. It holds only a hash of that name, so `known` certificates supply it. */
export function indexResponse(
  { der, singles, certificates }: OcspResponse,
  known: readonly Certificate[],
): IndexedList[] {
  const sha256 = fingerprintOf(der);
  const indexed = new Map<string, IndexedList>();
  for (const { hashOid, issuerNameHash, thisUpdate, nextUpdate } of singles) {
    const hash = hashByOid(hashOid);
    if (!hash || indexed.has(ocspBucket(hash, issuerNameHash))) continue;
    const names = [...certificates, ...known].flatMap(({ subject, subjectBytes, issuer, issuerBytes }) => [
      { name: subject, bytes: subjectBytes },
      { name: issuer, bytes: issuerBytes },
    ]);
    const issuer = names.find(({ bytes }) => digestOf(hash, bytes).equals(issuerNameHash));
    const bucket = ocspBucket(hash, issuerNameHash);
    indexed.set(bucket, {
      bucket,
      role: 'ocsp-response',
      name: issuer ? displayName(issuer.name) : 'An issuer that is not stored here',
      sha256,
      size: der.length,
      thisUpdate: thisUpdate.toISOString(),
      nextUpdate: nextUpdate?.toISOString() ?? null,
      // An answer may be the only record of a revocation, so no other takes its place.
      series: sha256,
    });
  }
  return [...indexed.values()];
}

export async function allLists(options: HomeOptions): Promise<IndexedList[]> {
  const store = new RevocationStore(homeFolder(options));
  const all: IndexedList[] = [];
  for (const bucket of await store.buckets()) all.push(...(await store.list(bucket)));
  return all;
}

/** By issuer, and each issuer's newest first. */
export function describeLists(lists: readonly IndexedList[]): ListedList[] {
  const now = Date.now();
  const newest = new Map<string, number>();
  for (const { role, series, thisUpdate } of lists) {
    const issued = Date.parse(thisUpdate);
    if (issued <= now) newest.set(role + series, Math.max(issued, newest.get(role + series) ?? issued));
  }
  return [...new Map(lists.map((list) => [list.sha256, list])).values()]
    .map(({ role, name, sha256, size, thisUpdate, nextUpdate, series }) => {
      const issued = Date.parse(thisUpdate);
      const until =
        nextUpdate === null
          ? issued + (role === 'ocsp-response' ? OCSP_LIFE : CRL_LIFE)
          : Date.parse(nextUpdate);
      const isOutOfDate = until < now;
      const age = `issued ${relative(issued - now)}, ${isOutOfDate ? 'out of date' : `runs out ${relative(until - now)}`}`;
      const isReplaced = isOutOfDate && issued < (newest.get(role + series) ?? issued);
      return { role, name, sha256, size, thisUpdate, nextUpdate, age, isOutOfDate, isReplaced };
    })
    .sort(
      (a, b) =>
        a.name.localeCompare(b.name, 'en', { numeric: true }) || b.thisUpdate.localeCompare(a.thisUpdate),
    );
}

export async function removeLists(fingerprints: readonly string[], options: HomeOptions): Promise<void> {
  const store = new RevocationStore(homeFolder(options));
  for (const list of await allLists(options))
    if (fingerprints.includes(list.sha256)) await store.remove(list);
}

/** Removes the lists that are out of date and have a successor, and gives them. */
export async function pruneLists(options: HomeOptions = {}): Promise<ListedList[]> {
  const replaced = describeLists(await allLists(options)).filter(({ isReplaced }) => isReplaced);
  await removeLists(
    replaced.map(({ sha256 }) => sha256),
    options,
  );
  return replaced;
}

/** Such as "3 days ago" or "in 5 hours". */
function relative(milliseconds: number): string {
  const minutes = milliseconds / 60_000;
  const [count, unit] =
    Math.abs(minutes) < 60
      ? [minutes, 'minute' as const]
      : Math.abs(minutes) < 48 * 60
        ? [minutes / 60, 'hour' as const]
        : [minutes / (24 * 60), 'day' as const];
  return new Intl.RelativeTimeFormat('en').format(Math.round(count), unit);
}

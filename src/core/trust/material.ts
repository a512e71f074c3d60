import { SealbenchError } from '../base/errors.ts';
import { fingerprintOf } from '../crypto/hashes.ts';
import { homeFolder } from '../base/home.ts';
import { asBuffer } from '../asn1/asn1.ts';
import { DiskCache } from './network/cache.ts';
import { Remote } from './network/remote.ts';
import { type Fetch, fetchOverHttp } from './network/requests.ts';
import type { Evidence, TrustOptions } from './options.ts';
import { PINNED_ROOTS, type PinnedRoot } from './store/pinned-roots.ts';
import { Pool } from './path/pool.ts';
import { Crl } from './revocation/crl.ts';
import { ImportedData } from './revocation/imported.ts';
import { readOcspResponse } from './revocation/ocsp-response.ts';
import { RevocationStore } from './store/revocation-store.ts';
import { TrustStore } from './store/store.ts';
import { readAnchorFile, readCertificateFile, readCrlFile, readOcspFile } from './store/trust-files.ts';
import type { Validation } from './revocation/context.ts';
import { windowsCertificates } from './store/windows-certificates.ts';

/** What a batch has to work with. */
export interface Material extends Omit<Validation, 'stepsLeft' | 'used'> {
  /** Whether the caller chose the time of validation. Otherwise it stands for "now". */
  isTimeGiven: boolean;
}

/** What the window and the tests replace. No caller of the library can. */
export interface TrustEnvironment {
  fetch?: Fetch;
  pins?: readonly PinnedRoot[];
}

export async function loadMaterial(
  options: TrustOptions,
  { fetch = fetchOverHttp, pins = PINNED_ROOTS }: TrustEnvironment,
): Promise<Material> {
  const { evidence, offline, signal } = options;
  const clock = evidence?.gatheredAt ?? new Date();
  const at = options.at ?? evidence?.at ?? clock;
  // Every comparison with an invalid date is false, which would pass for "not expired".
  if (!(at instanceof Date) || Number.isNaN(at.getTime()))
    throw new SealbenchError('usage', 'The time of validation is not a valid Date.');

  const home = homeFolder(options);
  const store = new TrustStore(home);
  const encodingsIn = async (read: typeof readAnchorFile, files: readonly string[] = []): Promise<Buffer[]> =>
    (await Promise.all(files.map(read))).flat().map(({ der }) => der);
  const roots = [
    ...(options.addedRoots === false ? [] : await store.read('roots')),
    ...(await encodingsIn(readAnchorFile, options.anchors)),
  ];
  const others = [
    ...(await store.read('pool')),
    ...(await encodingsIn(readCertificateFile, options.certificates)),
    ...(await windowsCertificates()),
  ];
  const pool = new Pool();
  for (const der of [...roots, ...others]) pool.add(der);

  const material: Material = {
    at,
    clock,
    isTimeGiven: options.at !== undefined || at.getTime() !== clock.getTime(),
    checksRevocation: options.revocation ?? true,
    pins,
    anchors: new Set([...pins.map(({ sha256 }) => sha256), ...roots.map(fingerprintOf)]),
    pool,
    crls: (await Promise.all(options.crls?.map(readCrlFile) ?? [])).flat(),
    ocspResponses: (await Promise.all(options.ocspResponses?.map(readOcspFile) ?? [])).flat(),
    imported: new ImportedData(evidence ? undefined : new RevocationStore(home)),
    secondHand: new Set(),
    remote: new Remote(
      evidence ? undefined : new DiskCache(home),
      offline || evidence ? undefined : fetch,
      signal,
    ),
  };
  return evidence ? withOffered(material, evidence) : material;
}

/** Certificates and revocation data that were gathered elsewhere or earlier. */
export type Offered = Pick<Evidence, 'certificates' | 'crls' | 'ocspResponses'>;

/** What is offered adds no anchor, and does not keep the network from being asked. */
export function withOffered(material: Material, offered: Offered): Material {
  const pool = new Pool(material.pool);
  for (const der of offered.certificates) pool.add(asBuffer(der));
  const crls = offered.crls.flatMap((der) => Crl.tryParse(asBuffer(der)) ?? []);
  const ocspResponses = offered.ocspResponses
    .map((der) => readOcspResponse(asBuffer(der)))
    .filter((response) => typeof response !== 'string');
  return {
    ...material,
    pool,
    crls: [...material.crls, ...crls],
    ocspResponses: [...material.ocspResponses, ...ocspResponses],
    secondHand: new Set([...material.secondHand, ...[...crls, ...ocspResponses].map(({ der }) => der)]),
  };
}

import { readBundle } from '../../x509/bundle.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { pathFields } from '../../x509/path-fields.ts';
import type { Obtained, Wanted } from '../network/remote.ts';
import { REQUESTS } from '../network/requests.ts';
import type { PathContext } from './context.ts';
import { type AnchoredPath, buildPaths, type Built, isLinked, topOf } from './build.ts';

/** From each of the cache and the network, for one certificate. */
const MAX_FETCHES = 5;
/** A bridge's bundle lists every certificate that was issued to it. They are parsed only as they are needed. */
const MAX_CERTIFICATES = 1000;

interface Searched extends Built {
  /** Why downloads failed. */
  obstacles: string[];
}

/** Builds paths, and where none reaches an anchor, follows the certificates' AIA addresses. */
export async function searchPaths(target: Certificate, context: PathContext): Promise<Searched> {
  let built = buildPaths(target, context);
  const obstacles: string[] = [];
  const fetched: Obtained<Buffer[]>[] = [];
  // An issuer that has expired may since have been renewed.
  const isUsable = ({ path, anchor }: AnchoredPath): boolean =>
    isLinked(path) &&
    (!target.isInDate(context.at) ||
      [...path.slice(0, -1), anchor.validity].every(
        ({ notBefore, notAfter }) => notBefore <= context.at && context.at <= notAfter,
      ));

  for (const origin of ['cache', 'network'] as const) {
    const tried = new Set<string>();
    while (!built.anchored.some(isUsable) && tried.size < MAX_FETCHES) {
      const url = issuerUrls(built).find((candidate) => !tried.has(candidate));
      if (url === undefined) break;
      tried.add(url);
      const obtained = await context.remote.obtain(origin, wantIssuers(url));
      if (typeof obtained === 'string') obstacles.push(obtained);
      if (typeof obtained !== 'object') continue;
      fetched.push(obtained);
      if (obtained.value.filter((der) => context.pool.add(der)).length > 0)
        built = buildPaths(target, context);
    }
  }

  // Only what led to an anchor is cached, so that a stranger cannot fill the disk.
  const useful = built.anchored.flatMap(({ path }) => (isLinked(path) ? path : []));
  for (const download of fetched) {
    if (useful.some(({ der }) => download.value.some((held) => held.equals(der)))) await download.keep();
  }
  return { ...built, obstacles };
}

/** Those nearest to a dead end first. */
function issuerUrls({ deadEnds, anchored }: Built): string[] {
  const certificates = [...deadEnds.map(topOf), ...deadEnds.flat(), ...anchored.flatMap(({ path }) => path)];
  return certificates.flatMap((certificate) => pathFields(certificate)?.issuerUrls ?? []);
}

function wantIssuers(url: string): Wanted<Buffer[]> {
  function parse(bytes: Buffer): Buffer[] | string {
    const { certificates } = readBundle(bytes);
    return certificates.length > 0 ? certificates.slice(0, MAX_CERTIFICATES) : 'holds no certificate';
  }
  return { kind: 'issuers', request: REQUESTS.issuers(url), parse };
}

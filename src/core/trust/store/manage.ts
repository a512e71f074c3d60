// What "sealbench trust" does.
import { SealbenchError } from '../../base/errors.ts';
import { homeFolder, type HomeOptions } from '../../base/home.ts';
import type { CertificateSummary } from '../../report/report.ts';
import { quote } from '../../base/text.ts';
import { Certificate } from '../../x509/certificate.ts';
import { isSignedByItself, pinOf } from '../path/anchor.ts';
import { allLists, describeLists, type ListedList, removeLists } from './manage-lists.ts';
import { PINNED_ROOTS, type PinnedRoot } from './pinned-roots.ts';
import { TrustStore } from './store.ts';
import { readAnchorFile } from './trust-files.ts';

export type Role = 'pinned-root' | 'added-root' | 'untrusted-root' | 'issuer';

export interface StoredCertificate extends CertificateSummary {
  role: Role;
}

export interface TrustListing {
  certificates: StoredCertificate[];
  /** Pinned roots that have not been imported. */
  missingRoots: PinnedRoot[];
  /** CRLs and OCSP answers. */
  lists: ListedList[];
}

export async function listTrust(options: HomeOptions = {}): Promise<TrustListing> {
  const store = new TrustStore(homeFolder(options));
  const [pool, roots] = [await store.read('pool'), await store.read('roots')];
  const described = [pool, roots].flatMap((ders) =>
    ders.map((der) => describe(Certificate.parse(der), ders === roots)),
  );
  const byFingerprint = new Map(described.map((certificate) => [certificate.sha256, certificate]));
  const held = [...pool, ...roots].map((der) => pinOf(Certificate.parse(der), PINNED_ROOTS));
  return {
    certificates: [...byFingerprint.values()].sort((a, b) =>
      a.name.localeCompare(b.name, 'en', { numeric: true }),
    ),
    missingRoots: PINNED_ROOTS.filter((pin) => !held.includes(pin)),
    lists: describeLists(await allLists(options)),
  };
}

export type ImportedCertificate = StoredCertificate & { isNew: boolean };

/** Adds certificates to the pool. Only a pinned root becomes trusted by that. */
export async function storeCertificates(
  certificates: readonly Certificate[],
  options: HomeOptions,
): Promise<ImportedCertificate[]> {
  const store = new TrustStore(homeFolder(options));
  const roots = await store.read('roots');
  const imported = [];
  for (const certificate of certificates) {
    const isAdded = roots.some((der) => der.equals(certificate.der));
    imported.push({ ...describe(certificate, isAdded), isNew: await store.add('pool', certificate) });
  }
  return imported;
}

/** Trusts one certificate as a root. Where the file holds several, `match` must single it out. */
export async function addRoot(
  file: string,
  match: string | undefined,
  options: HomeOptions = {},
): Promise<StoredCertificate> {
  const root = theOne(await readAnchorFile(file), match, quote(file));
  await new TrustStore(homeFolder(options)).add('roots', root);
  return describe(root, true);
}

/** A name means a certificate. A list is named by its fingerprint. */
export async function removeStored(
  match: string,
  options: HomeOptions = {},
): Promise<StoredCertificate | ListedList> {
  const { certificates, lists } = await listTrust(options);
  const stored = theOne(
    [...certificates, ...lists.filter(({ name }) => name.toLowerCase() !== match.trim().toLowerCase())],
    match,
    'The trust store',
  );
  if ('thisUpdate' in stored) await removeLists([stored.sha256], options);
  else await new TrustStore(homeFolder(options)).remove(stored.sha256);
  return stored;
}

function describe(certificate: Certificate, isAdded: boolean): StoredCertificate {
  const pin = pinOf(certificate, PINNED_ROOTS);
  const isPinned = pin && (pin.sha256 === certificate.sha256 || isSignedByItself(certificate));
  const role = isPinned
    ? 'pinned-root'
    : isAdded
      ? 'added-root'
      : certificate.isSelfIssued
        ? 'untrusted-root'
        : 'issuer';
  return { ...certificate.summary(), role };
}

/** By whole name, or by at least eight digits of the fingerprint. */
function theOne<T extends { name: string; sha256: string }>(
  all: readonly T[],
  match: string | undefined,
  place: string,
): T {
  const wanted = match?.trim().toLowerCase();
  const digits = wanted?.replace(/[: ]/g, '') ?? '';
  const [only, ...others] = all.filter(
    ({ name, sha256 }) =>
      wanted === undefined ||
      name.toLowerCase() === wanted ||
      (digits.length >= 8 && sha256.startsWith(digits)),
  );
  if (!only)
    throw new SealbenchError(
      'certificate-not-found',
      `${place} holds no certificate with the name or fingerprint ${quote(match ?? '')}.`,
    );
  if (others.length === 0) return only;
  const examples = [only, ...others]
    .slice(0, 5)
    .map(({ name, sha256 }) => `${quote(name)} (${sha256.slice(0, 12)})`);
  throw new SealbenchError(
    'certificate-ambiguous',
    `${place} holds ${others.length + 1} such certificates, among them ${examples.join(', ')}. Name one by its fingerprint.`,
  );
}

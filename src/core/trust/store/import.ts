import { homeFolder, type HomeOptions } from '../../base/home.ts';
import { assertNotFixed, type Policy } from '../../settings/policy.ts';
import { Certificate } from '../../x509/certificate.ts';
import { type OcspResponse, readOcspResponse } from '../revocation/ocsp-response.ts';
import { describeLists, type ListedList, indexCrl, indexResponse } from './manage-lists.ts';
import { type ImportedCertificate, storeCertificates } from './manage.ts';
import { RevocationStore, type IndexedList } from './revocation-store.ts';
import { TrustStore } from './store.ts';
import { certificatesIn, crlsIn, FOR_LISTS } from './trust-files.ts';
import { sourcesIn, unreadable } from './trust-sources.ts';

export interface Imported {
  certificates: ImportedCertificate[];
  lists: (ListedList & { isNew: boolean })[];
  /** How many files of a folder or a ZIP gave nothing. */
  passedOver: number;
}

/**
 * Stores the certificates, CRLs and OCSP answers of a file, a ZIP or a folder. A policy that fixes the bundles keeps
 * certificates out, but not revocation data, which only its issuer can sign.
 */
export async function importTrust(
  path: string,
  policy: Policy,
  options: HomeOptions = {},
): Promise<Imported> {
  const store = new RevocationStore(homeFolder(options));
  const takesCertificates = !('bundles' in policy.values);
  const certificates = new Map<string, Certificate>();
  const responses: OcspResponse[] = [];
  const indexed: IndexedList[] = [];
  const added = new Set<string>();
  const keep = async (list: IndexedList, der: Buffer): Promise<void> => {
    if (await store.add(list, der)) added.add(list.sha256);
    indexed.push(list);
  };

  let passedOver = 0;
  // One list at a time, since a ZIP of them can be larger than memory.
  for await (const source of sourcesIn(path, FOR_LISTS)) {
    const response = readOcspResponse(source.bytes);
    if (typeof response !== 'string') {
      responses.push(response);
      continue;
    }
    const [found, crls] = [certificatesIn(source, path), crlsIn(source, path)];
    for (const certificate of found) certificates.set(certificate.sha256, certificate);
    for (const crl of crls) await keep(indexCrl(crl), crl.der);
    if (crls.length === 0 && (found.length === 0 || !takesCertificates)) passedOver++;
  }
  const known =
    responses.length > 0 ? [...certificates.values(), ...(await storedCertificates(options))] : [];
  for (const response of responses)
    for (const list of indexResponse(response, known)) await keep(list, response.der);

  if (indexed.length === 0) {
    if (certificates.size === 0)
      throw unreadable(
        path,
        'holds no certificate, whole revocation list or OCSP answer. Choose a PEM, DER, PKCS#7 or ZIP file of them, or download it again',
      );
    assertNotFixed(policy, 'bundles', 'no other certificates can be imported');
  }
  return {
    certificates: takesCertificates ? await storeCertificates([...certificates.values()], options) : [],
    lists: describeLists(indexed).map((list) => ({ ...list, isNew: added.has(list.sha256) })),
    passedOver,
  };
}

async function storedCertificates(options: HomeOptions): Promise<Certificate[]> {
  const store = new TrustStore(homeFolder(options));
  return Certificate.parseAll([...(await store.read('roots')), ...(await store.read('pool'))]);
}

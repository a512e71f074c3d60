// Certificates, CRLs and OCSP answers from what the user names. The bytes decide what a file is.
import { type Bundle, readBundle } from '../../x509/bundle.ts';
import { Certificate } from '../../x509/certificate.ts';
import { Crl, MAX_CRL_FIELD_BYTES } from '../revocation/crl.ts';
import { type OcspResponse, readOcspResponse } from '../revocation/ocsp-response.ts';
import { damaged, MAX_FILE_MIB, type Source, sourcesIn, unreadable } from './trust-sources.ts';

/** DoD publishes the lists of all its authorities in one ZIP. */
export const FOR_LISTS = { maxZipMiB: 2048, opensZipsInFolders: true };

/** The certificates in a PEM, DER, PKCS#7 or ZIP file, or in a folder of them, without repeats. */
export function readCertificateFile(path: string): Promise<[Certificate, ...Certificate[]]> {
  return readCertificates(path, true);
}

/** As that, but a folder's ZIP files stay shut: one may be an evidence bundle, full of a stranger's roots. */
export function readAnchorFile(path: string): Promise<[Certificate, ...Certificate[]]> {
  return readCertificates(path, false);
}

async function readCertificates(
  path: string,
  opensZipsInFolders: boolean,
): Promise<[Certificate, ...Certificate[]]> {
  const found = new Map<string, Certificate>();
  for await (const source of sourcesIn(path, { maxZipMiB: MAX_FILE_MIB, opensZipsInFolders }))
    for (const certificate of certificatesIn(source, path)) found.set(certificate.sha256, certificate);
  const [first, ...others] = found.values();
  if (first) return [first, ...others];
  throw unreadable(path, 'holds no certificate. Choose a PEM, DER, PKCS#7 or ZIP file of certificates');
}

export async function readCrlFile(path: string): Promise<Crl[]> {
  const crls: Crl[] = [];
  for await (const source of sourcesIn(path, FOR_LISTS)) crls.push(...crlsIn(source, path));
  if (crls.length > 0) return crls;
  throw unreadable(
    path,
    'holds no whole revocation list. Choose a .crl file in DER or PEM, or download it again',
  );
}

export async function readOcspFile(path: string): Promise<OcspResponse[]> {
  const responses: OcspResponse[] = [];
  let fault = 'holds no OCSP response';
  for await (const { bytes, place } of sourcesIn(path, FOR_LISTS)) {
    const response = readOcspResponse(bytes);
    if (typeof response !== 'string') responses.push(response);
    else if (place === 'named') fault = response;
  }
  if (responses.length > 0) return responses;
  throw unreadable(path, `${fault}. Choose an OCSP response in DER`);
}

export function certificatesIn(source: Source, path: string): Certificate[] {
  return bundleIn(source, path).certificates.flatMap((der) => {
    const certificate = Certificate.tryParse(der);
    if (!certificate && source.place !== 'folder') throw damaged(path);
    return certificate ?? [];
  });
}

export function crlsIn(source: Source, path: string): Crl[] {
  return bundleIn(source, path).crls.flatMap((der) => {
    const crl = Crl.tryParse(der);
    if (crl || source.place === 'folder') return crl ?? [];
    throw unreadable(
      path,
      `holds a revocation list that is damaged, or has more than ${MAX_CRL_FIELD_BYTES >> 10} KiB beside its entries. Download it again`,
    );
  });
}

function bundleIn({ bytes, place }: Source, path: string): Pick<Bundle, 'certificates' | 'crls'> {
  const bundle = readBundle(bytes);
  // A ZIP or a folder also holds documents, and a stray block in one must not spoil the rest.
  if (place === 'named' && bundle.damaged > 0) throw damaged(path);
  return place === 'folder' && bundle.isEnclosed ? { certificates: [], crls: [] } : bundle;
}

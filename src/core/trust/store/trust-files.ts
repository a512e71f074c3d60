import yauzl from 'yauzl';
import { SealbenchError } from '../../base/errors.ts';
import { readSmallFile } from '../../files/input-file.ts';
import { quote } from '../../base/text.ts';
import { type Bundle, readBundle } from '../../x509/bundle.ts';
import { Certificate } from '../../x509/certificate.ts';
import { Crl } from '../revocation/crl.ts';
import { type OcspResponse, readOcspResponse } from '../revocation/ocsp-response.ts';

const MAX_FILE_BYTES = 256 << 20;
const MAX_MEMBERS = 2000;

/** The certificates in a PEM, DER, PKCS#7 or ZIP file, without repeats. */
export async function readCertificateFile(file: string): Promise<[Certificate, ...Certificate[]]> {
  const certificates = (await readBundleFile(file)).certificates.map(
    (der) => Certificate.tryParse(der) ?? throwDamaged(file),
  );
  const [first, ...others] = new Map(
    certificates.map((certificate) => [certificate.sha256, certificate]),
  ).values();
  if (!first)
    throw unreadable(file, 'holds no certificate. Choose a PEM, DER, PKCS#7 or ZIP file of certificates');
  return [first, ...others];
}

export async function readCrlFile(file: string): Promise<Crl[]> {
  const { crls } = await readBundleFile(file);
  if (crls.length === 0)
    throw unreadable(
      file,
      'holds no whole revocation list. Choose a .crl file in DER or PEM, or download it again',
    );
  return crls.map((der) => Crl.tryParse(der) ?? throwDamaged(file));
}

export async function readOcspFile(file: string): Promise<OcspResponse> {
  const response = readOcspResponse(await readSmallFile(file, MAX_FILE_BYTES));
  if (typeof response === 'string') throw unreadable(file, `${response}. Choose an OCSP response in DER`);
  return response;
}

async function readBundleFile(file: string): Promise<Bundle> {
  const bytes = await readSmallFile(file, MAX_FILE_BYTES);
  const members =
    bytes.toString('latin1', 0, 4) === 'PK\x03\x04'
      ? await unzip(file, bytes).catch((error: unknown) => {
          if (error instanceof SealbenchError) throw error;
          return throwDamaged(file);
        })
      : undefined;
  const bundles = (members ?? [bytes]).map(readBundle);
  // A ZIP bundle also holds documents, and a stray block in one must not spoil the rest.
  if (!members && bundles.some(({ damaged }) => damaged > 0)) throwDamaged(file);
  return {
    certificates: bundles.flatMap((bundle) => bundle.certificates),
    crls: bundles.flatMap((bundle) => bundle.crls),
    damaged: 0,
  };
}

async function unzip(file: string, bytes: Buffer): Promise<Buffer[]> {
  const zip = await yauzl.fromBufferPromise(bytes, { decodeStrings: false });
  const members: Buffer[] = [];
  let total = 0;
  for await (const entry of zip.eachEntry()) {
    if ((total += entry.uncompressedSize) > MAX_FILE_BYTES || members.length >= MAX_MEMBERS)
      throw unreadable(
        file,
        `holds more than ${MAX_MEMBERS} files or ${MAX_FILE_BYTES >> 20} MiB. Unpack it, and choose the files that you need`,
      );
    const chunks: Buffer[] = [];
    for await (const chunk of await zip.openReadStreamPromise(entry)) chunks.push(chunk as Buffer);
    members.push(Buffer.concat(chunks));
  }
  return members;
}

function throwDamaged(file: string): never {
  throw unreadable(file, 'is damaged, cut short or encrypted. Download or export it again');
}

function unreadable(file: string, fault: string): SealbenchError {
  return new SealbenchError('trust-file-unreadable', `${quote(file)} ${fault}.`);
}

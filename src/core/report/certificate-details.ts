import { describeKey } from '../crypto/describe-key.ts';
import type { Certificate, KeyUsage } from '../x509/certificate.ts';
import { FORM, webAddresses } from '../x509/general-name.ts';
import { pathFields } from '../x509/path-fields.ts';
import { DOCUMENT_PURPOSES, PURPOSE } from '../x509/purposes.ts';
import { certificateFacts, type Fact } from './facts.ts';

const USAGES: Record<KeyUsage, string> = {
  digitalSignature: 'Digital signature',
  nonRepudiation: 'Non-repudiation',
  keyEncipherment: 'Key encipherment',
  dataEncipherment: 'Data encipherment',
  keyAgreement: 'Key agreement',
  keyCertSign: 'Signing certificates',
  cRLSign: 'Signing revocation lists',
};

const PURPOSES: Record<string, string> = {
  ...Object.fromEntries(DOCUMENT_PURPOSES.map((oid) => [oid, 'Signing documents or mail'])),
  [PURPOSE.any]: 'Any',
  [PURPOSE.serverAuthentication]: 'Identifying a server',
  [PURPOSE.clientAuthentication]: 'Logging in',
  [PURPOSE.smartCardLogon]: 'Smart card logon',
  [PURPOSE.timeStamping]: 'Timestamps',
  [PURPOSE.ocspSigning]: 'Revocation answers',
};

/** What the certificate viewer shows. */
export function certificateDetails(certificate: Certificate): Fact[] {
  const fields = pathFields(certificate);
  const lists: Record<string, readonly string[] | undefined> = {
    'E-mail': fields?.alternativeNames.filter(({ form }) => form === FORM.email).map(({ text }) => text),
    Key: [describeKey(certificate.key.info)],
    'Key usage': certificate.keyUsages?.map((usage) => USAGES[usage]),
    Purposes: certificate.purposes?.map((oid) => PURPOSES[oid] ?? oid),
    Policies: fields?.policies,
    'Revocation lists': fields?.distributionPoints.flatMap(({ names }) => webAddresses(names)),
    OCSP: fields?.ocspUrls,
  };
  return [
    ...certificateFacts(certificate.summary()),
    ...Object.entries(lists).flatMap(([name, items = []]) =>
      items.length === 0 ? [] : { name, value: [...new Set(items)].join(', ') },
    ),
  ];
}

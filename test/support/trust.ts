import { checkCertificate } from '../../src/core/index.ts';
import { importTrust } from '../../src/core/trust/store/import.ts';
import { addRoot } from '../../src/core/trust/store/manage.ts';
import { oid, sequence } from './der.ts';
import { newFile, newFolder } from './files.ts';
import { extension } from './pki.ts';

export const policies = (...oids) =>
  extension('2.5.29.32', sequence(...oids.map((policy) => sequence(oid(policy)))));

/** Files for certificates, or for bytes. */
export const filesOf = (...items) => items.map((item) => newFile('item', item.der ?? item));

/** Checks a certificate in a home of its own, trusting its root and knowing its issuers. */
export function check(certificate, { crls = [], ocspResponses = [], ...options } = {}) {
  const issuers = [];
  for (let { issuer } = certificate; issuer; { issuer } = issuer) issuers.push(issuer);
  return checkCertificate(filesOf(certificate)[0], {
    home: newFolder(),
    anchors: filesOf(issuers.pop() ?? certificate),
    certificates: filesOf(...issuers),
    crls: filesOf(...crls),
    ocspResponses: filesOf(...ocspResponses),
    ...options,
  });
}

export async function importInto(home, ...certificates) {
  for (const file of filesOf(...certificates)) await importTrust(file, { files: [], values: {} }, { home });
}

/** A home in which the root is trusted and the issuers are imported. */
export async function homeTrusting(root, ...issuers) {
  const home = newFolder();
  await addRoot(filesOf(root)[0], undefined, { home });
  await importInto(home, ...issuers);
  return home;
}

/** A report's verdict, then its findings' codes. */
export const outline = ({ verdict, findings }) =>
  [verdict, ...findings.filter(({ severity }) => severity !== 'info').map(({ code }) => code)].join(' ');

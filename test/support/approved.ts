import { entriesOf, signatureXml } from './dcarc.ts';
import { newFolder, writeIn } from './files.ts';
import { certify } from './pki.ts';
import { crlAt, crlOf } from './revocation.ts';
import { serve } from './server.ts';
import { importInto, policies } from './trust.ts';
import { programPinning, REPORT_CSV } from './window.ts';
import { zip } from './zip.ts';

const MEDIUM_HARDWARE = policies('2.16.840.1.101.3.2.1.12.10');

/** An authority that the program takes for an ECA one, with its revocation lists on a loopback server. */
export async function approvedPki() {
  const routes = {};
  const server = await serve(routes);
  const root = certify('Example ECA Root', { isAuthority: true });
  const ca = certify('Example ECA 1', {
    issuer: root,
    isAuthority: true,
    extensions: [MEDIUM_HARDWARE, crlAt(`${server.url}/root.crl`)],
  });
  const extensions = [MEDIUM_HARDWARE, crlAt(`${server.url}/ca.crl`)];
  const person = certify('Example Cost Analyst', { issuer: ca, purposes: ['1.3.6.1.5.5.7.3.4'], extensions });
  const revoked = certify('Example Former Employee', { issuer: ca, extensions });
  Object.assign(routes, {
    '/root.crl': crlOf(root),
    '/ca.crl': crlOf(ca, { revoked: [{ ...revoked, reason: 1 }] }),
  });
  const home = newFolder();
  await importInto(home, root, ca);

  /** Writes a signed file. With `later`, its content is changed to that after signing. */
  function signedBy(signer, folder, name, { content = REPORT_CSV, later = content } = {}) {
    const signature = signatureXml(signer, { content, issuer: 'CN=Example ECA 1,O=Test PKI\\, Inc.,C=US' });
    return writeIn(folder, `${name}.dcarcsf`, zip(entriesOf(signature, { content: later, filename: name })));
  }
  return { root, ca, person, revoked, server, home, program: programPinning(root), signedBy };
}

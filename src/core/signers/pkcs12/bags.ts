import { createPrivateKey, type KeyObject } from 'node:crypto';
import * as asn1js from 'asn1js';
import { type Asn1Node, childrenOf, encodingOf, octetsOf, oidOf, parseAsn1 } from '../../asn1/asn1.ts';
import { Certificate } from '../../x509/certificate.ts';
import { decrypt, type Password } from './password-crypto.ts';

const DATA = '1.2.840.113549.1.7.1';
const ENCRYPTED_DATA = '1.2.840.113549.1.7.6';
const KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const SHROUDED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';

export interface Bags {
  keys: KeyObject[];
  certificates: Certificate[];
}

/** A PFX's AuthenticatedSafe, and the MAC over it if there is one. */
export function readPfx(bytes: Buffer): { safe: Buffer; macData: Asn1Node | undefined } {
  // Some tools pad the file.
  const [, authSafe, macData] = childrenOf(
    parseAsn1(bytes.subarray(0, asn1js.fromBER(bytes, { parseEmbedded: false }).offset)),
  );
  return { safe: octetsOf(typed(authSafe).value), macData };
}

/** The keys and certificates in an AuthenticatedSafe. Bags of other kinds are passed over. */
export async function openBags(safe: Buffer, password: Password): Promise<Bags> {
  const found: Bags = { keys: [], certificates: [] };
  const decrypted = (algorithm: Asn1Node | undefined, data: Asn1Node | undefined): Promise<Buffer> =>
    decrypt(algorithm, octetsOf(data), password);

  for (const { type, value } of childrenOf(parseAsn1(safe)).map(typed)) {
    if (type !== DATA && type !== ENCRYPTED_DATA) continue;
    const [, algorithm, data] = type === DATA ? [] : childrenOf(childrenOf(value)[1]);
    const contents = type === DATA ? octetsOf(value) : await decrypted(algorithm, data);
    for (const bag of childrenOf(parseAsn1(contents)).map(typed)) {
      if (bag.type === CERTIFICATE_BAG) {
        found.certificates.push(Certificate.parse(octetsOf(typed(bag.value).value)));
      } else if (bag.type === KEY_BAG || bag.type === SHROUDED_KEY_BAG) {
        const [keyAlgorithm, keyData] = childrenOf(bag.value);
        const key = bag.type === KEY_BAG ? encodingOf(bag.value) : await decrypted(keyAlgorithm, keyData);
        found.keys.push(createPrivateKey({ key, format: 'der', type: 'pkcs8' }));
      }
    }
  }
  return found;
}

/** A ContentInfo, a SafeBag and a CertBag all read: an identifier, then a value tagged [0]. */
function typed(node: Asn1Node | undefined): { type: string; value: Asn1Node } {
  const [type, tagged] = childrenOf(node);
  return { type: oidOf(type), value: childrenOf(tagged)[0] ?? new asn1js.Null() };
}

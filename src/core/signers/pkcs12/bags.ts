import * as pkijs from 'pkijs';
import {
  type Asn1Node,
  childrenOf,
  encodingOf,
  octetsOf,
  oidOf,
  parseAsn1,
  required,
} from '../../asn1/asn1.ts';
import { firstValueIn, membersOf } from '../../asn1/members.ts';
import { PrivateKey } from '../../crypto/private-key.ts';
import { Certificate } from '../../x509/certificate.ts';
import { decrypt, type Password } from './password-crypto.ts';

const KEY_BAG = '1.2.840.113549.1.12.10.1.1';
const SHROUDED_KEY_BAG = '1.2.840.113549.1.12.10.1.2';
const CERTIFICATE_BAG = '1.2.840.113549.1.12.10.1.3';

export interface Bags {
  keys: PrivateKey[];
  certificates: Certificate[];
}

/** A PFX's AuthenticatedSafe, and the MAC over it if there is one. */
export function readPfx(bytes: Buffer): { safe: Buffer; macData: Asn1Node | undefined } {
  // Some tools pad the file.
  const schema = parseAsn1(firstValueIn(bytes));
  const { authSafe } = new pkijs.PFX({ schema });
  return { safe: octetsOf(authSafe.content as Asn1Node), macData: childrenOf(schema)[2] };
}

/** The keys and certificates in an AuthenticatedSafe. Bags of other kinds are passed over. */
export async function openBags(safe: Buffer, password: Password): Promise<Bags> {
  const found: Bags = { keys: [], certificates: [] };
  for (const part of new pkijs.AuthenticatedSafe({ schema: parseAsn1(safe) }).safeContents) {
    const contents = await safeContentsOf(part, password);
    for (const { type, value } of contents ? membersOf(contents).map((bag) => readBag(parseAsn1(bag))) : []) {
      if (type === CERTIFICATE_BAG) {
        found.certificates.push(Certificate.parse(octetsOf(readBag(value).value)));
      } else if (type === KEY_BAG || type === SHROUDED_KEY_BAG) {
        const key = type === KEY_BAG ? encodingOf(value) : await decryptKey(value, password);
        found.keys.push(PrivateKey.fromPkcs8(key));
      }
    }
  }
  return found;
}

async function safeContentsOf(part: pkijs.ContentInfo, password: Password): Promise<Buffer | undefined> {
  const schema = part.content as Asn1Node;
  if (part.contentType === pkijs.ContentInfo.DATA) return octetsOf(schema);
  if (part.contentType !== pkijs.ContentInfo.ENCRYPTED_DATA) return undefined;
  const { contentEncryptionAlgorithm, encryptedContent } = new pkijs.EncryptedData({ schema })
    .encryptedContentInfo;
  return decrypt(contentEncryptionAlgorithm, octetsOf(encryptedContent), password);
}

function decryptKey(schema: Asn1Node, password: Password): Promise<Buffer> {
  const { encryptionAlgorithm, encryptedData } = new pkijs.PKCS8ShroudedKeyBag({ schema });
  return decrypt(encryptionAlgorithm, octetsOf(encryptedData), password);
}

/** A SafeBag or a CertBag: an identifier, then a value tagged [0]. pkijs refuses a file with a bag that it does not know. */
function readBag(node: Asn1Node): { type: string; value: Asn1Node } {
  const [type, tagged] = childrenOf(node);
  return { type: oidOf(type), value: required(childrenOf(tagged)[0]) };
}

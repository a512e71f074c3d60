// The password schemes of PKCS#12 (RFC 7292). pkijs has only the new one, and the runtime has none.
import { type AlgorithmIdentifier, MacData, PBES2Params, PBKDF2Params } from 'pkijs';
import { type CipherName, decryptCbc, hmacOf, pbkdf2 } from '../../crypto/ciphers.ts';
import { digestOf, hashByOid } from '../../crypto/hashes.ts';
import { type Asn1Node, childrenOf, octetsOf, required, signedOf } from '../../asn1/asn1.ts';

/** A scheme that this file does not know, as opposed to a wrong password. */
export class UnsupportedScheme extends Error {}

/** The old schemes take the password as UTF-16, the new one as UTF-8. */
export interface Password {
  utf8: Buffer;
  utf16: Buffer;
}

const PBES2 = '1.2.840.113549.1.5.13';
const PBMAC1 = '1.2.840.113549.1.5.14';
const PBKDF2 = '1.2.840.113549.1.5.12';
const MAX_ITERATIONS = 10_000_000;
const KEY_MATERIAL = { key: 1, iv: 2, mac: 3 } as const;

type Cipher = readonly [name: CipherName, keyLength: number];

const OLD_CIPHERS: Record<string, Cipher> = {
  '1.2.840.113549.1.12.1.3': ['3des', 24],
  '1.2.840.113549.1.12.1.4': ['3des', 16],
  '1.2.840.113549.1.12.1.5': ['rc2', 16],
  '1.2.840.113549.1.12.1.6': ['rc2', 5],
};
const NEW_CIPHERS: Record<string, Cipher> = {
  '1.2.840.113549.3.7': ['3des', 24],
  '2.16.840.1.101.3.4.1.2': ['aes', 16],
  '2.16.840.1.101.3.4.1.22': ['aes', 24],
  '2.16.840.1.101.3.4.1.42': ['aes', 32],
};
const HMAC_SHA1 = '1.2.840.113549.2.7';
const HMACS: Record<string, string> = {
  [HMAC_SHA1]: 'sha1',
  '1.2.840.113549.2.8': 'sha224',
  '1.2.840.113549.2.9': 'sha256',
  '1.2.840.113549.2.10': 'sha384',
  '1.2.840.113549.2.11': 'sha512',
};

/** The bytes that a typed password may stand for: tools differ on accents, and on the empty one. */
export function spellingsOf(typed: string): Password[] {
  const spellings = [...new Set([typed, typed.normalize('NFC'), typed.normalize('NFD')])].map((text) => ({
    utf8: Buffer.from(text),
    utf16: Buffer.from(`${text}\0`, 'utf16le').swap16(),
  }));
  return typed === '' ? [...spellings, { utf8: Buffer.alloc(0), utf16: Buffer.alloc(0) }] : spellings;
}

export function macMatches(macData: Asn1Node, data: Uint8Array, password: Password): boolean {
  const { mac, macSalt } = new MacData({ schema: macData });
  const oid = mac.digestAlgorithm.algorithmId;
  let hash, key;
  if (oid === PBMAC1) {
    // Its parameters have the shape of PBES2's.
    const { keyDerivationFunc, encryptionScheme } = new PBES2Params({
      schema: parametersOf(mac.digestAlgorithm),
    });
    hash = known(HMACS, encryptionScheme.algorithmId);
    key = deriveNew(keyDerivationFunc, password, undefined);
  } else {
    hash = hashByOid(oid);
    if (!hash) throw new UnsupportedScheme(oid);
    const count = childrenOf(macData)[2];
    key = deriveOld(hash, password, octetsOf(macSalt), count ? iterationsOf(count) : 1, KEY_MATERIAL.mac);
  }
  return hmacOf(hash, key, data).equals(octetsOf(mac.digest));
}

export function decrypt(
  algorithm: AlgorithmIdentifier,
  data: Uint8Array,
  password: Password,
): Promise<Buffer> {
  const oid = algorithm.algorithmId;
  if (oid === PBES2) {
    const { keyDerivationFunc, encryptionScheme } = new PBES2Params({ schema: parametersOf(algorithm) });
    const [cipher, keyLength] = known(NEW_CIPHERS, encryptionScheme.algorithmId);
    const key = deriveNew(keyDerivationFunc, password, keyLength);
    return decryptCbc(cipher, key, octetsOf(parametersOf(encryptionScheme)), data);
  }
  const [cipher, keyLength] = known(OLD_CIPHERS, oid);
  const [salt, iterations] = childrenOf(parametersOf(algorithm));
  const derive = (purpose: number, length: number): Buffer =>
    deriveOld('sha1', password, octetsOf(salt), iterationsOf(iterations), purpose, length);
  return decryptCbc(cipher, derive(KEY_MATERIAL.key, keyLength), derive(KEY_MATERIAL.iv, 8), data);
}

/** RFC 8018 appendix A.2. The key's length and the hash may each be left out. */
function deriveNew(derivation: AlgorithmIdentifier, password: Password, length: number | undefined): Buffer {
  if (derivation.algorithmId !== PBKDF2) throw new UnsupportedScheme(derivation.algorithmId);
  const stated = new PBKDF2Params({ schema: parametersOf(derivation) });
  return pbkdf2(
    known(HMACS, stated.prf?.algorithmId ?? HMAC_SHA1),
    password.utf8,
    octetsOf(stated.salt as Asn1Node),
    iterationsOf(childrenOf(parametersOf(derivation))[1]),
    length ?? Math.min(stated.keyLength ?? 32, 128),
  );
}

/** RFC 7292 appendix B.2. Without a length, gives one digest's worth. */
function deriveOld(
  hash: string,
  password: Password,
  salt: Buffer,
  iterations: number,
  purpose: number,
  length?: number,
): Buffer {
  const blockSize = hash === 'sha384' || hash === 'sha512' ? 128 : 64;
  const toBlocks = (bytes: Buffer): Buffer =>
    Buffer.alloc(Math.ceil(bytes.length / blockSize) * blockSize, bytes);
  const input = Buffer.concat([toBlocks(salt), toBlocks(password.utf16)]);
  let output = Buffer.alloc(0);
  do {
    let digest: Buffer = Buffer.concat([Buffer.alloc(blockSize, purpose), input]);
    for (let round = iterations; round > 0; round--) digest = digestOf(hash, digest);
    output = Buffer.concat([output, digest]);
    const addend = toBlocks(digest);
    for (let index = input.length - 1, carry = 0; index >= 0; index--) {
      if (index % blockSize === blockSize - 1) carry = 1;
      carry += input.readUInt8(index) + addend.readUInt8(index % blockSize);
      input[index] = carry & 0xff;
      carry >>= 8;
    }
  } while (output.length < (length ?? 0));
  return output.subarray(0, length);
}

function parametersOf({ algorithmParams }: AlgorithmIdentifier): Asn1Node {
  return required(algorithmParams as Asn1Node | undefined);
}

/** Not from pkijs, which reads a count of four bytes as 0. */
function iterationsOf(count: Asn1Node | undefined): number {
  const iterations = Number(signedOf(count));
  if (iterations >= 1 && iterations <= MAX_ITERATIONS) return iterations;
  throw new UnsupportedScheme(`${iterations} iterations`);
}

function known<T>(table: Record<string, T>, oid: string): T {
  const value = table[oid];
  if (value === undefined) throw new UnsupportedScheme(oid);
  return value;
}

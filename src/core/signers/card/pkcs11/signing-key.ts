import { type Key, MechanismEnum, ObjectClass, type Sign } from 'graphene-pk11';
import { SealbenchError } from '../../../base/errors.ts';
import { digestOf, type HashName } from '../../../crypto/hashes.ts';
import { digestInfo, ecdsaInDer } from '../../../crypto/signature-values.ts';
import { Certificate } from '../../../x509/certificate.ts';
import { EC, type PublicKey, rsaModulusOf } from '../../../x509/public-key.ts';
import { sha1Refused } from '../card-words.ts';
import type { CardLogin } from './card-login.ts';
import { cardError, returnCode } from './return-codes.ts';
import { attribute, readCertificates } from './slots.ts';

const HASHING_MECHANISMS: Record<HashName, MechanismEnum> = {
  sha1: MechanismEnum.SHA1_RSA_PKCS,
  sha256: MechanismEnum.SHA256_RSA_PKCS,
  sha384: MechanismEnum.SHA384_RSA_PKCS,
  sha512: MechanismEnum.SHA512_RSA_PKCS,
};
/** How drivers refuse what they are given to sign, as opposed to failing. */
const REFUSALS = [
  'CKR_ARGUMENTS_BAD',
  'CKR_DATA_INVALID',
  'CKR_DATA_LEN_RANGE',
  'CKR_FUNCTION_NOT_SUPPORTED',
  'CKR_MECHANISM_INVALID',
  'CKR_MECHANISM_PARAM_INVALID',
];

/** The private key of one certificate, on a card that is logged in to. */
export class SigningKey {
  readonly #login: CardLogin;
  readonly #publicKey: PublicKey;
  readonly #key: Key;

  constructor(login: CardLogin, certificate: Uint8Array) {
    this.#login = login;
    this.#publicKey = Certificate.parse(certificate).key;
    this.#key = this.#findKey(certificate);
    if (attribute(this.#key, 'alwaysAuth') !== true) login.forgetPin();
  }

  sign(message: Uint8Array, hash: HashName, isDigest = false): Uint8Array {
    const isEc = this.#publicKey.oid === EC;
    const hashing = isEc || isDigest ? undefined : this.#beginHashing(hash);
    if (hashing) return this.#finish(hashing, Buffer.from(message), hash);
    const digest = isDigest ? Buffer.from(message) : digestOf(hash, message);
    const operation = this.#with(hash, () =>
      this.#begin(isEc ? MechanismEnum.ECDSA : MechanismEnum.RSA_PKCS),
    );
    return isEc
      ? ecdsaInDer(this.#finish(operation, digest, hash))
      : this.#finish(operation, digestInfo(digest, hash), hash);
  }

  #begin(mechanism: MechanismEnum): Sign {
    return this.#login.session.createSign(mechanism, this.#key);
  }

  /** Lets the token hash where it can. Trying is surer than its list of mechanisms, and involves no PIN. */
  #beginHashing(hash: HashName): Sign | undefined {
    try {
      return this.#begin(HASHING_MECHANISMS[hash]);
    } catch (error) {
      if (cardError(error).code === 'card-removed') throw error;
      return undefined;
    }
  }

  #finish(operation: Sign, input: Buffer, hash: HashName): Buffer {
    this.#login.authorizeSignature();
    return this.#with(hash, () => operation.once(input));
  }

  #with<T>(hash: HashName, call: () => T): T {
    try {
      return call();
    } catch (error) {
      const code = returnCode(error) ?? '';
      throw hash === 'sha1' && REFUSALS.includes(code) ? sha1Refused(code) : error;
    }
  }

  /** By modulus where the key shows it, since some tokens give several keys one id, or none. */
  #findKey(certificate: Uint8Array): Key {
    const { session } = this.#login;
    const modulus = rsaModulusOf(this.#publicKey);
    const keys = [...session.find({ class: ObjectClass.PRIVATE_KEY })];
    const bytesOf = (key: (typeof keys)[number], name: string): Buffer =>
      (attribute(key, name) as Buffer | undefined) ?? Buffer.alloc(0);
    let key = keys.find((each) => modulus?.equals(bytesOf(each, 'modulus').subarray(-modulus.length)));
    if (!key) {
      const id = readCertificates(session).find(({ der }) => Buffer.compare(der, certificate) === 0)?.id;
      key = keys.find((each) => id?.equals(bytesOf(each, 'id')));
    }
    if (key) return key.toType<Key>();
    throw new SealbenchError(
      'key-unusable',
      'The card does not hold the private key of that certificate. Choose another certificate.',
    );
  }
}

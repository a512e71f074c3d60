import { type Key, MechanismEnum, ObjectClass, type Session, type Sign, UserType } from 'graphene-pk11';
import { SealbenchError } from '../../../base/errors.ts';
import { digestOf, type HashName } from '../../../crypto/hashes.ts';
import { digestInfo, ecdsaInDer } from '../../../crypto/signature-values.ts';
import { Certificate } from '../../../x509/certificate.ts';
import { EC, type PublicKey, rsaModulusOf } from '../../../x509/public-key.ts';
import { pinLocked, pinWrong } from '../pin-rules.ts';
import { cardError, returnCode } from './return-codes.ts';
import { attribute, type Located, optional, readCard } from './slots.ts';

const HASHING_MECHANISMS: Record<HashName, MechanismEnum> = {
  sha1: MechanismEnum.SHA1_RSA_PKCS,
  sha256: MechanismEnum.SHA256_RSA_PKCS,
  sha384: MechanismEnum.SHA384_RSA_PKCS,
  sha512: MechanismEnum.SHA512_RSA_PKCS,
};
/** CKS_RO_USER_FUNCTIONS and CKS_RW_USER_FUNCTIONS. */
const USER_STATES = [1, 3];

/** A login to one card, for one key. */
export class KeySession {
  readonly #located: Located;
  readonly #session: Session;
  readonly #publicKey: PublicKey;
  readonly #key: Key;
  /** Kept only for a key that wants the PIN with each signature. */
  readonly #signaturePin: string | undefined;

  constructor(located: Located, pin: string) {
    this.#located = located;
    this.#publicKey = Certificate.parse(located.certificate.der).key;
    this.#session = located.slot.open();
    this.#login(pin, UserType.USER);
    this.#key = this.#findKey();
    this.#signaturePin = attribute(this.#key, 'alwaysAuth') === true ? pin : undefined;
  }

  /** False once the card was removed, even if it is back. */
  get isLoggedIn(): boolean {
    const { slot } = this.#located;
    const state = optional(() => {
      // Asking after the slot is what makes a driver notice a change of card.
      slot.module.getSlots(true);
      return slot.lib.C_GetSessionInfo(this.#session.handle).state;
    });
    return state !== undefined && USER_STATES.includes(state);
  }

  get hasCard(): boolean {
    const { slot, card } = this.#located;
    return optional(() => readCard(slot).serial) === card.serial;
  }

  sign(message: Uint8Array, hash: HashName, isDigest = false): Uint8Array {
    const digest = isDigest ? Buffer.from(message) : digestOf(hash, message);
    if (this.#publicKey.oid === EC)
      return ecdsaInDer(this.#finish(this.#session.createSign(MechanismEnum.ECDSA, this.#key), digest));
    const hashing = isDigest ? undefined : this.#beginHashing(hash);
    if (hashing) return this.#finish(hashing, Buffer.from(message));
    return this.#finish(
      this.#session.createSign(MechanismEnum.RSA_PKCS, this.#key),
      digestInfo(digest, hash),
    );
  }

  close(): void {
    try {
      this.#session.logout();
    } finally {
      this.#session.close();
    }
  }

  /** Lets the token hash where it can. Trying is surer than its list of mechanisms, and involves no PIN. */
  #beginHashing(hash: HashName): Sign | undefined {
    try {
      return this.#session.createSign(HASHING_MECHANISMS[hash], this.#key);
    } catch (error) {
      if (cardError(error).code === 'card-removed') throw error;
      return undefined;
    }
  }

  #finish(operation: Sign, input: Buffer): Buffer {
    if (this.#signaturePin !== undefined) this.#login(this.#signaturePin, UserType.CONTEXT_SPECIFIC);
    return operation.once(input);
  }

  #login(pin: string, userType: UserType): void {
    const { slot, card } = this.#located;
    try {
      this.#session.login(pin, userType);
    } catch (error) {
      const code = returnCode(error);
      if (code === 'CKR_USER_ALREADY_LOGGED_IN') return;
      if (code === 'CKR_PIN_LOCKED') throw pinLocked(card);
      throw code === 'CKR_PIN_INCORRECT' ? pinWrong(optional(() => readCard(slot)) ?? card) : error;
    }
  }

  /** By modulus where the key shows it, since some tokens give several keys one id, or none. */
  #findKey(): Key {
    const { id } = this.#located.certificate;
    const modulus = rsaModulusOf(this.#publicKey) ?? Buffer.alloc(0);
    const keys = [...this.#session.find({ class: ObjectClass.PRIVATE_KEY })];
    const bytesOf = (key: (typeof keys)[number], name: string): Buffer =>
      (attribute(key, name) as Buffer | undefined) ?? Buffer.alloc(0);
    const key =
      keys.find(
        (candidate) =>
          modulus.length > 0 && bytesOf(candidate, 'modulus').subarray(-modulus.length).equals(modulus),
      ) ?? keys.find((candidate) => id?.equals(bytesOf(candidate, 'id')));
    if (key) return key.toType<Key>();
    throw new SealbenchError(
      'key-unusable',
      'The card holds that certificate, but not its private key. Choose another certificate.',
    );
  }
}

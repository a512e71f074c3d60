import { SealbenchError, toSealbenchError } from '../base/errors.ts';
import { createHash, type HashName } from '../crypto/hashes.ts';
import type { Signer } from '../signers/signer.ts';
import { throwIfCancelled, unlessCancelled } from '../base/task.ts';

/** Shorter messages go to the signer whole, since some tokens insist on doing the hashing. */
const MAX_MESSAGE_BYTES = 4 << 20;
const MAX_BYTES_WITHOUT_DIGEST = 32 << 20;

/** A signer for one batch. Once it fails, every later call fails with that error and does not reach it. */
export class BatchKey {
  readonly #signer: Signer;
  readonly #signal: AbortSignal | undefined;
  #failure: SealbenchError | undefined;

  constructor(signer: Signer, signal: AbortSignal | undefined) {
    this.#signer = signer;
    this.#signal = signal;
  }

  throwIfFailed(): void {
    if (this.#failure) throw this.#failure;
    throwIfCancelled(this.#signal);
  }

  unlock(): Promise<void> {
    return this.#guarded(() => this.#signer.unlock());
  }

  /** `before` runs last thing before the signer is asked. Its failure is not the signer's. */
  async sign(message: Uint8Array, hash: HashName, before: () => unknown): Promise<Uint8Array> {
    await before();
    return this.#guarded(() => this.#signer.sign(message, hash));
  }

  async signStream(
    message: AsyncIterable<Uint8Array>,
    hash: HashName,
    before: () => unknown,
  ): Promise<Uint8Array> {
    const signDigest = this.#signer.signDigest?.bind(this.#signer);
    const digest = createHash(hash);
    const held: Uint8Array[] = [];
    let size = 0;
    for await (const chunk of message) {
      digest.update(chunk);
      size += chunk.length;
      if (!signDigest && size > MAX_BYTES_WITHOUT_DIGEST) throw tooLong();
      if (!signDigest || size <= MAX_MESSAGE_BYTES) held.push(chunk);
    }
    if (!signDigest || size <= MAX_MESSAGE_BYTES) return this.sign(Buffer.concat(held), hash, before);
    await before();
    return this.#guarded(() => signDigest(digest.digest(), hash));
  }

  async #guarded<T>(call: () => Promise<T>): Promise<T> {
    this.throwIfFailed();
    try {
      return await unlessCancelled(call(), this.#signal);
    } catch (error) {
      throw (this.#failure = toSealbenchError(error));
    }
  }
}

function tooLong(): SealbenchError {
  return new SealbenchError(
    'key-unusable',
    'This signer cannot sign a digest, which so large a file needs in this format. Choose another format or another signer.',
  );
}

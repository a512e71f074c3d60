// Windows' Cryptography API: Next Generation (CNG). Nothing is loaded until it is first used.
import { checkStatus, type Out, type Pointer, systemLibrary } from '../../windows/system-library.ts';

/** Each gives an NTSTATUS. A `bigint` is a handle, and each buffer is followed by its length. */
const PROTOTYPES = {
  OpenAlgorithmProvider: '_Out_ void **algorithm, str16 name, str16 implementation, uint32 flags',
  SetProperty: 'void *object, str16 name, void *value, uint32 size, uint32 flags',
  GetFipsAlgorithmMode: 'void *isOn',
  GenRandom: 'void *algorithm, void *output, uint32 size, uint32 flags',
  CreateHash:
    'void *algorithm, _Out_ void **hash, void *object, uint32 objectSize, void *key, uint32 keySize, uint32 flags',
  HashData: 'void *hash, void *input, uint32 size, uint32 flags',
  FinishHash: 'void *hash, void *output, uint32 size, uint32 flags',
  DestroyHash: 'void *hash',
  ImportKeyPair:
    'void *algorithm, void *wrapping, str16 type, _Out_ void **key, void *blob, uint32 size, uint32 flags',
  GenerateKeyPair: 'void *algorithm, _Out_ void **key, uint32 bits, uint32 flags',
  FinalizeKeyPair: 'void *key, uint32 flags',
  ExportKey:
    'void *key, void *wrapping, str16 type, void *blob, uint32 size, _Out_ uint32 *written, uint32 flags',
  DestroyKey: 'void *key',
  SignHash:
    'void *key, void *padding, void *digest, uint32 digestSize, void *output, uint32 size, _Out_ uint32 *written, uint32 flags',
  VerifySignature:
    'void *key, void *padding, void *digest, uint32 digestSize, void *signature, uint32 size, uint32 flags',
  DeriveKeyPBKDF2:
    'void *hmac, void *password, uint32 passwordSize, void *salt, uint32 saltSize, uint64 iterations, void *output, uint32 size, uint32 flags',
  GenerateSymmetricKey:
    'void *algorithm, _Out_ void **key, void *object, uint32 objectSize, void *secret, uint32 size, uint32 flags',
  Decrypt:
    'void *key, void *input, uint32 inputSize, void *padding, void *iv, uint32 ivSize, void *output, uint32 size, _Out_ uint32 *written, uint32 flags',
};

type Name = keyof typeof PROTOTYPES;
interface Call {
  (...values: unknown[]): number;
  /** Runs on a worker thread. The last value is a callback. */
  async(...values: unknown[]): void;
}

const BCRYPT_USE_SYSTEM_PREFERRED_RNG = 2;
/** Named, so that a provider that someone registered ahead of Microsoft's is not taken. */
const MS_PRIMITIVE_PROVIDER = 'Microsoft Primitive Provider';

let calls: Record<Name, Call> | undefined;
const algorithms = new Map<string, Pointer>();

export function bcrypt(): Record<Name, Call> {
  if (calls) return calls;
  const declare = systemLibrary('bcrypt');
  const declared = Object.entries(PROTOTYPES).map(([name, parameters]) => [
    name,
    declare(`int32 __stdcall BCrypt${name}(${parameters})`),
  ]);
  return (calls = Object.fromEntries(declared) as Record<Name, Call>);
}

/** Throws unless it succeeds. */
export function call(name: Name, ...values: unknown[]): void {
  checkStatus(`BCrypt${name}`, bcrypt()[name](...values));
}

/** The handle that `make` has Windows write. */
export function handleFrom(make: (handle: Out<Pointer | null>) => void): Pointer {
  const handle: Out<Pointer | null> = [null];
  make(handle);
  return handle[0] as Pointer;
}

/** Opening one is slow, so each stays open. */
export function algorithm(name: string, flags = 0): Pointer {
  const id = `${name} ${flags}`;
  const handle =
    algorithms.get(id) ??
    handleFrom((opened) => {
      call('OpenAlgorithmProvider', opened, name, MS_PRIMITIVE_PROVIDER, flags);
    });
  algorithms.set(id, handle);
  return handle;
}

/** Destroys the key afterwards. */
export function usingKey<T>(make: (handle: Out<Pointer | null>) => void, use: (key: Pointer) => T): T {
  const key = handleFrom(make);
  try {
    return use(key);
  } finally {
    bcrypt().DestroyKey(key);
  }
}

export function cngRandomBytes(count: number): Buffer {
  const bytes = Buffer.alloc(count);
  if (count > 0) call('GenRandom', null, bytes, count, BCRYPT_USE_SYSTEM_PREFERRED_RNG);
  return bytes;
}

export function isFipsPolicyOn(): boolean {
  const isOn = Buffer.alloc(1);
  call('GetFipsAlgorithmMode', isOn);
  return isOn[0] !== 0;
}

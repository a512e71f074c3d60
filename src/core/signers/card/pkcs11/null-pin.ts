// PKCS#11 wants a null PIN where the reader or the driver is to ask for it. pkcs11js can send only text, and a
// driver takes an empty text for a wrong PIN. So koffi makes this one call, on the module that is already loaded.
import type { Session, UserType } from 'graphene-pk11';
import pkcs11 from 'pkcs11js';
import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { visible } from '../../../base/text.ts';
import { loadKoffi, type Out, type Pointer } from '../../../windows/system-library.ts';

/** CK_FUNCTION_LIST is a version of two bytes and then pointers, packed on Windows and aligned elsewhere. */
const VERSION_BYTES = 2;
const FUNCTIONS_BEFORE_LOGIN = 18;

type Login = (session: bigint, userType: number, pin: null, length: 0) => number | bigint;

let login: Login | undefined;

/** Throws as pkcs11js does. */
export function logInWithNullPin(session: Session, userType: UserType): void {
  login ??= findLogin(session.slot.module.libFile);
  const handle =
    session.handle.length === 8 ? session.handle.readBigUInt64LE() : session.handle.readUInt32LE();
  const code = Number(login(BigInt(handle), userType, null, 0));
  if (code === pkcs11.CKR_OK) return;
  const named = Object.entries(pkcs11).find(([name, value]) => name.startsWith('CKR_') && value === code);
  throw new Error(named?.[0] ?? `error 0x${code.toString(16)}`);
}

/** From the module's list of functions, since that is all that it must export. */
function findLogin(file: string): Login {
  try {
    const koffi = loadKoffi();
    const list: Out<Pointer | null> = [null];
    const library = koffi.load(file, { lazy: true });
    const getList = library.func('unsigned long C_GetFunctionList(_Out_ void **list)') as (
      list: unknown,
    ) => unknown;
    if (Number(getList(list)) !== pkcs11.CKR_OK || !list[0]) throw new Error('the driver lists no functions');
    const pointerBytes = koffi.sizeof('void *');
    const first = process.platform === 'win32' ? VERSION_BYTES : pointerBytes;
    const address = koffi.decode(list[0], first + FUNCTIONS_BEFORE_LOGIN * pointerBytes, 'void *') as Pointer;
    const type = koffi.proto('unsigned long (unsigned long, unsigned long, void *, unsigned long)');
    return koffi.decode(address, type) as Login;
  } catch (error) {
    throw new SealbenchError(
      'addon-missing',
      `This installation cannot have the reader or the card's software ask for the PIN (${visible(messageOf(error).split('\n')[0] ?? '')}). No try was used. Install Sealbench again on this computer.`,
    );
  }
}

import path from 'node:path';
import koffi from 'koffi';

/** A handle or an address. */
export type Pointer = bigint;
/** A value that Windows writes through a pointer. */
export type Out<T> = [T];

type Declare = (prototype: string) => unknown;

/** A DLL of Windows itself. By its full path, so that a file in the current folder cannot stand in for it. */
export function systemLibrary(name: string): Declare {
  const library = koffi.load(path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', `${name}.dll`));
  return (prototype) => library.func(prototype);
}

/** A failed call to Windows. */
class WindowsError extends Error {
  readonly status: number;

  constructor(call: string, status: number) {
    super(`${call} gave 0x${(status >>> 0).toString(16).padStart(8, '0')}`);
    this.status = status >>> 0;
  }
}

const getLastError = systemLibrary('kernel32')('uint32 __stdcall GetLastError()') as () => number;

/** For a function that returns false or null, and leaves the reason to GetLastError. */
export function succeeded<T>(call: string, result: T): NonNullable<T> {
  if (!result) throw new WindowsError(call, getLastError());
  return result;
}

/** For a function that returns its status. */
export function checkStatus(call: string, status: number): void {
  if (status !== 0) throw new WindowsError(call, status);
}

/** Text up to its terminating zero. */
export function wideText(bytes: Buffer): string {
  return bytes.toString('utf16le').split('\0')[0] ?? '';
}

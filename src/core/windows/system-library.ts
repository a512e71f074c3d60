import { createRequire } from 'node:module';
import path from 'node:path';
import type Koffi from 'koffi';

/** A handle or an address. */
export type Pointer = bigint;
/** A value that Windows writes through a pointer. */
export type Out<T> = [T];

type Declare = (prototype: string) => unknown;

let koffi: typeof Koffi | undefined;
let getLastError: (() => number) | undefined;

/** At the first use and without waiting, so that any system can import this file and a digest need not be awaited. */
export function loadKoffi(): typeof Koffi {
  return (koffi ??= createRequire(import.meta.url)('koffi') as typeof Koffi);
}

/** A DLL of Windows itself. By its full path, so that a file in the current folder cannot stand in for it. */
export function systemLibrary(name: string): Declare {
  // Declared ahead of any call, since declaring it could change the last error.
  getLastError ??= open('kernel32')('uint32 __stdcall GetLastError()') as () => number;
  return open(name);
}

function open(name: string): Declare {
  const library = loadKoffi().load(
    path.join(process.env.SystemRoot ?? 'C:\\Windows', 'System32', `${name}.dll`),
  );
  return (prototype) => library.func(prototype);
}

/** A failed call to Windows. */
export class WindowsError extends Error {
  readonly status: number;

  constructor(call: string, status: number) {
    super(`${call} gave 0x${(status >>> 0).toString(16).padStart(8, '0')}`);
    this.status = status >>> 0;
  }
}

/** For a function that returns false or null, and leaves the reason to GetLastError. */
export function succeeded<T>(call: string, result: T): NonNullable<T> {
  if (!result) throw new WindowsError(call, getLastError?.() ?? 0);
  return result;
}

/** The same for a function that blocks, which runs on the thread pool. */
export function inBackground(call: string, declared: unknown, ...args: unknown[]): Promise<void> {
  return new Promise((resolve, reject) => {
    // Koffi keeps that thread's last error only for as long as this callback runs.
    (declared as { async(...all: unknown[]): void }).async(
      ...args,
      (error: Error | null, result: unknown) => {
        if (error || !result) reject(error ?? new WindowsError(call, getLastError?.() ?? 0));
        else resolve();
      },
    );
  });
}

/** For a function that returns its status. */
export function checkStatus(call: string, status: number): void {
  if (status !== 0) throw new WindowsError(call, status);
}

/** Text up to its terminating zero. */
export function wideText(bytes: Buffer): string {
  return bytes.toString('utf16le').split('\0')[0] ?? '';
}

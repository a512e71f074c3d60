// The window that owns Windows' dialogs. Its HWND travels as bytes, as Electron gives it.
import { systemLibrary } from '../../../windows/system-library.ts';
import type { Handle } from './key.ts';

const GA_ROOTOWNER = 3;

const getConsoleWindow = systemLibrary('kernel32')('uintptr_t __stdcall GetConsoleWindow()') as () => Handle;
const user32 = systemLibrary('user32');
const getAncestor = user32('uintptr_t __stdcall GetAncestor(uintptr_t window, uint32 which)') as (
  window: Handle,
  which: number,
) => Handle;
const enableWindow = user32('int __stdcall EnableWindow(uintptr_t window, int enable)') as (
  window: Handle,
  enable: 1,
) => number;

/** The HWND of the terminal that this process runs in, if any. A dialog with no owner can open behind it. */
export function terminalWindow(): Uint8Array | undefined {
  // In Windows Terminal the console's own window is a hidden one, which the visible one owns.
  const window = BigInt(getAncestor(getConsoleWindow(), GA_ROOTOWNER));
  return window === 0n ? undefined : new Uint8Array(BigUint64Array.of(window).buffer);
}

/** A dialog disables its owner, and leaves it so for good if the dialog's process is ended. */
export function reenable(owner = terminalWindow()): void {
  if (owner) enableWindow(Buffer.from(owner).readBigUInt64LE(), 1);
}

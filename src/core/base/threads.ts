import { readFile } from 'node:fs/promises';

/** As by `ulimit -v`. V8 reserves much address space for a thread, and aborts where it cannot. */
export async function isAddressSpaceCapped(): Promise<boolean> {
  if (process.platform !== 'linux') return false;
  return /^Max address space +\d/m.test(await readFile('/proc/self/limits', 'latin1').catch(() => ''));
}

import path from 'node:path';
import { SealbenchError } from '../../../base/errors.ts';
import { InputFile } from '../../../files/input-file.ts';
import { quote } from '../../../base/text.ts';
import { targetOf } from './machine-code.ts';
import { WINDOWS_STORE } from '../protocol.ts';

const IN_WORDS: Record<string, string> = {
  ia32: '32-bit x86',
  arm: '32-bit ARM',
  x64: '64-bit x86',
  arm64: '64-bit ARM',
};

/** A module's full path, or the name that stands for Windows' store. */
export function resolveModule(name: string): string {
  return name === WINDOWS_STORE ? name : path.resolve(name);
}

/** Tells a missing driver from one of the wrong architecture, which the system's loader does not. */
export async function checkModuleFile(file: string): Promise<void> {
  if (file === WINDOWS_STORE) {
    if (process.platform === 'win32') return;
    throw new SealbenchError(
      'usage',
      "The certificate store exists only on Windows. Here, use the card's PKCS#11 driver or a PKCS#12 file.",
    );
  }
  const head = await InputFile.use(file, (input) => input.read(0, 4096)).catch((error: unknown) => {
    if (!(error instanceof SealbenchError && error.code === 'file-missing')) throw error;
    throw new SealbenchError(
      'driver-missing',
      `The driver ${quote(file)} was not found. Check the path, or install the card's software.`,
    );
  });
  const architecture = targetOf(head)?.architecture;
  // An ARM64X DLL reads as arm64 and also loads on x64.
  const mayBeHybrid = process.platform === 'win32' && architecture === 'arm64';
  if (architecture === undefined || architecture === process.arch || mayBeHybrid) return;
  const ours = IN_WORDS[process.arch] ?? process.arch;
  throw new SealbenchError(
    'driver-wrong-architecture',
    `The driver ${quote(file)} is built for the ${IN_WORDS[architecture] ?? architecture} architecture, and Sealbench runs as ${ours}. Install the driver's ${ours} edition.`,
  );
}

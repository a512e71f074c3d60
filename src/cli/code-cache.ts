// Runs the bundled command with V8's compiled code, which the build stores beside it. Node 20 has no
// compile cache of its own, and a later one's lies in a folder that the user can write.
import { readFileSync, writeFileSync } from 'node:fs';
import { Script } from 'node:vm';
import type * as program from './program.ts';

type Bundle = (require: NodeJS.Require, filename: string) => typeof program;

export class CachedProgram {
  readonly runCommand: typeof program.runCommand;
  readonly #script: Script;
  readonly #cacheFile: string;

  /** The build makes `bundle` one function, in ASCII, which V8 takes without decoding or copying it. */
  constructor(bundle: string, require: NodeJS.Require, command: string | undefined) {
    // All of a cache is loaded, so what only signing needs is in a second one.
    const work = command === 'sign' ? 'sign' : 'verify';
    // Compiled code suits one runtime alone. On any other, the bundle is compiled as usual.
    this.#cacheFile = `${bundle}.${work}.${process.version}-${process.platform}-${process.arch}.cache`;
    const source = readFileSync(bundle).toString('latin1');
    this.#script = new Script(source, { filename: bundle, cachedData: this.#readCache() });
    this.runCommand = (this.#script.runInThisContext() as Bundle)(require, bundle).runCommand;
  }

  /** Stores the code of every function that has run so far. */
  saveCache(): void {
    writeFileSync(this.#cacheFile, this.#script.createCachedData());
  }

  #readCache(): Buffer | undefined {
    try {
      return readFileSync(this.#cacheFile);
    } catch {
      return undefined;
    }
  }
}

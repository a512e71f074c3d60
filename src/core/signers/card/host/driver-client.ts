import { cancelled, SealbenchError } from '../../../base/errors.ts';
import { type ChildPort, Peer } from '../../../base/rpc.ts';
import { quote } from '../../../base/text.ts';
import type { Launcher } from './launch.ts';
import { checkModuleFile } from '../modules/module-file.ts';
import { type DriverCalls, WINDOWS_STORE } from '../protocol.ts';

/** A login or a signature may wait for a person at a PIN pad or in the driver's own dialog. */
const TIMEOUT_SECONDS: Record<keyof DriverCalls, number> = {
  load: 30,
  readers: 45,
  presence: 30,
  card: 45,
  isLoggedIn: 30,
  login: 180,
  logInToList: 180,
  selectKey: 45,
  sign: 180,
  close: 2,
};

/** One PKCS#11 module, running in a process of its own. */
export class DriverClient {
  readonly #module: string;
  readonly #child: ChildPort;
  readonly #peer: Peer<DriverCalls>;
  description = '';

  private constructor(module: string, child: ChildPort) {
    this.#module = module;
    this.#child = child;
    this.#peer = new Peer(child);
    child.onExit(() => {
      this.#end(
        new SealbenchError(
          'driver-crashed',
          `The card's driver ${quote(module)} crashed. Take the card out, put it back and try again; if it recurs, have the driver updated.`,
        ),
      );
    });
  }

  static async start(module: string, launch: Launcher): Promise<DriverClient> {
    await checkModuleFile(module);
    const client = new DriverClient(module, launch());
    try {
      client.description = await client.call('load', module);
      return client;
    } catch (error) {
      client.#end(cancelled());
      throw error;
    }
  }

  async call<Name extends keyof DriverCalls>(
    method: Name,
    argument: Parameters<DriverCalls[Name]>[0],
  ): Promise<Awaited<ReturnType<DriverCalls[Name]>>> {
    const timer = setTimeout(() => {
      this.#end(
        new SealbenchError(
          'driver-unresponsive',
          this.#module === WINDOWS_STORE && method === 'sign'
            ? "Windows' PIN dialog was not answered in time, or the card stopped answering. Sign again, and look for the dialog behind other windows."
            : `The card's driver ${quote(this.#module)} stopped answering. Unplug the reader, plug it in again, and try again.`,
        ),
      );
    }, TIMEOUT_SECONDS[method] * 1000);
    try {
      return await this.#peer.call(method, argument);
    } finally {
      clearTimeout(timer);
    }
  }

  /** Logs out if the driver answers in time, and ends its process either way. */
  async close(): Promise<void> {
    await this.call('close', undefined).catch(() => undefined);
    this.#end(cancelled());
  }

  #end(reason: SealbenchError): void {
    this.#peer.fail(reason);
    this.#child.kill();
  }
}

import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { Peer, type Port } from '../../../base/rpc.ts';
import { visible } from '../../../base/text.ts';
import { type DriverCalls, type LoadedDriver, WINDOWS_STORE } from '../protocol.ts';

/** Answers the parent's calls. A driver lives in a process of its own, since it may block or crash. */
export function serveDriver(port: Port): void {
  let driver: LoadedDriver;
  const forward =
    (name: Exclude<keyof DriverCalls, 'load'>) =>
    (argument: never): unknown => {
      try {
        return driver[name](argument);
      } catch (error) {
        throw driver.explain(error);
      }
    };
  const calls: Record<keyof DriverCalls, (argument: never) => unknown> = {
    async load(file: string): Promise<string> {
      driver =
        file === WINDOWS_STORE
          ? (await import('../windows/driver.ts').catch(storeUnreachable)).loadStore()
          : (await import('../pkcs11/driver.ts').catch(addonMissing)).loadDriver(file);
      return driver.description;
    },
    readers: forward('readers'),
    presence: forward('presence'),
    card: forward('card'),
    login: forward('login'),
    logInToList: forward('logInToList'),
    selectKey: forward('selectKey'),
    isLoggedIn: forward('isLoggedIn'),
    sign: forward('sign'),
    close: forward('close'),
  };
  new Peer(port, calls);
}

function addonMissing(error: unknown): never {
  throw new SealbenchError(
    'addon-missing',
    `This installation cannot use smart cards, because its native addon pkcs11js is missing or was not built (${detailOf(error)}). Install a C++ compiler, then install Sealbench again. Verifying and certificate files work without it.`,
  );
}

function storeUnreachable(error: unknown): never {
  throw new SealbenchError(
    'addon-missing',
    `This installation cannot use Windows' certificate store, because its native addon koffi does not load (${detailOf(error)}). Install Sealbench again on this computer.`,
  );
}

function detailOf(error: unknown): string {
  return visible(messageOf(error).split(/\n| imported from/)[0] ?? '');
}

import path from 'node:path';
import { Module } from 'graphene-pk11';
import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { quote, visible } from '../../../base/text.ts';
import { cardRemoved } from '../card-words.ts';
import type { LoadedDriver } from '../protocol.ts';
import { CardLogin } from './card-login.ts';
import { cardError, returnCode } from './return-codes.ts';
import { SigningKey } from './signing-key.ts';
import { listReaders, locate, optional, presenceIn, readCertificates } from './slots.ts';

const CKF_OS_LOCKING_OK = 2;
const LOOKS_FOR_REMOVAL = 5;
const MILLISECONDS_BETWEEN_LOOKS = 250;

export function loadDriver(file: string): LoadedDriver {
  const module = loadModule(file);
  let login: CardLogin | undefined;
  let key: SigningKey | undefined;
  return {
    description: `${module.libraryDescription} ${module.libraryVersion.major}.${module.libraryVersion.minor}`,
    explain: cardError,
    readers: () => listReaders(module),
    presence: () => presenceIn(module),
    card: (address) => locate(module, address).card,

    login(request) {
      // Looked up afresh: the card may have been swapped, or a try used, while the user was typing.
      login = new CardLogin(locate(module, request.address), request);
      key = new SigningKey(login, request.certificate);
    },

    logInToList(request) {
      login = new CardLogin(locate(module, request.address), request);
      return readCertificates(login.session);
    },

    selectKey(certificate) {
      if (!login?.isLoggedIn) throw cardRemoved();
      key = new SigningKey(login, certificate);
    },

    isLoggedIn: () => login?.isLoggedIn ?? false,

    sign({ message, hash, isDigest }) {
      if (!key || !login?.isLoggedIn) throw cardRemoved();
      try {
        return key.sign(message, hash, isDigest);
      } catch (error) {
        // Drivers report a card pulled in mid-call under many codes.
        throw cardError(error).code === 'card-failed' && wasPulled(login) ? cardRemoved() : error;
      }
    },

    close() {
      optional(() => login?.close());
      module.finalize();
    },
  };
}

/** The smart card service notices a removal a moment after the call that it broke. */
function wasPulled(login: CardLogin): boolean {
  for (let look = 1; login.hasCard; look++) {
    if (look === LOOKS_FOR_REMOVAL) return false;
    Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, MILLISECONDS_BETWEEN_LOOKS);
  }
  return true;
}

function loadModule(file: string): Module {
  // Windows looks for a DLL's own DLLs on PATH, not beside it.
  if (process.platform === 'win32')
    process.env.PATH = [path.dirname(file), process.env.PATH].join(path.delimiter);
  try {
    const module = Module.load(file);
    initialize(module);
    return module;
  } catch (error) {
    const detail = messageOf(error).replace('Win32 error 126', 'a DLL that it needs is missing');
    throw new SealbenchError(
      'driver-unloadable',
      `The driver ${quote(file)} is there, but does not start as a PKCS#11 module (${visible(detail)}). Check that it is the right file, or have it reinstalled.`,
    );
  }
}

function initialize(module: Module): void {
  try {
    module.initialize({ flags: CKF_OS_LOCKING_OK });
  } catch (error) {
    if (returnCode(error) !== 'CKR_CANT_LOCK') throw error;
    // No flags promise that only one thread will call it, which is so.
    module.initialize({ flags: 0 });
  }
}

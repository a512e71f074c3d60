import path from 'node:path';
import { Module } from 'graphene-pk11';
import { messageOf, SealbenchError } from '../../../base/errors.ts';
import { quote, visible } from '../../../base/text.ts';
import { cardRemoved } from '../card-words.ts';
import { checkBeforeLogin } from '../pin-rules.ts';
import type { LoadedDriver } from '../protocol.ts';
import { KeySession } from './key-session.ts';
import { cardError } from './return-codes.ts';
import { listReaders, locate, optional, presenceIn } from './slots.ts';

const CKF_OS_LOCKING_OK = 2;
const LOOKS_FOR_REMOVAL = 5;
const MILLISECONDS_BETWEEN_LOOKS = 250;

export function loadDriver(file: string): LoadedDriver {
  const module = loadModule(file);
  let session: KeySession | undefined;
  return {
    description: `${module.libraryDescription} ${module.libraryVersion.major}.${module.libraryVersion.minor}`,
    explain: cardError,
    readers: () => listReaders(module),
    presence: () => presenceIn(module),
    card: (key) => locate(module, key).card,

    login({ key, pin, lastTryAccepted }) {
      // Looked up afresh: the card may have been swapped, or a try used, while the user was typing.
      const located = locate(module, key);
      checkBeforeLogin(located.card, pin, lastTryAccepted);
      // PKCS#11 wants a null PIN for a PIN pad; an empty one is the nearest that the binding can send.
      session = new KeySession(located, located.card.pin.pad ? '' : pin);
    },

    isLoggedIn: () => session?.isLoggedIn ?? false,

    sign({ message, hash, isDigest }) {
      if (!session?.isLoggedIn) throw cardRemoved();
      try {
        return session.sign(message, hash, isDigest);
      } catch (error) {
        // Drivers report a card pulled in mid-call under many codes.
        throw cardError(error).code === 'card-failed' && wasPulled(session) ? cardRemoved() : error;
      }
    },

    close() {
      optional(() => session?.close());
      module.finalize();
    },
  };
}

/** The smart card service notices a removal a moment after the call that it broke. */
function wasPulled(session: KeySession): boolean {
  for (let look = 1; session.hasCard; look++) {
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
    module.initialize({ flags: CKF_OS_LOCKING_OK });
    return module;
  } catch (error) {
    const detail = messageOf(error).replace('Win32 error 126', 'a DLL that it needs is missing');
    throw new SealbenchError(
      'driver-unloadable',
      `The driver ${quote(file)} is there, but does not start as a PKCS#11 module (${visible(detail)}). Check that it is the right file, or have it reinstalled.`,
    );
  }
}

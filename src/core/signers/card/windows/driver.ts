// Windows' certificate store, as one more driver. It runs in a driver's process, since its calls block.
import { SealbenchError } from '../../../base/errors.ts';
import { digestOf, fingerprintOf } from '../../../crypto/hashes.ts';
import { encodingOf, mapStore } from '../../../windows/certificate-store.ts';
import { ecdsaInDer } from '../../../crypto/signature-values.ts';
import { Certificate } from '../../../x509/certificate.ts';
import { RSA } from '../../../x509/public-key.ts';
import { cardRemoved } from '../card-words.ts';
import type { Card, CardAddress, LoadedDriver } from '../protocol.ts';
import type { PrivateKey } from './key.ts';
import { terminalWindow } from './owner-window.ts';
import { listReaders } from './personal-keys.ts';
import { openToSign } from './private-key.ts';
import { attachedReaders } from './readers.ts';
import { signingError, storeError } from './status-codes.ts';

export function loadStore(): LoadedDriver {
  let session: { key: PrivateKey; isRsa: boolean } | undefined;
  return {
    description: "Windows' certificate store, through CNG or CryptoAPI",
    explain: storeError,
    readers: listReaders,
    // Windows copies a card's certificates into the store some seconds after the card goes in.
    presence: () =>
      fingerprintOf(
        JSON.stringify([attachedReaders(), mapStore('MY', (each) => fingerprintOf(encodingOf(each)))]),
      ),
    card: cardOf,

    // Windows asks for the PIN itself, at the first signature. One handle serves a whole batch.
    login({ certificate, ownerWindow }) {
      const isRsa = Certificate.parse(certificate).key.oid === RSA;
      session = { key: openKey(certificate, ownerWindow ?? terminalWindow()), isRsa };
    },

    logInToList: hidesNothing,
    selectKey: hidesNothing,

    isLoggedIn: () => session !== undefined,

    sign({ message, hash, isDigest }) {
      if (!session) throw cardRemoved();
      const digest = isDigest ? Buffer.from(message) : digestOf(hash, message);
      try {
        const signature = session.key.sign(digest, hash, session.isRsa);
        return session.isRsa ? signature : ecdsaInDer(signature);
      } catch (error) {
        throw signingError(error, hash);
      }
    },

    close() {
      session?.key.close();
      session = undefined;
    },
  };
}

function hidesNothing(): never {
  throw new Error("Windows' store shows all its certificates without a login");
}

function cardOf({ shows }: CardAddress): Card {
  const card = listReaders().find(({ certificates }) =>
    certificates.some(({ der }) => shows && Buffer.compare(der, shows) === 0),
  )?.card;
  if (!card) throw cardRemoved();
  return card;
}

function openKey(certificate: Uint8Array, owner: Uint8Array | undefined): PrivateKey {
  let key: PrivateKey | undefined;
  mapStore('MY', (context) => {
    if (encodingOf(context).equals(certificate)) key ??= openToSign(context, owner);
  });
  if (key) return key;
  throw new SealbenchError(
    'certificate-not-found',
    "That certificate is no longer in Windows' store. Put the card in again, or choose another certificate.",
  );
}

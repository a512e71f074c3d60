// Shows the user's personal store as readers with cards, the way that a PKCS#11 driver would.
import { encodingOf, friendlyNameOf, mapStore, providerOf } from '../../../windows/certificate-store.ts';
import type { Pointer } from '../../../windows/system-library.ts';
import { Certificate } from '../../../x509/certificate.ts';
import type { Card, Reader } from '../protocol.ts';
import { openSilently } from './private-key.ts';
import { attachedReaders } from './readers.ts';
import { isAbsent, mayBeAbsent } from './status-codes.ts';

/** Microsoft's providers that keep keys on the computer: in files, or in its TPM. No name means the default one. */
const ON_THE_COMPUTER =
  /^$|^Microsoft (Software Key Storage|Platform Crypto|Passport Key Storage|.*Cryptographic) Provider/i;
const STORE_NAME = 'Windows certificate store';

interface PersonalKey {
  certificate: Certificate;
  label: string;
  card: Card;
  /** Windows did not tell whether its card is there. */
  isDoubtful: boolean;
}

interface Place {
  reader: string;
  isDoubtful?: true;
}

export function listReaders(): Reader[] {
  const attached = attachedReaders();
  const found = mapStore('MY', personalKey).filter((key) => key !== undefined);
  // Otherwise each card that the user ever had would stand as a rival beside the one that is inserted.
  const hasUnknownCard = attached.some(
    ({ name, hasCard }) => hasCard && !found.some(({ card }) => card.reader === name),
  );
  const keys = found.filter(({ isDoubtful }) => hasUnknownCard || !isDoubtful);

  // Windows does not say which keys share a card. Those of one person in one place are taken to.
  const holders = new Map<string, Reader>();
  for (const { certificate, label, card } of keys) {
    const holder = JSON.stringify([card.model, card.reader, certificate.subjectKey]);
    const reader = holders.get(holder) ?? { name: card.reader, card, unreadable: false, certificates: [] };
    reader.certificates.push({ der: certificate.der, label });
    holders.set(holder, reader);
  }
  const mayHoldAKey = (name: string): boolean =>
    keys.some(({ card }) => !card.software && [name, STORE_NAME].includes(card.reader));
  const others = attached
    .filter(({ name, hasCard }) => !(hasCard && mayHoldAKey(name)))
    .map(({ name, hasCard }) => ({ name, card: null, unreadable: hasCard, certificates: [] }));
  return [...holders.values(), ...others];
}

/** The store keeps the certificates of every card that was ever inserted. Only those at hand are wanted. */
function personalKey(context: Pointer): PersonalKey | undefined {
  const provider = providerOf(context);
  const certificate = provider === undefined ? undefined : Certificate.tryParse(encodingOf(context));
  if (provider === undefined || !certificate) return undefined;
  const software = ON_THE_COMPUTER.test(provider);
  const place = software ? { reader: STORE_NAME } : placeOf(context);
  if (place === undefined) return undefined;
  const { reader, isDoubtful = false } = place;
  const card: Card = {
    label: `${certificate.name} (${software ? 'key on this computer' : 'through Windows'})`,
    manufacturer: '',
    model: provider,
    serial: '',
    reader,
    pin: { tries: 'normal', pad: true, askedByWindows: true, minLength: 0, maxLength: 0 },
    ...(software && { software }),
  };
  return { certificate, label: friendlyNameOf(context) ?? '', card, isDoubtful };
}

/** Undefined where the key's card is not there. */
function placeOf(context: Pointer): Place | undefined {
  try {
    const key = openSilently(context);
    const reader = key.reader();
    key.close();
    return { reader: reader ?? STORE_NAME };
  } catch (error) {
    if (mayBeAbsent(error)) return { reader: STORE_NAME, isDoubtful: true };
    // Any other fault is better told when the user signs than hidden.
    return isAbsent(error) ? undefined : { reader: STORE_NAME };
  }
}

import {
  type Module,
  ObjectClass,
  type Session,
  type SessionObject,
  type Slot,
  SlotFlag,
  TokenFlag,
} from 'graphene-pk11';
import type { Card, KeyAddress, PinStatus, Reader, StoredCertificate } from '../protocol.ts';
import { cardRemoved } from '../card-words.ts';

/** Above this a driver means "unknown", not a length. */
const MAX_PIN_LENGTH = 1024;
/** OpenSC's names for a PIV card and a CAC. It allows them four digits, where NIST SP 800-73-4 demands six. */
const PIV_MANUFACTURERS = ['piv_II', 'Common Access Card'];
const MIN_PIV_PIN_LENGTH = 6;

interface CertificateObject extends StoredCertificate {
  id: Buffer | undefined;
}

export interface Located {
  slot: Slot;
  card: Card;
  certificate: CertificateObject;
}

export function listReaders(module: Module): Reader[] {
  return slotsOf(module).map(readSlot);
}

export function presenceIn(module: Module): string {
  return JSON.stringify(
    slotsOf(module).map((slot) => [slot.slotDescription, slot.flags & SlotFlag.TOKEN_PRESENT]),
  );
}

export function locate(module: Module, key: KeyAddress): Located {
  for (const slot of slotsOf(module)) {
    const { card, certificates } = readSlot(slot);
    const certificate = certificates.find(({ der }) => Buffer.compare(der, key.certificate) === 0);
    if (certificate && card?.serial === key.cardSerial && card.label === key.cardLabel)
      return { slot, card, certificate };
  }
  throw cardRemoved();
}

function slotsOf(module: Module): Slot[] {
  const slots = module.getSlots(false);
  // A reader that is being unplugged must not hide the others.
  return Array.from({ length: slots.length }, (_, index) => optional(() => slots.items(index))).filter(
    (slot) => !!slot,
  );
}

function readSlot(slot: Slot): Omit<Reader, 'certificates'> & { certificates: CertificateObject[] } {
  const empty = { name: slot.slotDescription, card: null, unreadable: false, certificates: [] };
  if (!(slot.flags & SlotFlag.TOKEN_PRESENT)) return empty;
  try {
    const card = readCard(slot);
    const session = slot.open();
    try {
      return { ...empty, card, certificates: readCertificates(session) };
    } finally {
      session.close();
    }
  } catch {
    const isBlank = optional(() => !(slot.getToken().flags & TokenFlag.TOKEN_INITIALIZED)) ?? false;
    return { ...empty, unreadable: !isBlank };
  }
}

export function readCard(slot: Slot): Card {
  const { label, manufacturerID, model, serialNumber, flags, minPinLen, maxPinLen } = slot.getToken();
  const stated = minPinLen <= MAX_PIN_LENGTH ? minPinLen : 0;
  const minLength = Math.max(stated, PIV_MANUFACTURERS.includes(manufacturerID) ? MIN_PIV_PIN_LENGTH : 1);
  const maxLength = maxPinLen >= minLength && maxPinLen <= MAX_PIN_LENGTH ? maxPinLen : MAX_PIN_LENGTH;
  const pin = {
    tries: triesOf(flags),
    pad: (flags & TokenFlag.PROTECTED_AUTHENTICATION_PATH) !== 0,
    minLength,
    maxLength,
  };
  return {
    label,
    manufacturer: manufacturerID,
    model,
    serial: serialNumber,
    reader: slot.slotDescription,
    pin,
  };
}

function triesOf(flags: number): PinStatus['tries'] {
  if (flags & TokenFlag.USER_PIN_LOCKED) return 'locked';
  if (flags & TokenFlag.USER_PIN_FINAL_TRY) return 'last';
  return flags & TokenFlag.USER_PIN_COUNT_LOW ? 'reduced' : 'normal';
}

function readCertificates(session: Session): CertificateObject[] {
  return [...session.find({ class: ObjectClass.CERTIFICATE })].flatMap((object) => {
    const der = attribute(object, 'value') as Buffer | undefined;
    const label = attribute(object, 'label') as string | undefined;
    return der ? [{ der, label: label ?? '', id: attribute(object, 'id') as Buffer | undefined }] : [];
  });
}

/** Undefined where the object lacks the attribute. */
export function attribute(object: SessionObject, name: string): unknown {
  return optional((): unknown => object.getAttribute(name));
}

export function optional<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}

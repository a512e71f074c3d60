import {
  MechanismEnum,
  type Module,
  ObjectClass,
  type Session,
  type SessionObject,
  type Slot,
  SlotFlag,
  TokenFlag,
} from 'graphene-pk11';
import { SealbenchError } from '../../../base/errors.ts';
import { quote } from '../../../base/text.ts';
import type { Card, CardAddress, PinStatus, Reader, StoredCertificate } from '../protocol.ts';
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
}

export function listReaders(module: Module): Reader[] {
  return slotsOf(module).map(readSlot);
}

export function presenceIn(module: Module): string {
  return JSON.stringify(
    slotsOf(module).map((slot) => [slot.slotDescription, slot.flags & SlotFlag.TOKEN_PRESENT]),
  );
}

export function locate(module: Module, { cardSerial, cardLabel, shows }: CardAddress): Located {
  const [found, twin] = slotsOf(module).flatMap((slot) => {
    const isNamed = (card: Card | null | undefined): card is Card =>
      card?.serial === cardSerial && card.label === cardLabel;
    if (!isNamed(optional(() => readCard(slot)))) return [];
    const { card, certificates } = readSlot(slot);
    const isIt =
      isNamed(card) && (!shows || certificates.some(({ der }) => Buffer.compare(der, shows) === 0));
    return isIt ? { slot, card } : [];
  });
  if (!found) throw cardRemoved();
  if (shows || !twin) return found;
  throw new SealbenchError(
    'certificate-ambiguous',
    `Two cards call themselves ${quote(cardLabel)}, so the PIN was sent to neither. Take one out.`,
  );
}

function slotsOf(module: Module): Slot[] {
  const slots = module.getSlots(false);
  // A reader that is being unplugged must not hide the others.
  return Array.from({ length: slots.length }, (_, index) => optional(() => slots.items(index))).filter(
    (slot) => !!slot,
  );
}

function readSlot(slot: Slot): Reader {
  const empty = { name: slot.slotDescription, card: null, unreadable: false, certificates: [] };
  if (!(slot.flags & SlotFlag.TOKEN_PRESENT)) return empty;
  try {
    const card = readCard(slot);
    const session = slot.open();
    try {
      return {
        ...empty,
        card: hashesItself(slot) ? { ...card, hashesItself: true } : card,
        certificates: readCertificates(session),
        needsLogin: (slot.getToken().flags & TokenFlag.LOGIN_REQUIRED) !== 0,
        hasKeys: optional(() => session.find({ class: ObjectClass.PUBLIC_KEY }).length > 0) ?? false,
      };
    } finally {
      session.close();
    }
  } catch {
    const isBlank = optional(() => !(slot.getToken().flags & TokenFlag.TOKEN_INITIALIZED)) ?? false;
    return { ...empty, unreadable: !isBlank };
  }
}

function hashesItself(slot: Slot): boolean {
  const listed = optional(() => slot.lib.C_GetMechanismList(slot.handle)) ?? [];
  return listed.length > 0 && !listed.includes(MechanismEnum.RSA_PKCS);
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

export function readCertificates(session: Session): CertificateObject[] {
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

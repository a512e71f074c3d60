// A DoD CRL has close to a million entries, so they are scanned once and indexed, never parsed into a tree.
import { childrenOf, parseAsn1, timeOf, unsignedOf } from '../../asn1/asn1.ts';
import { DerCursor } from '../../asn1/der-cursor.ts';
import { TAG } from '../../asn1/tags.ts';
import { Extensions } from '../../x509/extensions.ts';
import { type GeneralName, readGeneralNames, shareAName } from '../../x509/general-name.ts';
import type { Revocation } from './revocation.ts';

/** The shortest entry: its header, a serial number of one byte, and a UTCTime. */
const MIN_ENTRY_BYTES = 20;

/** Last arcs under 2.5.29, whose first two bytes are ID_CE. */
const ID_CE = 0x551d;
const REASON_CODE = 21;
const HOLD_INSTRUCTION = 23;
const INVALIDITY_DATE = 24;
const CERTIFICATE_ISSUER = 29;
const UNDERSTOOD = [REASON_CODE, HOLD_INSTRUCTION, INVALIDITY_DATE, CERTIFICATE_ISSUER];

export class CrlEntries {
  /** RFC 5280 section 5.3 forbids any use of such a list. */
  hasUnknownCritical = false;
  readonly #cursor: DerCursor;
  readonly #offsets: Uint32Array;
  readonly #hashes: Int32Array;
  /** The entries that name another issuer, which then holds for those after them. */
  readonly #issuerChanges: number[] = [];

  /** From the encoded revokedCertificates. Throws where an entry is malformed. */
  constructor(list: Buffer = Buffer.of(TAG.sequence, 0)) {
    const cursor = (this.#cursor = new DerCursor(list).read(0, list.length, TAG.sequence));
    this.#offsets = new Uint32Array(Math.ceil(list.length / MIN_ENTRY_BYTES));
    const hashes = new Int32Array(this.#offsets.length);
    let count = 0;
    for (let position = cursor.contentStart; position < list.length; count++) {
      const entryEnd = cursor.read(position, list.length, TAG.sequence).end;
      if (entryEnd - position < MIN_ENTRY_BYTES) throw new Error('an entry is too short');
      cursor.read(cursor.contentStart, entryEnd, TAG.integer);
      this.#offsets[count] = position;
      hashes[count] = hashOf(list, cursor.contentStart, cursor.end);
      if (cursor.read(cursor.end, entryEnd).end < entryEnd) this.#scanExtensions(count, entryEnd);
      position = entryEnd;
    }
    this.#hashes = hashes.subarray(0, count);
  }

  get namesIssuers(): boolean {
    return this.#issuerChanges.length > 0;
  }

  /** Throws where the entry that is found is malformed. */
  find(serial: Buffer, issuer: GeneralName, crlIssuer: GeneralName): Revocation | undefined {
    const hash = hashOf(serial, 0, serial.length);
    const wanted = serial.subarray(significantStart(serial, 0, serial.length));
    for (let index = this.#hashes.indexOf(hash); index >= 0; index = this.#hashes.indexOf(hash, index + 1)) {
      const entry = this.#entry(index);
      if (!entry.serial.equals(wanted) || !shareAName(this.#issuersAt(index) ?? [crlIssuer], [issuer]))
        continue;
      return {
        date: entry.date,
        reason: Number(entry.extensions.read(`2.5.29.${REASON_CODE}`, unsignedOf) ?? 0),
        invalidSince: entry.extensions.read(`2.5.29.${INVALIDITY_DATE}`, timeOf),
      };
    }
    return undefined;
  }

  #scanExtensions(index: number, entryEnd: number): void {
    const cursor = this.#cursor;
    const { bytes } = cursor;
    if (cursor.read(cursor.end, entryEnd, TAG.sequence).end !== entryEnd)
      throw new Error('an entry has too many fields');
    for (let position = cursor.contentStart; position < entryEnd;) {
      position = cursor.read(position, entryEnd, TAG.sequence).end;
      const { contentStart, end } = cursor.read(cursor.contentStart, position, TAG.oid);
      const arc =
        end - contentStart === 3 && bytes.readUInt16BE(contentStart) === ID_CE ? (bytes[end - 1] ?? 0) : 0;
      const isCritical = bytes[end] === TAG.boolean && bytes[end + 2] !== 0;
      if (arc === CERTIFICATE_ISSUER) this.#issuerChanges.push(index);
      if (isCritical && !UNDERSTOOD.includes(arc)) this.hasUnknownCritical = true;
    }
  }

  #entry(index: number): { serial: Buffer; date: Date; extensions: Extensions } {
    const { bytes } = this.#cursor;
    const { start, contentStart, end } = this.#cursor.read(this.#offsets[index] ?? 0, bytes.length);
    const serial = this.#cursor.read(contentStart, end).content;
    const [, date, extensions] = childrenOf(parseAsn1(bytes.subarray(start, end)));
    return {
      serial: serial.subarray(significantStart(serial, 0, serial.length)),
      date: timeOf(date),
      extensions: new Extensions(extensions),
    };
  }

  #issuersAt(index: number): GeneralName[] | undefined {
    const change = this.#issuerChanges.findLast((at) => at <= index);
    return change === undefined
      ? undefined
      : this.#entry(change).extensions.read(`2.5.29.${CERTIFICATE_ISSUER}`, readGeneralNames);
  }
}

/** Passes over padding that does not change the number, so that a sloppy encoding still matches. */
function significantStart(bytes: Buffer, start: number, end: number): number {
  let first = start;
  while (first < end - 1 && bytes[first] === ((bytes[first + 1] ?? 0) < 0x80 ? 0 : 0xff)) first++;
  return first;
}

function hashOf(bytes: Buffer, start: number, end: number): number {
  let hash = 0;
  for (let index = significantStart(bytes, start, end); index < end; index++)
    hash = (Math.imul(hash, 257) + (bytes[index] ?? 0)) | 0;
  return hash;
}

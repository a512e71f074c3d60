// IOS objects made from the module in docs/engineers/formats/ios.md, without the code under test.
import { createHash, sign } from 'node:crypto';
import { bitString, childrenOf, NULL, octets, oid, sequence, time, tlv } from './der.ts';

const ARCS = { data: 0, signature: 3, certificates: 4, annotation: 5, other: 9 };
let made = 0;

export const typeOf = (kind) => oid(`2.16.840.101.3.3.0.${ARCS[kind]}`);
const newId = (kind) =>
  sequence(
    typeOf(kind),
    time(new Date(2026, 0, 1), true),
    octets([++made >> 8, made & 255]),
    sequence(octets('a@example.test')),
  );

export const component = (kind, ...fields) => sequence(newId(kind), ...fields);
export const data = (name, bytes) =>
  component('data', sequence(oid('1.2.840.113549.1.7.1')), tlv(0x14, name), octets(bytes));
export const annotation = (about, text) =>
  component('annotation', sequence(sequence(idOf(about), tlv(0x14, text))));

export function idOf(value) {
  const [first] = childrenOf(value);
  return childrenOf(first)[0][0] === 0x06 ? first : childrenOf(first)[0];
}

/** The concatenation whose hash goes into the signature function. */
export const hashesOf = (encodings, hash = 'sha256') =>
  Buffer.concat(encodings.map((each) => createHash(hash).update(each).digest()));

/** A certificate component and a signature component. `message` may get the rule wrong on purpose,
 * and `optional` gives signedInfo's optional fields from the certificate component's DataID. */
export function signatureOver(
  covered,
  by,
  { message = hashesOf, optional = (certificatesId) => [tlv(0xa0, certificatesId)], reference } = {},
) {
  const id = newId('signature');
  const path = sequence(by.der, by.issuer && sequence(sequence(tlv(0xa0, by.issuer.der))));
  const certificates = component('certificates', sequence(sequence(reference ?? id, path)));
  const signedInfo = sequence(
    id,
    sequence(...covered.map(idOf)),
    ...optional(idOf(certificates)),
    sequence(oid('1.2.840.113549.1.1.11'), NULL),
  );
  return [
    certificates,
    sequence(signedInfo, bitString(sign('sha256', message([...covered, signedInfo]), by.key))),
  ];
}

export const listOf = (...components) =>
  sequence(sequence(...components.map((each) => sequence(childrenOf(idOf(each))[0], each))));
export const componentsOf = (list) =>
  childrenOf(childrenOf(list).at(-1)).map((entry) => childrenOf(entry)[1]);

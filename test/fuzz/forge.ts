// Changes that leave a file well-formed, and mend the digests over them as far as someone without the signer's key
// can. Random damage seldom gets past the first digest; these leave a single check between the file and `valid`.
import { createHash } from 'node:crypto';
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { childrenOf, contentOf } from '../support/der.ts';
import { person } from '../support/formats.ts';
import { componentsOf, listOf, signatureOver } from '../support/ios.ts';
import { chunk, chunksOf, dataOf, fieldsOf, imageOf } from '../support/png.ts';
import { modified, record, veoOf } from '../support/veo.ts';
import { zip } from '../support/zip.ts';
import { relisted } from './mutate-files.ts';
import { mutateBytes, mutateXml } from './mutate.ts';
import {
  authority,
  authorityTwin,
  enclosedBy,
  forger,
  MINUTES,
  signatureValueOf,
  signerFieldsOf,
  withToken,
} from './samples.ts';

const SECONDS = /(?<=\d{10})\d\d(?=(?:\.\d+)?Z)/g;
const SIGNATURE_START = /(?<=<vers:Signature>\s*)[^<\s]{4}/g;
const CERTIFICATE = /(?<=Certificate>\s*)MII[^<]+/g;

const digestOf = (bytes, hash = 'sha256') => createHash(hash).update(bytes).digest();

/** Four digits of Base64. */
const someDigits = (random) => Buffer.of(0, random.below(256), random.below(256)).toString('base64');

/** Changes one match of a pattern. */
function retouched(bytes, pattern, random, change) {
  const text = bytes.toString('latin1');
  const { 0: match, index } = random.pick([...text.matchAll(pattern)]);
  return Buffer.from(text.slice(0, index) + change(match) + text.slice(index + match.length), 'latin1');
}

function swapped(bytes, from, to) {
  const [text, sought, given] = [bytes, from, to].map((each) => Buffer.from(each).toString('latin1'));
  return Buffer.from(text.split(sought).join(given), 'latin1');
}

/** With other seconds in one time: that of a certificate, a signature or whatever else the DER holds. */
const retimed = (der, random) =>
  retouched(der, SECONDS, random, () => `${random.below(6)}${random.below(10)}`);

function withRetimedCertificate(xml, random) {
  return retouched(xml, CERTIFICATE, random, (text) =>
    retimed(Buffer.from(text, 'base64'), random).toString('base64'),
  );
}

const stampedPartOf = (token) => contentOf(childrenOf(childrenOf(fieldsOf(token)[2])[1])[0]);

/** Half of the time, with its signed attributes naming the changed part. */
function withStampedPart(token, change, random) {
  const before = stampedPartOf(token);
  const after = change(before);
  const changed = swapped(token, before, after);
  return random.oneIn(2) ? changed : swapped(changed, digestOf(before), digestOf(after));
}

function forgeToken(token, random) {
  if (random.oneIn(3)) return swapped(token, authority.der, authorityTwin.der);
  return withStampedPart(token, (part) => retimed(part, random), random);
}

/** With another digest, and then damaged as well, since digests alone would try little of the parser. */
export function forgeSignatureXml(xml, random) {
  const forged = retouched(xml, /(?<=<DigestValue>)[^<]{4}/g, random, () => someDigits(random));
  return random.oneIn(4) ? forged : mutateXml(forged, random);
}

export function forgeDcarc(entries, random) {
  const [content, signature] = ['content', 'signature'].map(
    (wanted) => entries.find(({ name }) => name === wanted).data,
  );
  const other = mutateBytes(content, random);
  const [before, after] = [content, other].map((bytes) => digestOf(bytes, 'sha1').toString('base64'));
  const changes = random.oneIn(2)
    ? { content: other, signature: swapped(signature, before, after) }
    : { signature: withRetimedCertificate(signature, random) };
  return zip(entries.map((entry) => ({ ...entry, data: changes[entry.name] ?? entry.data })));
}

export function forgeImage(image, random, samples) {
  const chunks = chunksOf(image);
  const closing = dataOf(chunks.at(-2));
  const withClosing = (list, data) => imageOf(list.with(-2, chunk('dSIG', data)), image.subarray(0, 8));
  const at = chunks.findIndex((each) => each.includes('IDAT'));
  const repainted = chunks.with(at, chunk('IDAT', mutateBytes(dataOf(chunks[at]), random)));
  const [before, after] = [chunks, repainted].map((list) =>
    digestOf(Buffer.concat(list.toSpliced(-2, 1).toSpliced(1, 1))),
  );
  const stamped = samples.at(-1);
  const token = childrenOf(childrenOf(childrenOf(signerFieldsOf(stamped).at(-1))[0])[1])[0];
  const imprints = [stamped, image].map((each) => digestOf(signatureValueOf(each)));
  const restamp = (part) => swapped(part, ...imprints);
  return random.pick([
    () => withClosing(repainted, swapped(closing, before, after)),
    () => withClosing(chunks, retimed(closing, random)),
    () => enclosedBy(forger, withClosing(repainted, closing)),
    () => withToken(image, random.oneIn(2) ? token : withStampedPart(token, restamp, random)),
    () => withToken(stamped, forgeToken(token, random)),
  ])();
}

export function forgeVeo(veo, random) {
  const signedByForger = (object) => Buffer.from(veoOf(object, forger));
  const revising = (original) => signedByForger(modified(record('Amended'), [MINUTES.signature], original));
  const damaged = () => random.repeat(Buffer.from(MINUTES.object), mutateXml).toString();
  return random.pick([
    () => withRetimedCertificate(veo, random),
    () => retouched(veo, SIGNATURE_START, random, () => someDigits(random)),
    () => signedByForger(damaged()),
    () => revising(damaged()),
    () => revising(MINUTES.object.replace('a.txt', `${random.below(1e6)}.txt`)),
  ])();
}

export function forgeList(list, random) {
  const reworded = () =>
    retouched(list, /Cost|first|second|Approved|Checked/g, random, (word) =>
      word.replace(/./g, (letter) => random.pick([letter, ...'xyz'])),
    );
  const countersigned = (components) => listOf(...components, ...signatureOver(components, forger));
  return random.pick([
    reworded,
    () => retimed(list, random),
    () => countersigned(componentsOf(reworded())),
  ])();
}

export function forgeCrl(crl, random) {
  const serial = Buffer.from(person.serial.toString(16), 'hex');
  return swapped(
    crl,
    serial,
    serial.map((byte, at) => (at > 16 ? random.below(256) : byte)),
  );
}

/** Works on the timestamped bundle. The other's file is truly signed, but was never timestamped. */
export function forgeBundle(_sample, random, [entries, [, { data: otherFile }]]) {
  const placeOf = (ending) => entries.findLastIndex(({ name }) => name.endsWith(ending));
  const [file, statement, token] = ['.dcarcsf', '.json', '.tst'].map(placeOf);
  const dataAt = (at) => entries[at].data;
  const otherStatement = swapped(dataAt(statement), fingerprintOf(dataAt(file)), fingerprintOf(otherFile));
  const restamp = (part) => swapped(part, digestOf(dataAt(statement)), digestOf(otherStatement));
  // Each step mends what the one before it broke.
  const steps = [
    [file, otherFile],
    [statement, otherStatement],
    [token, withStampedPart(dataAt(token), restamp, random)],
  ];
  const evidence = placeOf(random.pick(['.crl', '.ors']));
  const changes = random.pick([
    () => steps.slice(0, 1 + random.below(steps.length)),
    () => [[token, forgeToken(dataAt(token), random)]],
    () => [[evidence, retimed(dataAt(evidence), random)]],
  ])();
  // Now and then the manifest keeps the old hashes, and has only its size mended.
  const hashOf = random.oneIn(3) ? (at) => fingerprintOf(dataAt(at)) : () => undefined;
  return zip(changes.reduce((list, [at, data]) => relisted(list, at, data, hashOf(at)), entries));
}

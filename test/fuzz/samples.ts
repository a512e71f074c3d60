// The sound files that the mutators start from. Sealbench signs most of them; the tests' own writers add other shapes.
import { createHash, sign } from 'node:crypto';
import { bundleWith, dcarcWith } from '../support/costly.ts';
import { CONTENT, entriesOf, signatureXml, unzip } from '../support/dcarc.ts';
import { childrenOf, contentOf, integer, NULL, octets, oid, sequence, tlv, TRUE } from '../support/der.ts';
import { newFile } from '../support/files.ts';
import { ca, colleague, ecPerson, person, root, signed } from '../support/formats.ts';
import { annotation, data, listOf, signatureOver } from '../support/ios.ts';
import { certify, name, rsaKey } from '../support/pki.ts';
import {
  chunk,
  chunksOf,
  contentInfo,
  dataOf,
  enclosed,
  fieldsOf,
  imageOf,
  introduction,
  pixel,
} from '../support/png.ts';
import { crlOf, ocspResponseFor } from '../support/revocation.ts';
import { authorityUnder, timestampReply } from '../support/timestamp.ts';
import { modified, record, signatureBlock, veoOf } from '../support/veo.ts';

const SHA256 = sequence(oid('2.16.840.1.101.3.4.2.1'), NULL);
const TIMESTAMP_TOKEN = oid('1.2.840.113549.1.9.16.2.14');

/** A trusted person who signs whatever the fuzzer makes. The key is short, so that this is quick. */
export const forger = certify('Forger', { issuer: ca, key: rsaKey(1024) });
export const authority = authorityUnder(root, { key: colleague.key });
/** The same key, issuer and serial number, under another name of the same length. */
export const authorityTwin = authorityUnder(root, {
  key: authority.key,
  serial: authority.serial,
  subject: name({ C: 'US' }, { O: 'Test PKI, Inc.' }, { CN: 'Twin TSA' }),
});
export const MINUTES = { object: record('Minutes'), signature: signatureBlock(record('Minutes'), person) };

function timestampOver(bytes) {
  const imprint = sequence(SHA256, octets(createHash('sha256').update(bytes).digest()));
  return childrenOf(timestampReply(sequence(integer(1), imprint, TRUE), { signer: authority }))[1];
}

/** Adds a pair whose RSA signature is over the image itself, without attributes. */
export function enclosedBy(by, image) {
  const signer = sequence(
    integer(1),
    sequence(by.issuer.subject, integer(by.serial)),
    SHA256,
    sequence(oid('1.2.840.113549.1.1.1'), NULL),
    octets(sign('sha256', image.subarray(8), by.key)),
  );
  const opening = introduction('sha256');
  const closing = fieldsOf(opening).toSpliced(-1, 1, tlv(0xa0, by.der, by.issuer.der), tlv(0x31, signer));
  return enclosed(image, opening, contentInfo(...closing));
}

const closingFieldsOf = (image) => fieldsOf(dataOf(chunksOf(image).at(-2)));
/** Of the first signer in the outermost pair. */
export const signerFieldsOf = (image) => childrenOf(childrenOf(closingFieldsOf(image).at(-1))[0]);
export const signatureValueOf = (image) => contentOf(signerFieldsOf(image).find(([tag]) => tag === 0x04));

/** With that signer alone, and the token as its one unsigned attribute. */
export function withToken(image, token) {
  const signer = sequence(
    ...signerFieldsOf(image).filter(([tag]) => tag !== 0xa1),
    tlv(0xa1, sequence(TIMESTAMP_TOKEN, tlv(0x31, token))),
  );
  const closing = chunk('dSIG', contentInfo(...closingFieldsOf(image).with(-1, tlv(0x31, signer))));
  return imageOf(chunksOf(image).with(-2, closing));
}

/** Lists of ZIP entries. */
export async function dcarcSamples() {
  const own = await unzip(newFile('own', await signed(CONTENT, 'dcarcsf')));
  return [
    Object.entries(own).map(([name, data]) => ({ name, data, method: 0 })),
    entriesOf(signatureXml(person, { certificates: [ca, person] })).map((entry) => ({
      ...entry,
      data: Buffer.from(entry.data),
    })),
  ];
}

/** The last has a timestamp. */
export async function pngSamples() {
  const image = pixel(chunk('tEXt', 'Title\0Costs'));
  const once = await signed(image, 'png', { comment: 'Approved', unsignedComment: 'Filed' });
  return [
    once,
    await signed(image, 'png', { by: ecPerson }),
    await signed(once, 'png', { by: colleague, resign: 'sequential' }),
    await signed(once, 'png', { by: ecPerson, resign: 'parallel', hash: 'sha512' }),
    enclosedBy(colleague, image),
    withToken(once, timestampOver(signatureValueOf(once))),
  ];
}

export async function veoSamples() {
  const once = await signed(CONTENT, 'veo');
  const revised = record('Amended minutes', undefined, 'vers:id="Revision-2" vers:VEOVersion="2.0"');
  const revision = modified(revised, [MINUTES.signature], MINUTES.object);
  return [
    once,
    await signed(once, 'veo', { by: colleague }),
    Buffer.from(veoOf(MINUTES.object, person)),
    Buffer.from(veoOf(revision, colleague, { id: 'Revision-2-Signature-1' })),
  ];
}

/** Lists of ZIP entries. */
export async function veo3Samples() {
  const once = await signed(CONTENT, 'veo3');
  const objects = [once, await signed(once, 'veo3', { by: ecPerson, hash: 'sha512' })];
  const lists = await Promise.all(objects.map((bytes) => unzip(newFile('own', bytes))));
  return lists.map((files) => Object.entries(files).map(([name, data]) => ({ name, data, method: 0 })));
}

export async function iosSamples() {
  const once = await signed(CONTENT, 'ios', { comment: 'Approved' });
  const parts = [data('a.txt', 'first'), data('b.txt', 'second')];
  const covered = [...parts, annotation(parts[0], 'Checked')];
  return [
    once,
    await signed(once, 'ios', { by: ecPerson, resign: 'sequential' }),
    listOf(...covered, ...signatureOver(covered, person)),
  ];
}

/** Lists of ZIP entries. The first has every kind of member, and only its OCSP answer speaks for the signer. */
export async function bundleSamples() {
  const content = 'Another report';
  return [
    bundleWith({
      file: await signed(CONTENT, 'dcarcsf'),
      certificates: [ca.der],
      crls: [crlOf(root)],
      ocspResponses: [ocspResponseFor(person)],
      stamps: (statement) => [{ token: timestampOver(statement) }],
    }),
    bundleWith({ file: dcarcWith({ content }, { content }) }),
  ];
}

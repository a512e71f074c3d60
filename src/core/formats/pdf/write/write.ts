// Signs as PAdES (ETSI EN 319 142-1): level B-B, or B-LT with a timestamp.
import { contextTag, encode, oid, sequence, setOf } from '../../../asn1/der-writer.ts';
import { TAG } from '../../../asn1/tags.ts';
import { SealbenchError } from '../../../base/errors.ts';
import { minute } from '../../../base/text.ts';
import { createHash, HASH_OIDS, type HashName } from '../../../crypto/hashes.ts';
import type { InputFile } from '../../../files/input-file.ts';
import { CMS } from '../../../x509/signer-info.ts';
import { DEFAULT_HASH } from '../../choices.ts';
import { writeSignerInfo } from '../../common/cms-signer.ts';
import type { CarriedEvidence, WriteOptions } from '../../format.ts';
import { DSS_KEYS, evidenceInDss } from '../evidence.ts';
import type { PdfDocument } from '../file/document.ts';
import { Revision } from '../file/revision.ts';
import { Store } from '../file/store.ts';
import { CONTEXT, entryOf } from '../file/values.ts';
import { addField } from './field.ts';
import { readSource, type Target } from './source.ts';
import { textString, Update, withEntries } from './update.ts';

/** In bytes, beside the certificates. Real tokens have 2 to 8 KiB. */
const ROOM_FOR_SIGNER = 4 << 10;
const ROOM_FOR_TOKEN = 24 << 10;
const BLANK_RANGE = `/ByteRange ${' '.repeat(40)}`;

export async function* write(input: InputFile, options: WriteOptions): AsyncGenerator<Uint8Array> {
  const { signer, chain, choices, timestamp } = options;
  const { hash = DEFAULT_HASH, comment, place } = choices;
  const { document, target } = await readSource(input, place);
  const original = document.revision.store.bytes;
  await input.assertUnchanged();

  const certificates = [signer, ...chain].map(({ der }) => der);
  const room = Buffer.concat(certificates).length + ROOM_FOR_SIGNER + (timestamp ? ROOM_FOR_TOKEN : 0);
  const blank = `${BLANK_RANGE}/Contents <${'00'.repeat(room)}>`;
  const now = new Date().toISOString();
  const update = new Update(document.revision);
  const signature = update.add(
    [
      '<< /Type /Sig /Filter /Adobe.PPKLite /SubFilter /ETSI.CAdES.detached',
      `/M (D:${now.slice(0, 19).replace(/\D/g, '')}Z)`,
      ...(comment ? [`/Reason ${textString(comment).toString()}`] : []),
      ...lockOf(document, target),
      `${blank} >>`,
    ].join('\n'),
  );
  const lines = [
    options.isPractice ? 'PRACTICE signature, not for submission' : 'Digitally signed by',
    signer.name,
    minute(now),
  ];
  addField(update, document, target, signature, lines);

  const added = update.toBytes();
  const start = added.lastIndexOf(blank);
  const [gapStart, gapEnd] = [start + blank.indexOf('<'), start + blank.length];
  added.write(
    `/ByteRange [0 ${original.length + gapStart} ${original.length + gapEnd} ${added.length - gapEnd}]`,
    start,
  );
  const digest = createHash(hash)
    .update(original)
    .update(added.subarray(0, gapStart))
    .update(added.subarray(gapEnd))
    .digest();
  options.advance(input.size, input.size);

  let token: Uint8Array | undefined;
  const signerInfo = await writeSignerInfo(digest, hash, {
    ...options,
    timestamp: timestamp && (async (value) => (token = await timestamp(value))),
  });
  const cms = signedData(hash, certificates, signerInfo);
  if (cms.length > room)
    throw new SealbenchError(
      'timestamp-failed',
      `The timestamp has more than ${ROOM_FOR_TOKEN >> 10} KiB, and does not fit. Use another authority.`,
    );
  added.write(cms.toString('hex'), gapStart + 1);
  yield original;
  yield added;
  if (token) yield* evidenceUpdate(Buffer.concat([original, added]), await options.gatherEvidence(token));
}

/** A field may say which others its signature locks, and the signature must repeat that (ISO 32000 section 12.8.2.4). */
function lockOf({ revision }: PdfDocument, target: Target): string[] {
  const lock = 'field' in target ? revision.dictionary(target.field.dictionary, 'Lock') : undefined;
  if (!lock) return [];
  const reference = CONTEXT.obj({
    Type: 'SigRef',
    TransformMethod: 'FieldMDP',
    Data: entryOf(revision.trailer, 'Root'),
    TransformParams: withEntries(lock, { Type: CONTEXT.obj('TransformParams'), V: CONTEXT.obj('1.2') }),
  });
  return [`/Reference [${reference.toString()}]`];
}

function signedData(hash: HashName, certificates: readonly Buffer[], signerInfo: Buffer): Buffer {
  const body = sequence(
    encode(TAG.integer, Buffer.of(1)),
    setOf([sequence(oid(HASH_OIDS[hash]))]),
    sequence(oid(CMS.data)),
    setOf(certificates, contextTag(0)),
    setOf([signerInfo]),
  );
  return sequence(oid(CMS.signedData), encode(contextTag(0), body));
}

/** An update of its own, since the timestamp's authority is known only once the signature is made. */
function* evidenceUpdate(signed: Buffer, evidence: CarriedEvidence): Generator<Buffer> {
  const revision = new Revision(new Store(signed), signed.length);
  const update = new Update(revision);
  const held = evidenceInDss(revision);
  const earlier = revision.dictionary(revision.catalog, 'DSS');
  let dss = earlier;
  for (const kind of Object.keys(DSS_KEYS) as (keyof CarriedEvidence)[]) {
    const items = revision.array(earlier, DSS_KEYS[kind]);
    for (const der of evidence[kind]) {
      if (held[kind].some((other) => Buffer.compare(der, other) === 0)) continue;
      held[kind].push(der);
      items.push(update.addStream(CONTEXT.obj({}), der));
      dss = withEntries(dss, { [DSS_KEYS[kind]]: CONTEXT.obj(items) });
    }
  }
  if (!dss || dss === earlier) return;
  update.setInCatalog('DSS', dss);
  yield update.toBytes();
}

// The inside of a dSIG chunk: CMS SignedData without content (dSIG 7.1.4).
import type { InputFile } from '../../files/input-file.ts';
import { crc32 } from '../../base/runtime.ts';
import { parseAsn1 } from '../../asn1/asn1.ts';
import { contextTag, encode, oid, sequence, setOf } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { isWellFramed } from '../../asn1/framing.ts';
import { membersOf } from '../../asn1/members.ts';
import { splitBareSignedData, splitSignedData } from '../../x509/signed-data.ts';
import { readAlgorithm } from '../../x509/public-key.ts';
import { CMS, readSignerInfo, type SignerInfo } from '../../x509/signer-info.ts';
import { Fault } from '../common/fault.ts';
import { type Chunk, DSIG } from './layout.ts';

/** dSIG section 9. */
export const COMMENT = { signed: '1.3.6.1.4.1.31170.1.1.1', unsigned: '1.3.6.1.4.1.31170.1.2.1' } as const;

/** How SignedData opens: in ContentInfo with its type, or bare with its version and a set. */
const SIGNED_DATA = /^30(?:[0-8].|81..|82.{4}|83.{6}|84.{8})(?:06092a864886f70d010702|02010.31)/;

export interface Payload<Signer = SignerInfo> {
  version: number;
  digestAlgorithms: string[];
  certificates: Buffer[];
  /** The whole field, which is passed on unread. */
  revocationData?: Buffer;
  signers: Signer[];
}

/** The whole chunk, once its CRC is checked. */
export async function readChunk(input: InputFile, { start, end }: Chunk): Promise<Buffer> {
  const chunk = await input.read(start, end - start);
  if (crc32(chunk.subarray(4, -4), 0) === chunk.readUInt32BE(chunk.length - 4)) return chunk;
  throw new Fault('dsig-checksum', 'A dSIG chunk fails its CRC (dSIG 7.2.2)');
}

export function dataOf(chunk: Buffer): Buffer {
  return chunk.subarray(8, -4);
}

/** Undefined for anything but such a structure, with ContentInfo round it or without. Throws where its lengths are false. */
export function readPayload(chunk: Buffer): Payload | undefined {
  const data = dataOf(chunk);
  if (!SIGNED_DATA.test(data.toString('hex', 0, 32))) return undefined;
  if (!isWellFramed(data))
    throw new Fault(
      'dsig-length',
      'A dSIG chunk is not as long as the CMS structure in it says (dSIG 7.2.2)',
    );
  try {
    const isWrapped = membersOf(data)[0]?.[0] === TAG.oid;
    const { version, digestAlgorithms, contentType, content, certificates, crls, signers } = isWrapped
      ? splitSignedData(data)
      : splitBareSignedData(data);
    if (![1, 3, 4, 5].includes(version) || contentType !== CMS.data || content) return undefined;
    return {
      version,
      digestAlgorithms: digestAlgorithms.map((algorithm) => readAlgorithm(parseAsn1(algorithm)).oid),
      certificates,
      revocationData: crls.length > 0 ? encode(contextTag(1), Buffer.concat(crls)) : undefined,
      signers: signers.map(readSignerInfo),
    };
  } catch {
    return undefined;
  }
}

/** A whole dSIG chunk. */
export function writeChunk({
  version,
  digestAlgorithms,
  certificates,
  revocationData,
  signers,
}: Payload<Buffer>): Buffer {
  const signedData = sequence(
    encode(TAG.integer, Buffer.of(version)),
    setOf(digestAlgorithms.map((algorithm) => sequence(oid(algorithm)))),
    sequence(oid(CMS.data)),
    certificates.length > 0 ? setOf(certificates, contextTag(0)) : undefined,
    revocationData,
    setOf(signers),
  );
  const data = sequence(oid(CMS.signedData), encode(contextTag(0), signedData));
  const chunk = Buffer.concat([Buffer.alloc(4), Buffer.from(DSIG), data, Buffer.alloc(4)]);
  chunk.writeUInt32BE(data.length);
  chunk.writeUInt32BE(crc32(chunk.subarray(4, -4), 0), chunk.length - 4);
  return chunk;
}

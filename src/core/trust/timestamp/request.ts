import * as asn1js from 'asn1js';
import * as pkijs from 'pkijs';
import { randomBytes } from '../../crypto/random.ts';
import { messageOf, SealbenchError } from '../../base/errors.ts';
import { createHash, HASH_OIDS } from '../../crypto/hashes.ts';
import { throwIfCancelled } from '../../base/task.ts';
import { quote } from '../../base/text.ts';
import { type Fetch, REQUESTS } from '../network/requests.ts';
import { grantedToken, readTimestampToken } from './token.ts';

export interface TimestampRequestOptions {
  /** The URL of an RFC 3161 timestamp authority. */
  authority: string;
  signal?: AbortSignal;
}

/** RFC 3161 section 2.4.1. The token is checked against the request, but its authority is not judged. */
export async function fetchToken(
  fetch: Fetch,
  data: Uint8Array,
  { authority, signal }: TimestampRequestOptions,
): Promise<Uint8Array> {
  const failure = (fault: string): SealbenchError =>
    new SealbenchError(
      'timestamp-failed',
      `The timestamp authority ${quote(authority.replace(/\/\/[^/]*@/, '//'))} ${fault}. Check its address, or try again later.`,
    );
  const nonce = new asn1js.Integer({ valueHex: Buffer.concat([Buffer.of(1), randomBytes(15)]) });
  const messageImprint = new pkijs.MessageImprint({
    hashAlgorithm: new pkijs.AlgorithmIdentifier({
      algorithmId: HASH_OIDS.sha256,
      algorithmParams: new asn1js.Null(),
    }),
    hashedMessage: new asn1js.OctetString({ valueHex: createHash('sha256').update(data).digest() }),
  });
  const query = new pkijs.TimeStampReq({ version: 1, messageImprint, nonce, certReq: true })
    .toSchema()
    .toBER();
  const reply = await fetch(REQUESTS.timestamp(authority, Buffer.from(query)), signal).catch(
    (error: unknown) => {
      throwIfCancelled(signal);
      throw failure(messageOf(error));
    },
  );

  const der = grantedToken(reply);
  const token = der && readTimestampToken(der);
  if (!token) throw failure('refused the request, or sent something other than a timestamp');
  if (token.nonce !== nonce.toBigInt() || !token.stamps(data))
    throw failure('sent a timestamp that was made for another request');
  if (!token.certificates.some((certificate) => token.names(certificate) && token.isSignedBy(certificate)))
    throw failure('sent a timestamp whose signature is wrong');
  return der;
}

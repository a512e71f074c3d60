import * as asn1js from 'asn1js';
import * as pkijs from 'pkijs';
import { randomBytes } from '../../crypto/random.ts';
import { HASH_OIDS } from '../../crypto/hashes.ts';
import { REQUESTS } from '../network/requests.ts';
import type { Wanted } from '../network/remote.ts';
import { issuerHashes, type StatusQuery } from './statement.ts';
import { NONCE, type OcspResponse, readOcspResponse } from './ocsp-response.ts';

export function wantOcsp(query: StatusQuery, url: string): Wanted<OcspResponse> {
  // SHA-1 only names the certificate here, and is the one hash that every responder knows.
  const [nameHash, keyHash] = issuerHashes(query, 'sha1');
  const reqCert = new pkijs.CertID({
    hashAlgorithm: new pkijs.AlgorithmIdentifier({
      algorithmId: HASH_OIDS.sha1,
      algorithmParams: new asn1js.Null(),
    }),
    issuerNameHash: new asn1js.OctetString({ valueHex: nameHash }),
    issuerKeyHash: new asn1js.OctetString({ valueHex: keyHash }),
    serialNumber: new asn1js.Integer({ valueHex: query.certificate.serialBytes }),
  });
  const nonce = new asn1js.OctetString({ valueHex: randomBytes(32) }).toBER();
  const tbsRequest = new pkijs.TBSRequest({
    requestList: [new pkijs.Request({ reqCert })],
    requestExtensions: [new pkijs.Extension({ extnID: NONCE, extnValue: nonce })],
  });
  return {
    kind: 'ocsp',
    about: query.certificate.sha256,
    request: REQUESTS.ocsp(url, Buffer.from(new pkijs.OCSPRequest({ tbsRequest }).toSchema(true).toBER())),
    parse(bytes, origin) {
      const response = readOcspResponse(bytes);
      // Responders that sign in advance echo no nonce; their answers stand on their dates.
      const isReplayed =
        typeof response !== 'string' &&
        origin === 'network' &&
        response.nonce?.equals(Buffer.from(nonce)) === false;
      return isReplayed ? 'was made for another request (its nonce differs)' : response;
    },
  };
}

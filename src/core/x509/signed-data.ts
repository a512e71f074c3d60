// The outline of CMS SignedData (RFC 5652 section 5.1), for every reader of it.
import { octetsOf, oidOf, parseAsn1, unsignedOf } from '../asn1/asn1.ts';
import { contextTag } from '../asn1/der-writer.ts';
import { membersOf } from '../asn1/members.ts';
import { TAG } from '../asn1/tags.ts';
import { CMS } from './signer-info.ts';

/** Its lists hold encodings, and may be of any length. */
export interface SignedDataParts {
  version: number;
  digestAlgorithms: Buffer[];
  contentType: string;
  /** Undefined where it is detached. */
  content: Buffer | undefined;
  certificates: Buffer[];
  /** CRLs, and under other tags other kinds of revocation data. */
  crls: Buffer[];
  signers: Buffer[];
}

/** From SignedData in ContentInfo. Throws on anything else. */
export function splitSignedData(contentInfo: Buffer): SignedDataParts {
  const [type, wrapper, ...extra] = membersOf(contentInfo, TAG.sequence);
  const [body, ...more] = membersOf(wrapper, contextTag(0));
  if (oidOf(type && parseAsn1(type)) !== CMS.signedData || extra.length + more.length > 0)
    throw new Error('not SignedData');
  return splitBareSignedData(body);
}

export function splitBareSignedData(signedData: Buffer | undefined): SignedDataParts {
  const [version, algorithms, encapsulated, ...rest] = membersOf(signedData, TAG.sequence);
  const signers = membersOf(rest.pop(), TAG.set);
  const [certificates = [], crls = []] = [0, 1].map((tag) =>
    rest[0]?.[0] === contextTag(tag) ? membersOf(rest.shift()) : [],
  );
  const [type, wrapper] = membersOf(encapsulated, TAG.sequence);
  const [content] = wrapper ? membersOf(wrapper, contextTag(0)) : [];
  if (version?.[0] !== TAG.integer || rest.length > 0 || (wrapper && !content))
    throw new Error('a field of SignedData is out of place');
  return {
    version: Number(unsignedOf(parseAsn1(version))),
    digestAlgorithms: membersOf(algorithms, TAG.set),
    contentType: oidOf(type && parseAsn1(type)),
    content: content && octetsOf(parseAsn1(content)),
    certificates,
    crls,
    signers,
  };
}

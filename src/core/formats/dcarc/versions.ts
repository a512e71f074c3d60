import type { HashName } from '../../crypto/hashes.ts';
import { RSA } from '../../x509/public-key.ts';

export const ENTRY_NAMES = ['version', 'content', 'signature', 'filename'] as const;
export type EntryName = (typeof ENTRY_NAMES)[number];

export const XMLDSIG = 'http://www.w3.org/2000/09/xmldsig#';

/** What one version of the DCARC Signed File specification approves. */
export interface FormatVersion {
  number: string;
  canonicalization: string;
  signatureMethod: string;
  digestMethod: string;
  hash: HashName;
  /** The identifier of the key's algorithm. */
  keyType: string;
  label: string;
}

/** Oldest first. A later version of the specification is one more row. */
export const VERSIONS: readonly [FormatVersion, ...FormatVersion[]] = [
  {
    number: '1.0.0.0',
    canonicalization: 'http://www.w3.org/TR/2001/REC-xml-c14n-20010315',
    signatureMethod: `${XMLDSIG}rsa-sha1`,
    digestMethod: `${XMLDSIG}sha1`,
    hash: 'sha1',
    keyType: RSA,
    label: 'RSA-SHA1',
  },
];

export const WRITTEN_VERSION: FormatVersion = VERSIONS[0];

// Files that are made to cost their reader as much as they can.
import { createHash } from 'node:crypto';
import { constants, crc32, deflateRawSync } from 'node:zlib';
import { fingerprintOf } from '../../src/core/crypto/hashes.ts';
import { ENTRY_NAMES } from '../../src/core/evidence/layout.ts';
import { STATEMENT_FORMAT } from '../../src/core/evidence/statement.ts';
import { entriesOf, signatureXml } from './dcarc.ts';
import { ca, person, root, trusting } from './formats.ts';
import { crlOf } from './revocation.ts';
import { zip } from './zip.ts';

export const MIB = 1 << 20;
/** The flags under which these files' signer is trusted. */
export const TRUST = [
  '--offline',
  '--trust',
  ...trusting.anchors,
  ...trusting.crls.flatMap((crl) => ['--crl', crl]),
];

export const repeated = (piece, count) => Buffer.alloc(Buffer.byteLength(piece) * count, piece);

/** So many MiB of zeros as a ZIP entry's fields, with their SHA-1. They are never all in memory. */
export function deflatedZeros(mebibytes) {
  const zeros = Buffer.alloc(MIB);
  const hash = createHash('sha1');
  let crc = 0;
  for (let done = 0; done < mebibytes; done++) {
    hash.update(zeros);
    crc = crc32(zeros, crc);
  }
  const block = deflateRawSync(zeros, { finishFlush: constants.Z_FULL_FLUSH });
  const stored = Buffer.concat([repeated(block, mebibytes), deflateRawSync('')]);
  return { entry: { data: '', stored, both: { crc, size: mebibytes * MIB } }, sha1: hash.digest('base64') };
}

export const dcarcWith = (changes, options) =>
  zip(entriesOf(signatureXml(person, { certificates: [person, ca], ...options }), changes));

/** The entries of an evidence bundle, the manifest first. `stamps` is given the true statement. */
export function bundleWith({
  file = dcarcWith(),
  certificates = [],
  crls = [root, ca].map((issuer) => crlOf(issuer)),
  ocspResponses = [],
  stamps = () => [],
  manifest: change = JSON.stringify,
} = {}) {
  const entries = [{ name: ENTRY_NAMES.package('a.dcarcsf'), data: file, method: 0 }];
  const member = (kind) => (data) => {
    const sha256 = fingerprintOf(data);
    entries.push({ name: ENTRY_NAMES[kind](sha256), data, method: data.length > MIB ? 8 : 0 });
    return sha256;
  };
  const stored = { size: file.length, sha256: fingerprintOf(file) };
  const statement = Buffer.from(JSON.stringify({ format: STATEMENT_FORMAT, version: 1, package: stored }));
  const manifest = {
    format: 'sealbench-evidence',
    version: 1,
    name: 'a.dcarcsf',
    receivedAt: new Date().toISOString(),
    package: stored,
    evidence: {
      certificates: certificates.map(member('certificates')),
      crls: crls.map(member('crls')),
      ocspResponses: ocspResponses.map(member('ocspResponses')),
    },
    timestamps: stamps(statement).map((stamp) => ({
      statement: member('statement')(stamp.statement ?? statement),
      token: member('token')(stamp.token),
    })),
  };
  return [{ name: 'sealbench-evidence.json', data: change(manifest), method: 0 }, ...entries];
}

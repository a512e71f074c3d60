import { readFileSync } from 'node:fs';
import path from 'node:path';
import { newFolder, writeIn } from './files.ts';
import { tool } from './run.ts';

const PSS = '-sigopt rsa_padding_mode:pss';
const SCHEMES = [
  ['RSA with SHA-512', 'rsa:2048', '-sha512'],
  ['RSA-PSS', 'rsa:2048', `-sha256 ${PSS} -sigopt rsa_pss_saltlen:32`],
  ['RSA-PSS with all defaults', 'rsa:2048', `-sha1 ${PSS} -sigopt rsa_pss_saltlen:20`],
  ['a key that is marked for PSS', 'rsa-pss -pkeyopt rsa_keygen_bits:2048', '-sha384'],
  [
    'a key that fixes its PSS hash',
    'rsa-pss -pkeyopt rsa_pss_keygen_md:sha256 -pkeyopt rsa_pss_keygen_mgf1_md:sha256',
    '-sha256',
  ],
  ['ECDSA on P-256', 'ec -pkeyopt ec_paramgen_curve:P-256', '-sha256'],
  ['ECDSA with a hash longer than its curve', 'ec -pkeyopt ec_paramgen_curve:P-384', '-sha512'],
  ['RSA with SHA-224', 'rsa:2048', '-sha224'],
  ['ECDSA on P-521', 'ec -pkeyopt ec_paramgen_curve:P-521', '-sha512'],
  ['DSA with SHA-256', 'dsa:dsa.parameters', '-sha256'],
  ['Ed25519, which is not supported', 'ed25519', '', ['indeterminate', 'indeterminate']],
];

/** For each scheme, a call on a certificate from OpenSSL and one on that certificate with a bit changed. */
export function makeCalls() {
  return SCHEMES.flatMap(([, key, signing]) => {
    const cwd = newFolder();
    const openssl = (line) => tool('openssl', line.split(' ').filter(Boolean), { cwd });
    if (key.startsWith('dsa')) openssl('dsaparam -out dsa.parameters 2048');
    openssl(`req -x509 -nodes -newkey ${key} -keyout ca.key -out ca.pem -subj /CN=CA`);
    openssl('req -new -key ca.key -out leaf.csr -subj /CN=Leaf');
    openssl(`x509 -req -in leaf.csr -CA ca.pem -CAkey ca.key ${signing} -outform der -out leaf.cer`);
    const changed = Buffer.from(
      readFileSync(path.join(cwd, 'leaf.cer'), 'latin1').replace('Leaf', 'Leag'),
      'latin1',
    );
    const options = { anchors: [path.join(cwd, 'ca.pem')], revocation: false };
    return [path.join(cwd, 'leaf.cer'), writeIn(cwd, 'changed.cer', changed)].map((file) => [
      'checkCertificate',
      file,
      options,
    ]);
  });
}

export const labelled = (reports) =>
  SCHEMES.map(([title], index) => [
    title,
    reports.slice(index * 2, index * 2 + 2).map(({ verdict }) => verdict),
  ]);
export const EXPECTED = SCHEMES.map(([title, , , verdicts = ['valid', 'invalid']]) => [title, verdicts]);

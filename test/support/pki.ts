// Certificates made afresh for each run. No key is ever stored in the repository.
import { createHash, createPublicKey, generateKeyPairSync, randomBytes, sign } from 'node:crypto';
import path from 'node:path';
import { bitString, flags, integer, NULL, octets, oid, pem, sequence, time, tlv, TRUE } from './der.ts';
import { newFolder, writeIn } from './files.ts';
import { rsaKey } from './rsa-keys.ts';
import { tool } from './run.ts';

const ATTRIBUTES = {
  C: '2.5.4.6',
  ST: '2.5.4.8',
  O: '2.5.4.10',
  OU: '2.5.4.11',
  CN: '2.5.4.3',
  E: '1.2.840.113549.1.9.1',
};
const USAGES = [
  'digitalSignature',
  'nonRepudiation',
  'keyEncipherment',
  'dataEncipherment',
  'keyAgreement',
  'keyCertSign',
  'cRLSign',
];
const ALGORITHMS = {
  rsa: { md5: '1.2.840.113549.1.1.4', sha1: '1.2.840.113549.1.1.5', sha256: '1.2.840.113549.1.1.11' },
  dsa: { sha256: '2.16.840.1.101.3.4.3.2' },
  ec: { sha256: '1.2.840.10045.4.3.2' },
};

export const inDays = (days) => new Date(Date.now() + days * 86_400_000);
export { rsaKey };
export const ecKey = () => generateKeyPairSync('ec', { namedCurve: 'P-256' }).privateKey;

/** Each argument is one set of attributes, the country first. A value is text, or its own encoding. */
export function name(...sets) {
  const attribute = ([type, value]) =>
    sequence(
      oid(ATTRIBUTES[type] ?? type),
      Buffer.isBuffer(value) ? value : tlv({ C: 0x13, E: 0x16 }[type] ?? 0x0c, value),
    );
  return sequence(
    ...sets.map((set) => tlv(0x31, ...Object.entries(set).map(attribute).sort(Buffer.compare))),
  );
}

export const extension = (id, value, critical = false) => sequence(oid(id), critical && TRUE, octets(value));

/** Wraps what `body` builds, given the algorithm's identifier, in a signature by `key`. */
export function signed(key, body, hash = 'sha256') {
  const algorithm = sequence(
    oid(ALGORITHMS[key.asymmetricKeyType][hash]),
    key.asymmetricKeyType === 'rsa' && NULL,
  );
  const content = body(algorithm);
  return sequence(content, algorithm, bitString(sign(hash, content, key)));
}

/** Self-signed without an issuer. */
export function certify(commonName, options = {}) {
  const {
    issuer,
    key = rsaKey(),
    isAuthority = false,
    from = inDays(-10),
    to = inDays(365),
    purposes,
    extensions = [],
    hash,
  } = options;
  const { usages = isAuthority ? ['keyCertSign', 'cRLSign'] : ['digitalSignature', 'nonRepudiation'] } =
    options;
  const {
    subject = name({ C: 'US' }, { O: 'Test PKI, Inc.' }, { CN: commonName }),
    serial = BigInt(`0x7f${randomBytes(19).toString('hex')}`),
  } = options;
  const allExtensions = [
    extension('2.5.29.19', sequence(isAuthority && TRUE), true),
    usages && extension('2.5.29.15', flags(usages.map((usage) => USAGES.indexOf(usage))), true),
    purposes && extension('2.5.29.37', sequence(...purposes.map(oid))),
    ...extensions,
  ];
  const { publicKey = createPublicKey(key).export({ format: 'der', type: 'spki' }) } = options;
  const body = (algorithm) =>
    sequence(
      tlv(0xa0, integer(2)),
      integer(serial),
      algorithm,
      issuer?.subject ?? subject,
      sequence(time(from), time(to)),
      subject,
      publicKey,
      tlv(0xa3, sequence(...allExtensions)),
    );
  const der = signed(issuer?.key ?? key, body, hash);
  return {
    commonName,
    key,
    subject,
    serial,
    issuer,
    isAuthority,
    der,
    pem: pem('CERTIFICATE', der),
    keyPem: key.export({ format: 'pem', type: 'pkcs8' }),
    sha256: createHash('sha256').update(der).digest('hex'),
  };
}

/** A root, an intermediate and a signer. */
export function smallPki() {
  const root = certify('Test Root', { isAuthority: true });
  const subject = name(
    { C: 'US' },
    { ST: 'Virginia' },
    { E: 'ca@example.test' },
    { O: 'Test PKI, Inc.' },
    { CN: 'Test CA' },
  );
  const ca = certify('Test CA', { isAuthority: true, issuer: root, subject });
  return { root, ca, person: certify('Test Signer', { issuer: ca }) };
}

/** The three certificates of a CAC, by PIV slot. */
export function cacOf(commonName, issuer, options = {}) {
  return {
    '9a': certify(commonName, {
      issuer,
      usages: ['digitalSignature'],
      purposes: ['1.3.6.1.5.5.7.3.2'],
      ...options,
    }),
    '9c': certify(commonName, { issuer, purposes: ['1.3.6.1.5.5.7.3.4'], ...options }),
    '9d': certify(commonName, { issuer, usages: ['keyEncipherment'], ...options }),
  };
}

export function signerOf(identity, others = []) {
  return {
    certificate: identity.der,
    otherCertificates: others.map(({ der }) => der),
    unlock: async () => {},
    sign: async (message, hash) => sign(hash, message, identity.key),
    close: async () => {},
  };
}

/** A PKCS#12 file, made by OpenSSL. */
export function exportPkcs12(identity, password, { chain = [], switches = [] } = {}) {
  const folder = newFolder();
  const input = writeIn(
    folder,
    'all.pem',
    identity.keyPem + identity.pem + chain.map(({ pem }) => pem).join(''),
  );
  const file = path.join(folder, 'key.p12');
  tool(
    'openssl',
    ['pkcs12', '-export', '-in', input, '-out', file, '-passout', 'env:PASSWORD', ...switches],
    { env: { ...process.env, PASSWORD: password } },
  );
  return file;
}

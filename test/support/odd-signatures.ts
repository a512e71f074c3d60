// Signatures on which cryptographic libraries are known to disagree. Every provider must give the stated outcome.
import {
  constants,
  createHash,
  createPublicKey,
  generateKeyPairSync,
  privateEncrypt,
  sign,
} from 'node:crypto';
import { ecdsaInDer } from '../../src/core/crypto/signature-values.ts';
import { startVerifier } from '../../src/core/crypto/verifier.ts';

export const KEY_AT_INFINITY = '3019301306072a8648ce3d020106082a8648ce3d03010703020000';
const MESSAGE = Buffer.from('message');
const DIGEST_INFO = '3031300d060960864801650304020105000420';
const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
/** Not a whole number of bytes, so that a value plus the modulus still fits. */
const BITS = 2044;
const BYTES = Math.ceil(BITS / 8);

const bytesOf = (hex) => Buffer.from(hex, 'hex');
const numberOf = (bytes) => BigInt(`0x${bytes.toString('hex')}`);
const hexOf = (number, size) => number.toString(16).padStart(2 * size, '0');

export function checkOdd({ type, key, saltLength, value }) {
  const check = startVerifier({ type, pkcs1: bytesOf(key), spki: bytesOf(key) }, 'sha256', saltLength);
  check.update(MESSAGE);
  return check.finish(bytesOf(value));
}

export const oddSignatures = () => [...rsaCases(), ...ecdsaCases()];

export function rsaCases() {
  const { publicKey, privateKey } = generateKeyPairSync('rsa', { modulusLength: BITS });
  const jwk = publicKey.export({ format: 'jwk' });
  const keyWith = (e) =>
    createPublicKey({ key: { ...jwk, e }, format: 'jwk' })
      .export({ format: 'der', type: 'pkcs1' })
      .toString('hex');
  const digest = createHash('sha256').update(MESSAGE).digest('hex');
  const padded = (info) => `0001${'ff'.repeat(BYTES - 3 - info.length / 2)}00${info}`;
  const raw = (info) =>
    privateEncrypt({ key: privateKey, padding: constants.RSA_NO_PADDING }, bytesOf(padded(info))).toString(
      'hex',
    );
  const pss = (saltLength) =>
    sign('sha256', MESSAGE, {
      key: privateKey,
      padding: constants.RSA_PKCS1_PSS_PADDING,
      saltLength,
    }).toString('hex');
  const plusModulus = (value) =>
    hexOf(BigInt(`0x${value}`) + numberOf(Buffer.from(jwk.n, 'base64url')), BYTES);
  const usual = raw(DIGEST_INFO + digest);
  let withZero;
  do withZero = pss(32);
  while (!withZero.startsWith('00'));

  return [
    ['RSA as usual', 'good', usual],
    ['RSA without the NULL', 'bad', raw(`302f300b06096086480165030402010420${digest}`)],
    ['RSA with a length in long form', 'bad', raw(`3081${DIGEST_INFO.slice(2)}${digest}`)],
    ['RSA over a bare digest', 'bad', raw(digest)],
    ['RSA with bytes after the digest', 'bad', raw(`${DIGEST_INFO}${digest}00`)],
    ['RSA with a zero in front', 'bad', `00${usual}`],
    ['RSA plus the modulus', 'bad', plusModulus(usual)],
    ['RSA with no value', 'bad', ''],
    ['RSA with an exponent of one', 'bad', padded(DIGEST_INFO + digest), { key: keyWith('AQ') }],
    ['PSS as usual', 'good', withZero, { saltLength: 32 }],
    ['PSS without its first byte, a zero', 'bad', withZero.slice(2), { saltLength: 32 }],
    ['PSS plus the modulus', 'bad', plusModulus(withZero), { saltLength: 32 }],
    ['PSS with more salt than stated', 'bad', pss(33), { saltLength: 32 }],
    ['PSS with less salt than stated', 'bad', pss(20), { saltLength: 32 }],
    ['PSS with salt where none is stated', 'bad', withZero, { saltLength: 0 }],
    ['PSS with a stated salt of 2^32 more', 'bad', withZero, { saltLength: 2 ** 32 + 32 }],
    ['PSS where PKCS#1 is stated', 'bad', withZero],
    ['PKCS#1 where PSS is stated', 'bad', usual, { saltLength: 32 }],
  ].map(([title, outcome, value, more]) => ({
    title,
    outcome,
    type: 'rsa',
    key: keyWith(jwk.e),
    value,
    ...more,
  }));
}

function ecdsaCases() {
  const { publicKey, privateKey } = generateKeyPairSync('ec', { namedCurve: 'P-256' });
  const key = publicKey.export({ format: 'der', type: 'spki' }).toString('hex');
  const pair = sign('sha256', MESSAGE, { key: privateKey, dsaEncoding: 'ieee-p1363' });
  const [r, s] = [pair.subarray(0, 32), pair.subarray(32)].map(numberOf);
  const der = (...numbers) =>
    ecdsaInDer(bytesOf(numbers.map((each) => hexOf(each, 33)).join(''))).toString('hex');
  const usual = der(r, s);
  const offCurve = key.slice(0, -1) + (key.endsWith('0') ? '1' : '0');
  return [
    ['ECDSA as usual', 'good', usual],
    ['ECDSA with zeros', 'bad', der(0n, 0n)],
    ['ECDSA with the order for both', 'bad', der(P256_ORDER, P256_ORDER)],
    ['ECDSA with s plus the order', 'bad', der(r, s + P256_ORDER)],
    ['ECDSA with a length in long form', 'bad', `3081${usual.slice(2)}`],
    ['ECDSA with a byte after it', 'bad', `${usual}00`],
    ['ECDSA as a bare pair', 'bad', pair.toString('hex')],
    ['ECDSA with a key off the curve', 'bad', usual, { key: offCurve }],
    ['ECDSA with a key at infinity', 'bad', usual, { key: KEY_AT_INFINITY }],
  ].map(([title, outcome, value, more]) => ({ title, outcome, type: 'ec', key, value, ...more }));
}

import { RSA } from '../../x509/public-key.ts';
import { describeScheme, oidOfScheme } from '../../x509/signature.ts';
import { DEFAULT_HASH } from '../choices.ts';
import type { WriteOptions } from '../format.ts';
import { base64Lines } from './base64.ts';
import { LOCK_BLOCK, SIGNATURE_BLOCK } from './element.ts';
import { type Node, render, timeText } from '../../xml/write.ts';

export function signatureBlock(id: string, value: Uint8Array, options: WriteOptions): string {
  const covered =
    'the vers:SignedObject element, from the first byte of its start tag to the last of its end tag';
  return inAscii([SIGNATURE_BLOCK, fieldsOf(covered, value, options), { 'vers:id': id }]);
}

/** Signs the text of the signature that has this id. */
export async function lockBlock(id: string, locked: Uint8Array, options: WriteOptions): Promise<string> {
  const text = Buffer.from(locked).toString('base64');
  const value = await options.sign(Buffer.from(text), options.choices.hash ?? DEFAULT_HASH);
  const covered = 'the Base64 text of vers:Signature in the block that vers:signsSignatureBlock names';
  return inAscii([LOCK_BLOCK, fieldsOf(covered, value, options), { 'vers:signsSignatureBlock': id }]);
}

function fieldsOf(covered: string, value: Uint8Array, { signer, chain, choices }: WriteOptions): Node[] {
  const scheme = { keyType: RSA, hash: choices.hash ?? DEFAULT_HASH };
  const lines = (bytes: Uint8Array): string => `\n${base64Lines(bytes).toString()}`;
  return [
    [
      'vers:SignatureFormatDescription',
      `${describeScheme(scheme)} (PKCS #1 v1.5) over ${covered}, without the bytes 09, 0A, 0D and 20. The signature and the X.509 certificates are in Base64.`,
    ],
    ['vers:SignatureAlgorithm', [['vers:SignatureAlgorithmIdentifier', oidOfScheme(scheme)]]],
    ['vers:SignatureDate', timeText(new Date())],
    ['vers:Signer', signer.summary().subject],
    ['vers:Signature', lines(value)],
    ['vers:CertificateBlock', [signer, ...chain].map(({ der }): Node => ['vers:Certificate', lines(der)])],
  ];
}

/** A block may go into an object that declares itself to be ASCII. */
function inAscii(block: Node): string {
  return render(block, 1).replace(/\P{ASCII}/gu, (character) => `&#${character.codePointAt(0) ?? 0};`);
}

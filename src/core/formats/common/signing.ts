// What is settled before the PIN is asked.
import { SealbenchError } from '../../base/errors.ts';
import type { InputFile } from '../../files/input-file.ts';
import { type Finding, verdictOf } from '../../report/findings.ts';
import type { HashName } from '../../crypto/hashes.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { encode, oid, sequence } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { RSA } from '../../x509/public-key.ts';
import { oidOfScheme } from '../../x509/signature.ts';
import { Fault, orFault } from './fault.ts';
import { MAX_SIGNATURES } from './signatures.ts';

/** The AlgorithmIdentifier of the signer's signatures. */
export function signatureAlgorithm({ key }: Certificate, hash: HashName): Buffer {
  return sequence(
    oid(oidOfScheme({ keyType: key.oid, hash })),
    key.oid === RSA ? encode(TAG.null) : undefined,
  );
}

export function cannotSign(
  input: InputFile,
  why: string,
  next = 'Sign it in another format, or get a sound copy.',
): SealbenchError {
  return new SealbenchError(
    'file-failed',
    `${quote(input.path)} cannot be signed in this format. ${why}. ${next}`,
  );
}

/** Runs a reader on a file that is to be signed, where a fault is an error and not a verdict. */
export async function readSource<T>(input: InputFile, read: () => T | Promise<T>): Promise<T> {
  const result = await orFault(read);
  if (result instanceof Fault) throw cannotSign(input, result.message);
  return result;
}

/** A new signature must not lend weight to a broken one, and the file must stay within the limits of a reader. */
export function checkEarlierSignatures(
  input: InputFile,
  findings: readonly Finding[],
  count: number,
  isReplacing = false,
): void {
  // Replacing drops only the outermost signatures of a VERS object, and cannot mend what they enclose.
  const next = isReplacing
    ? undefined
    : 'Sign it in place of its earlier signatures (--resign replace), or in another format.';
  const broken = findings.find((found) => verdictOf([found]) === 'invalid');
  if (broken) throw cannotSign(input, `Its earlier signatures do not hold (${broken.code})`, next);
  if (count >= MAX_SIGNATURES) throw cannotSign(input, `It has ${MAX_SIGNATURES} signatures already`, next);
}

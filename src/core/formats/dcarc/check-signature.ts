import { type Finding, finding } from '../../report/findings.ts';
import { remembering } from '../../base/remembering.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { parseName } from '../../x509/name-text.ts';
import { nameKey } from '../../x509/name.ts';
import { checkOnce, type SignatureCheck } from '../../x509/signature.ts';
import type { XmlSignature } from './read-signature.ts';
import type { FormatVersion } from './versions.ts';
import { CLAUSE, Violation } from './violation.ts';

const MAX_ISSUER_NAME = 8192;
const REMEMBERED_NAMES = 100;

interface CheckedSignature {
  signer: Certificate;
  findings: Finding[];
}

/** Finds the certificate that the signature names, and checks the signature value with its key. */
export function checkSignature(signature: XmlSignature, version: FormatVersion): CheckedSignature {
  const { named, findings } = namedCertificates(signature);
  const signer = named.find((certificate) => checkWith(certificate, signature, version) === 'good');
  if (signer) return { signer, findings };

  const violation =
    checkWith(named[0], signature, version) === 'bad'
      ? new Violation(
          'signature-mismatch',
          CLAUSE.signature,
          'The signature was not made by the certificate that it names, or was altered afterwards',
          'Do not rely on this file. Ask the sender to sign it again.',
        )
      : new Violation(
          'algorithm-not-allowed',
          CLAUSE.signature,
          `The signer's key is not of the kind that ${version.label} needs`,
        );
  return { signer: named[0], findings: [violation.finding] };
}

function namedCertificates({ certificates, serial, issuerName }: XmlSignature): {
  named: [Certificate, ...Certificate[]];
  findings: Finding[];
} {
  const numbered = certificates.filter((certificate) => certificate.serial === serial);
  if (numbered.length === 0)
    throw mismatch(`No certificate in the signature has the serial number that it names, ${serial}`);

  for (const { reversed, keys } of issuerName.length > MAX_ISSUER_NAME ? [] : readingsOf(issuerName)) {
    const [first, ...others] = numbered.filter(({ issuerKey }) => keys.includes(issuerKey));
    if (first) return { named: [first, ...others], findings: reversed ? [REVERSED_NAME] : [] };
  }
  throw mismatch(
    `The issuer that the signature names, ${quote(issuerName.trim())}, did not issue the certificate of that serial number`,
  );
}

/** The keys of the names that a text can stand for, as written and then reversed. */
const readingsOf = remembering(REMEMBERED_NAMES, (text) => {
  const names = parseName(text);
  return [false, true].map((reversed) => ({
    reversed,
    keys: names.map((name) => nameKey(reversed ? [...name].reverse() : name)),
  }));
});

const REVERSED_NAME = finding(
  'issuer-name-reversed',
  "The signing tool wrote the parts of the issuer's name in reverse order. They match the certificate, but other programs may not see that.",
);

function checkWith(
  { key }: Certificate,
  { signedInfo, value }: XmlSignature,
  { keyType, hash }: FormatVersion,
): SignatureCheck {
  if (key.oid !== keyType) return 'unsupported';
  return checkOnce({ data: signedInfo, scheme: { keyType, hash }, value }, key);
}

function mismatch(fault: string): Violation {
  return new Violation('signer-mismatch', CLAUSE.signature, fault);
}

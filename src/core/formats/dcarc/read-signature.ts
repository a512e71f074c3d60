import { remembering } from '../../base/remembering.ts';
import { quote } from '../../base/text.ts';
import { Certificate, whyUnreadable } from '../../x509/certificate.ts';
import { canonicalize } from '../../xml/canonical.ts';
import { decodeText } from './text-entries.ts';
import { type FormatVersion, XMLDSIG } from './versions.ts';
import { CLAUSE, overLimit, Violation } from './violation.ts';
import { parseXml } from '../../xml/document.ts';
import { XmlElement } from '../../xml/nodes.ts';

export const MAX_CERTIFICATES = 32;
/** A real certificate has about 3,000 characters. */
const MAX_REMEMBERED_TEXT = 8000;

export interface XmlSignature {
  /** The bytes that were signed. */
  signedInfo: Buffer;
  digest: Buffer;
  value: Buffer;
  issuerName: string;
  serial: bigint;
  certificates: Certificate[];
}

interface Rule {
  children?: readonly string[];
  attributes?: readonly string[];
  /** Whether XML Signature's schema lets text stand here. */
  text?: true;
}

const METHOD: Rule = { attributes: ['Algorithm'], text: true };

/** The hierarchy of clause 2.2.1.4. */
const RULES: Record<string, Rule> = {
  Signature: { children: ['SignedInfo', 'SignatureValue', 'KeyInfo'], attributes: ['Id'] },
  SignedInfo: { children: ['CanonicalizationMethod', 'SignatureMethod', 'Reference'], attributes: ['Id'] },
  CanonicalizationMethod: METHOD,
  SignatureMethod: METHOD,
  Reference: { children: ['DigestMethod', 'DigestValue'], attributes: ['Id', 'URI', 'Type'] },
  DigestMethod: METHOD,
  DigestValue: { text: true },
  SignatureValue: { attributes: ['Id'], text: true },
  KeyInfo: { children: ['X509Data'], attributes: ['Id'], text: true },
  X509Data: { children: ['X509IssuerSerial', 'X509Certificate'] },
  X509IssuerSerial: { children: ['X509IssuerName', 'X509SerialNumber'] },
  X509IssuerName: { text: true },
  X509SerialNumber: { text: true },
  X509Certificate: { text: true },
};
const REPEATABLE = 'X509Certificate';
/** xmlsec1 reads these attributes in any namespace, and so could follow another than the plain one. */
const DECIDING = ['URI', 'Algorithm'];

export function readSignature(bytes: Buffer, version: FormatVersion): XmlSignature {
  const found = new Map<string, XmlElement[]>();
  checkElement(parseXml(decodeText(bytes, 'signature')), 'Signature', found);
  const one = (name: string): XmlElement => {
    const element = found.get(name)?.[0];
    if (!element) throw wrongStructure(`The element ${name} is missing`);
    return element;
  };

  checkAlgorithm(one('CanonicalizationMethod'), version.canonicalization, version);
  checkAlgorithm(one('SignatureMethod'), version.signatureMethod, version);
  checkAlgorithm(one('DigestMethod'), version.digestMethod, version);
  if (one('Reference').attribute('URI') !== 'content') {
    throw new Violation(
      'signature-reference',
      CLAUSE.signature,
      'The signature does not refer to "content" by its URI attribute',
    );
  }
  return {
    signedInfo: canonicalize(one('SignedInfo')),
    digest: base64Of(one('DigestValue')),
    value: base64Of(one('SignatureValue')),
    issuerName: one('X509IssuerName').text,
    serial: serialOf(one('X509SerialNumber')),
    certificates: certificatesOf(found.get(REPEATABLE) ?? []),
  };
}

function checkElement(
  element: XmlElement,
  expected: string | undefined,
  found: Map<string, XmlElement[]>,
): void {
  if (element.namespaceURI !== XMLDSIG)
    throw wrongStructure(`The element ${quote(element.tagName)} is not one of XML Signature`);
  if (element.localName === 'Transforms' || element.localName === 'Transform') {
    throw new Violation(
      'signature-transform',
      CLAUSE.signature,
      'The signature transforms the content before signing it, which is not allowed',
    );
  }
  if (element.localName !== expected) {
    throw wrongStructure(
      `The signature has the element ${quote(element.tagName)} where ${expected ?? 'no further element'} must stand`,
    );
  }
  found.set(expected, [...(found.get(expected) ?? []), element]);

  const { children = [], attributes = [], text } = RULES[expected] ?? {};
  const stranger = element.attributes.find(({ prefix, namespaceURI, localName }) =>
    namespaceURI ? prefix !== 'xmlns' && DECIDING.includes(localName) : !attributes.includes(localName),
  );
  if (stranger)
    throw wrongStructure(`The element ${expected} has the unknown attribute ${quote(stranger.name)}`);
  if (!text && /[^ \t\r\n]/.test(element.text)) throw wrongStructure(`The element ${expected} holds text`);

  const repeated = children.at(-1) === REPEATABLE ? REPEATABLE : undefined;
  const present = element.childNodes.filter((node) => node instanceof XmlElement);
  for (const [index, child] of present.entries()) checkElement(child, children[index] ?? repeated, found);
  const missing = children[present.length];
  if (missing !== undefined) throw wrongStructure(`The signature lacks the element ${missing}`);
}

function checkAlgorithm(method: XmlElement, approved: string, version: FormatVersion): void {
  const algorithm = method.attribute('Algorithm') ?? '';
  if (algorithm === approved) return;
  throw new Violation(
    'algorithm-not-allowed',
    CLAUSE.signature,
    `The signature uses the algorithm ${quote(algorithm)}, where version ${version.number} allows only "${approved}"`,
  );
}

function base64Of(element: XmlElement): Buffer {
  const bytes = decodeBase64(element.text);
  if (!bytes) throw wrongStructure(`The element ${quote(element.tagName)} is not Base64`);
  return bytes;
}

function decodeBase64(spaced: string): Buffer | undefined {
  const text = spaced.replace(/[ \t\r\n]/g, '');
  const bytes = Buffer.from(text, 'base64');
  // Node skips what is not Base64, so only a round trip shows that all of it was.
  return bytes.toString('base64') === text ? bytes : undefined;
}

function certificateIn(text: string): Certificate | undefined {
  const der = decodeBase64(text);
  return der && Certificate.tryParse(der);
}

const remembered = remembering(MAX_CERTIFICATES, (text) => ({ certificate: certificateIn(text) }));

function serialOf(element: XmlElement): bigint {
  const digits = /^[ \t\r\n]*([+-]?\d{1,200})[ \t\r\n]*$/.exec(element.text)?.[1];
  if (digits === undefined)
    throw wrongStructure('The serial number in the signature is not a decimal number');
  return BigInt(digits);
}

function certificatesOf(elements: readonly XmlElement[]): Certificate[] {
  if (elements.length > MAX_CERTIFICATES)
    throw overLimit(`The signature lists more than ${MAX_CERTIFICATES} certificates`);
  return elements.map((element, index) => {
    const { text } = element;
    const certificate =
      text.length <= MAX_REMEMBERED_TEXT ? remembered(text).certificate : certificateIn(text);
    if (certificate) return certificate;
    throw new Violation(
      'certificate-malformed',
      CLAUSE.signature,
      `Certificate ${index + 1} in the signature ${whyUnreadable(base64Of(element))}`,
    );
  });
}

function wrongStructure(fault: string): Violation {
  return new Violation('signature-structure', CLAUSE.signature, fault);
}

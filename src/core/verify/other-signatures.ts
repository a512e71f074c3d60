// Signatures that Sealbench does not check. They are only noticed, so that "not signed" misleads nobody.
import type { InputFile } from '../files/input-file.ts';
import { type Finding, finding } from '../report/findings.ts';
import { readDirectory } from '../zip/directory.ts';
import { ZipFault } from '../zip/fault.ts';

const HEAD_SIZE = 16 << 10;
const MAX_PARTS = 10_000;
const MAX_COMPOUND_FILE = 256 << 20;

/** Office Open XML, its macros, and OpenDocument. */
const SIGNATURE_PART =
  /^_xmlsignatures\/[^/]+\.xml$|\/vbaProjectSignature\w*\.bin$|^META-INF\/\w*signatures\.xml$/i;
const COMPOUND_FILE = '\xd0\xcf\x11\xe0';
/** The directory of a compound file has entries of this size, each of which begins with its name. */
const COMPOUND_ENTRY_SIZE = 128;
const SIGNATURE_STREAMS = ['_signatures', '_xmlsignatures'].map((name) =>
  Buffer.from(`${name}\0`, 'utf16le'),
);

const LENGTH = '(?:[\\0-\\x80]|\\x81.|\\x82..|\\x83...|\\x84....|\\x85.....)';
/** SignedData (RFC 5652) that names a digest algorithm. A bare list of certificates names none. */
const SIGNED_DATA = new RegExp(
  `^\\x30${LENGTH}\\x06\\x09\\x2a\\x86\\x48\\x86\\xf7\\x0d\\x01\\x07\\x02\\xa0${LENGTH}\\x30${LENGTH}\\x02\\x01.\\x31${LENGTH}\\x30(?!${LENGTH}\\x06\\x09\\x2a\\x86\\x48\\x86\\xf7\\x0d\\x01\\x07)`,
  's',
);
const AS_BASE64 =
  /^(?:\xef\xbb\xbf)?\s*(?:-----BEGIN (?:PKCS7|CMS|PKCS #7 SIGNED DATA)-----)?([\w+/\s]{60,200})/;
const SIGNED_MAIL = /^Content-Type:[^]{0,200}?(?:pkcs7-signature|smime-type="?signed-data)/im;

export async function otherSignatureIn(input: InputFile): Promise<Finding | undefined> {
  const head = (await input.read(0, HEAD_SIZE)).toString('latin1');
  if (
    head.startsWith('PK')
      ? await hasSignaturePart(input)
      : head.startsWith(COMPOUND_FILE) && (await hasSignatureStream(input))
  )
    return notChecked('an Office signature', 'Open it in the program that made it');
  const decoded = Buffer.from(AS_BASE64.exec(head)?.[1] ?? '', 'base64').toString('latin1');
  return SIGNED_DATA.test(head) || SIGNED_DATA.test(decoded) || SIGNED_MAIL.test(head)
    ? notChecked('a CMS (PKCS #7) signature', 'Use a program that reads such signatures')
    : undefined;
}

function notChecked(kind: string, otherWay: string): Finding {
  return finding(
    'signature-not-checked',
    `The file has ${kind}, a kind of signature that Sealbench does not check. ${otherWay}, or ask the sender for a .dcarcsf file.`,
  );
}

async function hasSignaturePart(input: InputFile): Promise<boolean> {
  try {
    return (await readDirectory(input, MAX_PARTS)).entries.some(({ name }) => SIGNATURE_PART.test(name));
  } catch (error) {
    if (error instanceof ZipFault) return false;
    throw error;
  }
}

/** For the binary formats of Office 97 to 2003. */
async function hasSignatureStream(input: InputFile): Promise<boolean> {
  for await (const chunk of input.chunks(0, Math.min(input.size, MAX_COMPOUND_FILE))) {
    for (const name of SIGNATURE_STREAMS)
      for (let at = chunk.indexOf(name); at >= 0; at = chunk.indexOf(name, at + 1))
        if (at % COMPOUND_ENTRY_SIZE === 0) return true;
  }
  return false;
}

import { isUtf8 } from 'node:buffer';
import { parseAsn1 } from '../asn1/asn1.ts';
import {
  COMMON_NAME,
  EMAIL_ADDRESS,
  type Name,
  type NameAttribute,
  ORGANIZATION,
  ORGANIZATIONAL_UNIT,
  readAttribute,
} from './name.ts';

/** The keywords that every reader of RFC 4514 must know. Other attributes are written by number. */
const STANDARD_KEYWORDS: Record<string, string> = {
  [COMMON_NAME]: 'CN',
  [ORGANIZATION]: 'O',
  [ORGANIZATIONAL_UNIT]: 'OU',
  '2.5.4.6': 'C',
  '2.5.4.7': 'L',
  '2.5.4.8': 'ST',
  '2.5.4.9': 'STREET',
  '0.9.2342.19200300.100.1.1': 'UID',
  '0.9.2342.19200300.100.1.25': 'DC',
};

/** What .NET, Java, OpenSSL and Bouncy Castle write besides. */
const OTHER_KEYWORDS: Record<string, string> = {
  [COMMON_NAME]: 'commonName',
  [ORGANIZATION]: 'organizationName',
  [ORGANIZATIONAL_UNIT]: 'organizationalUnitName',
  [EMAIL_ADDRESS]: 'E email emailAddress',
  '2.5.4.4': 'SN surname',
  '2.5.4.5': 'serialNumber',
  '2.5.4.6': 'countryName',
  '2.5.4.7': 'localityName',
  '2.5.4.8': 'S SP stateOrProvinceName',
  '2.5.4.9': 'streetAddress',
  '2.5.4.12': 'T title',
  '2.5.4.13': 'description',
  '2.5.4.15': 'businessCategory',
  '2.5.4.16': 'postalAddress',
  '2.5.4.17': 'postalCode',
  '2.5.4.18': 'POBox postOfficeBox',
  '2.5.4.20': 'phone telephoneNumber',
  '2.5.4.24': 'x21Address',
  '2.5.4.41': 'name',
  '2.5.4.42': 'G GN givenName',
  '2.5.4.43': 'I initials',
  '2.5.4.44': 'generation generationQualifier',
  '2.5.4.45': 'x500UniqueIdentifier uniqueIdentifier',
  '2.5.4.46': 'DNQ dnQualifier',
  '2.5.4.65': 'pseudonym',
  '2.5.4.72': 'role',
  '2.5.4.97': 'organizationIdentifier',
  '0.9.2342.19200300.100.1.1': 'userId',
  '0.9.2342.19200300.100.1.3': 'mail',
  '0.9.2342.19200300.100.1.25': 'domainComponent',
  '1.2.840.113549.1.9.2': 'unstructuredName',
  '1.2.840.113549.1.9.8': 'unstructuredAddress',
  '1.3.6.1.4.1.311.60.2.1.1': 'jurisdictionL',
  '1.3.6.1.4.1.311.60.2.1.2': 'jurisdictionST',
  '1.3.6.1.4.1.311.60.2.1.3': 'jurisdictionC',
};

const OID_BY_KEYWORD = new Map(
  [...Object.entries(STANDARD_KEYWORDS), ...Object.entries(OTHER_KEYWORDS)].flatMap(([oid, keywords]) =>
    keywords.split(' ').map((keyword) => [keyword.toUpperCase(), oid] as const),
  ),
);

/** Registered descriptors, which RFC 4514 also allows, and which spare people a row of hexadecimal. */
const READABLE_KEYWORDS: Record<string, string> = {
  ...STANDARD_KEYWORDS,
  [EMAIL_ADDRESS]: 'emailAddress',
  '2.5.4.4': 'SN',
  '2.5.4.5': 'serialNumber',
  '2.5.4.12': 'title',
  '2.5.4.17': 'postalCode',
  '2.5.4.42': 'givenName',
  '2.5.4.46': 'dnQualifier',
};

/** The name in RFC 4514, for other programs. */
export function formatName(name: Name, keywords = STANDARD_KEYWORDS): string {
  return name
    .map((attributes) => attributes.map((attribute) => formatAttribute(attribute, keywords)).join('+'))
    .reverse()
    .join(',');
}

/** The name in RFC 4514, for people. */
export function describeName(name: Name): string {
  return formatName(name, READABLE_KEYWORDS);
}

function formatAttribute({ oid, text, der }: NameAttribute, keywords: Record<string, string>): string {
  const keyword = keywords[oid];
  if (keyword === undefined || text === undefined) return `${keyword ?? oid}=#${der?.toString('hex') ?? ''}`;
  const escaped = text
    .replace(/["+,;<>\\]|^[ #]| $/g, '\\$&')
    // XML cannot carry these as they are.
    .replace(/[\p{Cc}\p{Cs}\ufffe\uffff]/gu, (mark) =>
      Buffer.from(mark).toString('hex').replace(/../g, '\\$&'),
    );
  return `${keyword}=${escaped}`;
}

/** How one family of tools writes a value. Each pattern takes a value and the separator after it. */
interface Dialect {
  value: RegExp;
  unescape(written: string): string | undefined;
}

const BACKSLASH_ESCAPES: Dialect = {
  value: /(?:"((?:[^"\\]|\\.)*)"\s*|((?:[^,;+"\\]|\\.)*))([,;+]|$)/sy,
  unescape(written) {
    const parts = [...written.matchAll(/\\([0-9a-f]{2})|\\?(.)/gisu)];
    const bytes = Buffer.concat(
      parts.map(([, hex, plain]) => (hex ? Buffer.from(hex, 'hex') : Buffer.from(plain ?? ''))),
    );
    return isUtf8(bytes) ? bytes.toString() : undefined;
  },
};

/** Windows quotes a value, doubles the quotes in it, and gives a backslash no meaning. */
const DOUBLED_QUOTES: Dialect = {
  value: /(?:"((?:[^"]|"")*)"\s*|([^,;+"]*))([,;+]|$)/y,
  unescape: (written) => written.replaceAll('""', '"'),
};

/** Any other white space after the sign is the value's own. */
const ATTRIBUTE_TYPE = /\s*(?:(?:OID\.)?(\d+(?:\.\d+)+)|([a-z][a-z0-9-]*))\s*=[ \t\r\n]*/iy;

/** The names that a text can stand for: one for each dialect in which it is well formed. */
export function parseName(text: string): Name[] {
  return [BACKSLASH_ESCAPES, DOUBLED_QUOTES]
    .map((dialect) => parseIn(dialect, text))
    .filter((name) => !!name);
}

function parseIn(dialect: Dialect, text: string): Name | undefined {
  const name: NameAttribute[][] = [];
  let position = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    position += match?.[0].length ?? 0;
    return match;
  };
  for (let separator = ','; separator !== '';) {
    const [, number, keyword = ''] = take(ATTRIBUTE_TYPE) ?? [];
    const oid = number ?? OID_BY_KEYWORD.get(keyword.toUpperCase());
    const value = take(dialect.value);
    if (oid === undefined || !value) return undefined;
    const [, quoted, bare = '', next = ''] = value;
    const attribute = bare.startsWith('#')
      ? fromHex(oid, bare.trim().slice(1))
      : fromText(oid, dialect.unescape(quoted ?? bare));
    if (!attribute) return undefined;
    if (separator === '+') name.at(-1)?.push(attribute);
    else name.push([attribute]);
    separator = next;
  }
  return name.reverse();
}

function fromText(oid: string, text: string | undefined): NameAttribute | undefined {
  return text === undefined ? undefined : { oid, text, der: undefined };
}

function fromHex(oid: string, hex: string): NameAttribute | undefined {
  if (!/^(?:[0-9a-f]{2})+$/i.test(hex)) return undefined;
  try {
    return readAttribute(oid, parseAsn1(Buffer.from(hex, 'hex')));
  } catch {
    return undefined;
  }
}

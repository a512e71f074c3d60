// Reads an object's XML files, and holds them to the archive's schemas.
import { isUtf8 } from 'node:buffer';
import { quote } from '../../base/text.ts';
import { parseXml } from '../../xml/document.ts';
import { XmlFault } from '../../xml/fault.ts';
import { XmlElement } from '../../xml/nodes.ts';
import { Fault } from '../common/fault.ts';
import { NAMESPACE } from './names.ts';

const LIMITS = { maxNodes: 1_000_000, maxDepth: 64 };

/** The children that each element has, each followed by a space. Any other element holds only text. */
const MODELS = new Map(
  Object.entries({
    VEOContent: /^Version HashFunctionAlgorithm (InformationObject )+$/,
    InformationObject:
      /^InformationObjectType InformationObjectDepth (MetadataPackage )*(InformationPiece )*$/,
    MetadataPackage: /^MetadataSchemaIdentifier MetadataSyntaxIdentifier /,
    InformationPiece: /^(Label )?(ContentFile )+$/,
    ContentFile: /^PathName HashValue $/,
    VEOHistory: /^Version (Event )+$/,
    Event: /^EventDateTime EventType Initiator (Description )+(Error )*$/,
    SignatureBlock: /^Version SignatureAlgorithm SignatureDateTime Signer Signature (CertificateChain )+$/,
    CertificateChain: /^(Certificate )+$/,
  }),
);

export function readXml(path: string, bytes: Buffer, rootName: string): XmlElement {
  const root = parse(path, bytes);
  if (nameOf(root) !== rootName)
    throw new Fault('veo-structure', `${path} does not hold a ${rootName} of VERS`);
  checkModel(path, root);
  // The schemas give an empty version a default.
  const version = textOf(root, 'Version');
  if (!/^(?:3(?:\.\d+)*)?$/.test(version))
    throw new Fault('version-malformed', `The version of ${path}, ${quote(version)}, is not 3`);
  return root;
}

function parse(path: string, bytes: Buffer): XmlElement {
  if (!isUtf8(bytes)) throw new Fault('text-encoding', `${path} is not in UTF-8`);
  try {
    return parseXml(bytes.toString().replace(/^\ufeff/, ''), LIMITS);
  } catch (error) {
    throw error instanceof XmlFault ? new Fault(error.code, `${path} ${error.message}`) : error;
  }
}

function checkModel(path: string, element: XmlElement): void {
  const children = childrenOf(element);
  const model = MODELS.get(element.localName) ?? /^$/;
  if (!model.test(children.map((child) => `${nameOf(child)} `).join('')))
    throw new Fault(
      'veo-structure',
      `In ${path}, ${element.localName} does not hold what the schema asks for`,
    );
  // Metadata may be any XML.
  if (element.localName !== 'MetadataPackage') for (const child of children) checkModel(path, child);
}

function nameOf({ namespaceURI, localName }: XmlElement): string {
  return namespaceURI === NAMESPACE ? localName : '?';
}

export function childrenOf({ childNodes }: XmlElement, name?: string): XmlElement[] {
  return childNodes
    .filter((node) => node instanceof XmlElement)
    .filter((child) => name === undefined || nameOf(child) === name);
}

/** The archive's tool puts white space round values. */
export function textOf(parent: XmlElement, name: string): string {
  return childrenOf(parent, name)[0]?.text.trim() ?? '';
}

export function base64Of(path: string, { localName, text }: XmlElement): Buffer {
  const digits = text.replace(/[ \t\r\n]/g, '');
  const bytes = Buffer.from(digits, 'base64');
  if (digits !== '' && bytes.toString('base64') === digits) return bytes;
  throw new Fault('veo-structure', `In ${path}, a ${localName} is not Base64`);
}

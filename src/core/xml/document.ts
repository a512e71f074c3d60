import { SaxesParser } from 'saxes';
import { messageOf } from '../base/errors.ts';
import { quote, visible } from '../base/text.ts';
import { malformed, XmlFault } from './fault.ts';
import { PROCESSING_INSTRUCTION, TEXT, XmlElement, XmlNode } from './nodes.ts';

export interface XmlLimits {
  /** Elements, attributes and runs of text. */
  maxNodes: number;
  maxDepth: number;
}

/** Far above what any XML signature needs. */
const SIGNATURE_LIMITS: XmlLimits = { maxNodes: 2000, maxDepth: 16 };
/** saxes checks a name as a whole, and not how its part after the prefix begins. */
const BAD_LOCAL_NAME = /:(?:[-.\d\u00b7\u203f\u2040]|[\u0300-\u036f])/;

/** V8 gives a subclass room for more fields. With seven handlers, saxes's own class parses three times slower. */
class Parser extends SaxesParser<{ xmlns: true }> {}

/** The root element. Comments are left out. */
export function parseXml(text: string, { maxNodes, maxDepth } = SIGNATURE_LIMITS): XmlElement {
  // saxes would take a second byte-order mark for the first.
  if (text.startsWith('\ufeff')) throw malformed('text stands before its first element');
  let root: XmlElement | undefined;
  const open: XmlElement[] = [];
  let nodes = 0;
  const count = (): void => {
    if (++nodes > maxNodes) throw new XmlFault('limit-exceeded', `has more than ${maxNodes} XML nodes`);
  };
  const append = (node: XmlNode): void => {
    count();
    open.at(-1)?.appendChild(node);
  };
  const appendText = (data: string): void => {
    if (data !== '') append(new XmlNode(TEXT, '#text', data));
  };

  const parser = new Parser({ xmlns: true });
  parser.on('xmldecl', checkDeclaration);
  parser.on('doctype', () => {
    throw new XmlFault('xml-doctype', 'has a DOCTYPE, which could change what it says');
  });
  parser.on('attribute', count);
  parser.on('opentag', (tag) => {
    const element = new XmlElement(tag, open.at(-1));
    for (const { name, prefix, local: localName, uri: namespaceURI, value } of Object.values(
      tag.attributes,
    )) {
      // saxes trims a namespace's name, and so would read another namespace than a stricter parser.
      if ((prefix || name) === 'xmlns' && value !== value.trim())
        throw malformed('a namespace name has spaces');
      if (BAD_LOCAL_NAME.test(name)) throw malformed('the name of an attribute is not allowed');
      // The xml prefix is always bound, and the canonical form never declares it.
      if (name !== 'xmlns:xml') element.attributes.push({ name, prefix, localName, namespaceURI, value });
    }
    root ??= element;
    append(element);
    if (open.push(element) > maxDepth)
      throw new XmlFault('limit-exceeded', `nests more than ${maxDepth} elements deep`);
  });
  parser.on('closetag', () => open.pop());
  parser.on('text', appendText);
  parser.on('cdata', appendText);
  parser.on('processinginstruction', ({ target, body }) => {
    append(new XmlNode(PROCESSING_INSTRUCTION, target, body));
  });

  try {
    parser.write(text).close();
  } catch (error) {
    throw error instanceof XmlFault
      ? error
      : malformed(visible(messageOf(error).slice(0, 200)).replace(/\.$/, ''));
  }
  if (!root) throw malformed('it has no element');
  return root;
}

function checkDeclaration({ version, encoding }: { version?: string; encoding?: string }): void {
  if (encoding !== undefined && encoding.toUpperCase() !== 'UTF-8') {
    throw new XmlFault('text-encoding', `declares the encoding ${quote(encoding)}, not UTF-8`);
  }
  if (version !== '1.0') throw malformed('Canonical XML is defined for XML 1.0 only');
}

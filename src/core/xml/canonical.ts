import { C14nCanonicalization } from 'xml-crypto/lib/c14n-canonicalization.js';
import type { XmlAttribute, XmlElement } from './nodes.ts';

function byCodePoint(a: string, b: string): number {
  return Buffer.compare(Buffer.from(a), Buffer.from(b));
}

/** xml-crypto sorts prefixes by locale, and attributes by their namespace and name run together. */
class Canonicalizer extends C14nCanonicalization {
  override nsCompare(a: XmlAttribute, b: XmlAttribute): number {
    return byCodePoint(a.prefix, b.prefix);
  }

  override attrCompare(a: XmlAttribute, b: XmlAttribute): 0 | 1 | -1 {
    return (byCodePoint(a.namespaceURI, b.namespaceURI) || byCodePoint(a.localName, b.localName)) as
      0 | 1 | -1;
  }
}

/** Canonical XML 1.0 of an element, with the namespaces and `xml:` attributes that it inherits. It is given those. */
export function canonicalize(apex: XmlElement): Buffer {
  for (let ancestor = apex.parent; ancestor; ancestor = ancestor.parent) {
    for (const attribute of ancestor.attributes) {
      if (/^(?:xmlns$|xmlns:|xml:)/.test(attribute.name) && apex.attribute(attribute.name) === undefined)
        apex.attributes.push(attribute);
    }
  }
  // It asks for a whole DOM node, which shows where the DOM's types are loaded, as for the page.
  const canonicalizer: { process(node: never, options: object): string } = new Canonicalizer();
  return Buffer.from(canonicalizer.process(apex as never, {}));
}

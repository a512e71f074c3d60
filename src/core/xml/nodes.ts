// As much of the DOM as xml-crypto's canonicalizer reads. A whole one takes a tenth of the time for a small file.

/** As saxes reads it. A part that is absent is empty. */
interface Name {
  name: string;
  prefix: string;
  local: string;
  uri: string;
}

export interface XmlAttribute {
  name: string;
  prefix: string;
  localName: string;
  namespaceURI: string;
  value: string;
}

export const TEXT = 3;
export const PROCESSING_INSTRUCTION = 7;

export class XmlNode {
  readonly nodeType: number;
  readonly nodeName: string;
  readonly data: string;
  readonly childNodes: XmlNode[] = [];

  constructor(nodeType: number, nodeName: string, data: string) {
    this.nodeType = nodeType;
    this.nodeName = nodeName;
    this.data = data;
  }

  get target(): string {
    return this.nodeName;
  }

  appendChild(child: XmlNode): void {
    this.childNodes.push(child);
  }

  /** xml-crypto knows a node by its having this. */
  removeChild(child: XmlNode): void {
    this.childNodes.splice(this.childNodes.indexOf(child), 1);
  }
}

export class XmlElement extends XmlNode {
  readonly tagName: string;
  readonly prefix: string;
  readonly localName: string;
  readonly namespaceURI: string;
  readonly parent: XmlElement | undefined;
  readonly attributes: XmlAttribute[] = [];

  constructor({ name, prefix, local, uri }: Name, parent: XmlElement | undefined) {
    super(1, name, '');
    this.tagName = name;
    this.prefix = prefix;
    this.localName = local;
    this.namespaceURI = uri;
    this.parent = parent;
  }

  attribute(name: string): string | undefined {
    return this.attributes.find((attribute) => attribute.name === name)?.value;
  }

  /** Its own, without that of its children. */
  get text(): string {
    return this.childNodes.reduce((text, node) => (node.nodeType === TEXT ? text + node.data : text), '');
  }
}

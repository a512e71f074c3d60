type XmlFaultCode = 'xml-malformed' | 'xml-doctype' | 'text-encoding' | 'limit-exceeded';

/** What is wrong with some XML. The message goes on from its subject: "is not in UTF-8". */
export class XmlFault extends Error {
  readonly code: XmlFaultCode;

  constructor(code: XmlFaultCode, message: string) {
    super(message);
    this.code = code;
  }
}

export function malformed(detail: string): XmlFault {
  return new XmlFault('xml-malformed', `is not well-formed XML: ${detail}`);
}

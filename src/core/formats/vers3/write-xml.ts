// The files that describe and sign a new object.
import type { HashName } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { RSA } from '../../x509/public-key.ts';
import { type Node, render, timeText } from '../../xml/write.ts';
import type { RecordFacts } from '../common/record.ts';
import { NAMESPACE } from './names.ts';

const RDF = 'http://www.w3.org/1999/02/22-rdf-syntax-ns';
const VOCABULARIES = {
  'xmlns:rdf': `${RDF}#`,
  'xmlns:dcterms': 'http://purl.org/dc/terms/',
  'xmlns:aglsterms': 'http://www.agls.gov.au/agls/terms/',
};

export const README_TEXT = Buffer.from(
  [
    'This is a VERS Encapsulated Object, version 3 (Public Record Office Victoria, PROS 19/05 S4).',
    '',
    'The record lies in the folders beside this file. VEOContent.xml describes it, and gives the path and',
    'the Base64 hash of each of its files. VEOHistory.xml tells what has happened to it.',
    '',
    'Each VEOContentSignatureN.xml and VEOHistorySignatureN.xml holds a signature over the exact bytes of',
    "one of those two files, with the signer's certificate and then its issuers'.",
    '',
    'Nothing signs this file.',
    '',
  ].join('\r\n'),
);

function fileOf(root: string, children: Node[]): Buffer {
  const xml = render([root, [['vers:Version', '3.0'], ...children], { 'xmlns:vers': NAMESPACE }], 0);
  return Buffer.from(`<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n${xml}`);
}

export function contentXml(
  facts: RecordFacts,
  file: { path: string; hash: HashName; digest: Buffer },
): Buffer {
  const contentFile: Node[] = [
    ['vers:PathName', file.path],
    ['vers:HashValue', file.digest.toString('base64')],
  ];
  const piece: Node[] = [
    ['vers:Label', facts.title],
    ['vers:ContentFile', contentFile],
  ];
  const object: Node[] = [
    ['vers:InformationObjectType', 'Record'],
    ['vers:InformationObjectDepth', '0'],
    ['vers:MetadataPackage', aglsPackage(facts)],
    ['vers:InformationPiece', piece],
  ];
  return fileOf('vers:VEOContent', [
    ['vers:HashFunctionAlgorithm', file.hash.replace('sha', 'SHA-')],
    ['vers:InformationObject', object],
  ]);
}

function aglsPackage(facts: RecordFacts): Node[] {
  const terms: Node[] = [
    ['dcterms:title', facts.title],
    ['dcterms:description', facts.description],
    ['dcterms:creator', facts.author],
    ['dcterms:date', facts.now],
    ['dcterms:identifier', facts.recordId],
    ['dcterms:publisher', facts.organization],
    ['aglsterms:protectiveMarking', facts.classification],
    ['dcterms:isPartOf', `Agency ${facts.agency}, series ${facts.series}, folder ${facts.folder}`],
  ];
  const about = { 'rdf:about': `urn:vers:record:${encodeURIComponent(facts.recordId)}` };
  return [
    ['vers:MetadataSchemaIdentifier', 'http://prov.vic.gov.au/vers/schema/AGLS'],
    ['vers:MetadataSyntaxIdentifier', RDF],
    ['rdf:RDF', [['rdf:Description', terms.filter(([, text]) => text !== ''), about]], VOCABULARIES],
  ];
}

export function historyXml({ now, name }: RecordFacts, signer: Certificate): Buffer {
  const event: Node[] = [
    ['vers:EventDateTime', now],
    ['vers:EventType', 'Created'],
    ['vers:Initiator', signer.name],
    ['vers:Description', `Made with Sealbench from ${name}`],
  ];
  return fileOf('vers:VEOHistory', [['vers:Event', event]]);
}

export function signatureXml(
  value: Uint8Array,
  hash: HashName,
  signer: Certificate,
  issuers: readonly Certificate[],
): Buffer {
  const base64 = (bytes: Uint8Array): string => Buffer.from(bytes).toString('base64');
  return fileOf('vers:SignatureBlock', [
    ['vers:SignatureAlgorithm', `${hash.toUpperCase()}with${signer.key.oid === RSA ? 'RSA' : 'ECDSA'}`],
    ['vers:SignatureDateTime', timeText(new Date())],
    ['vers:Signer', signer.name],
    ['vers:Signature', base64(value)],
    ['vers:CertificateChain', [signer, ...issuers].map(({ der }) => ['vers:Certificate', base64(der)])],
  ]);
}

// A new record round one file, with the elements that the DTD and the archive require.
import type { Certificate } from '../../x509/certificate.ts';
import type { RecordMetadata } from '../choices.ts';
import { type RecordFacts, recordFacts } from '../common/record.ts';
import { DOCUMENT_DATA, ROOT, SIGNED_OBJECT } from './element.ts';
import { type Node, render, startTag } from '../../xml/write.ts';

const NAMESPACES = {
  'xmlns:vers': 'http://www.prov.vic.gov.au/gservice/standard/pros99007.htm',
  'xmlns:naa': 'http://www.naa.gov.au/recordkeeping/control/rkms/contents.html',
};
const VERSION = '2.0';
const DOCUMENT_ID = 'Revision-1-Document-1';

export const ENVELOPE = {
  opening: [
    '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n',
    `<!DOCTYPE ${ROOT} SYSTEM "vers.dtd">\n`,
    `${startTag(ROOT, NAMESPACES)}\n`,
    render(
      worded(
        'vers:VEOFormatDescription',
        'A VERS Encapsulated Object of PROS 99/007, version 2, in XML 1.0.',
      ),
      1,
    ),
    render(['vers:Version', VERSION], 1),
  ].join(''),
  closing: `</${ROOT}>\n`,
};

/** The signed object's text before the file's Base64, and after it. */
export function recordRound(file: string, metadata: RecordMetadata, signer: Certificate): [string, string] {
  const facts = recordFacts(file, metadata, signer);
  const objectMetadata: Node[] = [
    ['vers:ObjectType', 'Record'],
    ['vers:ObjectTypeDescription', 'A record: information that is kept as evidence.'],
    ['vers:ObjectCreationDate', facts.now],
  ];
  const content: Node[] = [
    ['vers:ObjectMetadata', objectMetadata],
    [
      'vers:ObjectContent',
      [['vers:Record', [['vers:RecordMetadata', recordMetadata(facts)], document(facts)]]],
    ],
  ];
  const text = render([SIGNED_OBJECT, content, { 'vers:VEOVersion': VERSION }], 1);
  const gap = text.lastIndexOf(`</${DOCUMENT_DATA}>`);
  return [text.slice(0, gap), text.slice(gap)];
}

function recordMetadata(facts: RecordFacts): Node[] {
  const { now, description } = facts;
  const creation: Node[] = [
    ['naa:EventDateTime', now],
    ['naa:EventType', 'Created'],
    ['naa:EventDescription', 'Made into a record by Sealbench'],
  ];
  return [
    [
      'naa:Agent',
      [
        ['naa:AgentType', 'Creator'],
        ['naa:CorporateName', facts.organization],
        ['naa:PersonalName', facts.author],
      ],
    ],
    ['naa:RightsManagement', [['naa:SecurityClassification', facts.classification]]],
    [
      'naa:Title',
      [
        ['naa:SchemeType', 'Free text'],
        ['naa:SchemeName', 'None'],
        ['naa:TitleWords', facts.title],
      ],
    ],
    ...(description ? [['naa:Description', description] satisfies Node] : []),
    [
      'naa:Date',
      [
        ['naa:DateTimeCreated', now],
        ['naa:DateTimeTransacted', now],
        ['naa:DateTimeRegistered', now],
      ],
    ],
    ['naa:AggregationLevel', 'Item'],
    ['naa:ManagementHistory', [['vers:ManagementEvent', creation]]],
    [
      'naa:Disposal',
      [
        ['naa:DisposalAuthorisation', 'No Disposal Coverage'],
        ['naa:Sentence', 'No Disposal Coverage'],
      ],
    ],
    [
      'vers:VEOIdentifier',
      [
        worded('vers:AgencyIdentifier', facts.agency),
        worded('vers:SeriesIdentifier', facts.series),
        worded('vers:FileIdentifier', facts.folder),
        worded('vers:VERSRecordIdentifier', facts.recordId),
      ],
    ],
  ];
}

function document({ author, title, now, organization, name }: RecordFacts): Node {
  const extension = /\.\w{1,10}$/.exec(name)?.[0].toLowerCase() ?? '.bin';
  const rendering: Node[] = [
    worded('vers:RenderingText', `Decode the Base64, and open the result as a ${extension} file.`),
    ['vers:RenderingKeywords', `'.b64; ${extension}'`],
  ];
  const encoding: Node[] = [
    [
      'vers:EncodingMetadata',
      [
        worded('vers:FileEncoding', "The file's exact bytes in Base64 (RFC 2045)."),
        ['vers:SourceFileIdentifier', name],
        ['vers:FileRendering', rendering],
      ],
    ],
    [DOCUMENT_DATA, '\n', { 'vers:id': `${DOCUMENT_ID}-Encoding-1-DocumentData` }],
  ];
  const described = [
    worded('vers:DocumentAgent', author),
    worded('vers:DocumentTitle', title),
    worded('vers:DocumentDate', now),
    worded('vers:DocumentSource', organization),
  ];
  return [
    'vers:Document',
    [
      ['vers:DocumentMetadata', described],
      ['vers:Encoding', encoding, { 'vers:id': `${DOCUMENT_ID}-Encoding-1` }],
    ],
    { 'vers:id': DOCUMENT_ID },
  ];
}

/** An element that holds its text in a vers:Text. */
function worded(name: string, text: string): Node {
  return [name, [['vers:Text', text]]];
}

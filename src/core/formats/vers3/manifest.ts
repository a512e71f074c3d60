// What VEOContent.xml and VEOHistory.xml say.
import { quote } from '../../base/text.ts';
import type { HashName } from '../../crypto/hashes.ts';
import type { Detail } from '../../report/report.ts';
import type { XmlElement } from '../../xml/nodes.ts';
import { Fault } from '../common/fault.ts';
import { fileOf, normalPath } from './names.ts';
import { base64Of, childrenOf, textOf } from './xml.ts';

export interface Manifest {
  hash: HashName;
  /** The digests that are stated for each content file, by its path. Two pieces may name one file. */
  digests: Map<string, Buffer[]>;
}

export function manifestOf(content: XmlElement): Manifest {
  const stated = textOf(content, 'HashFunctionAlgorithm');
  const size = /^SHA-?(1|256|384|512)$/i.exec(stated)?.[1];
  if (size === undefined)
    throw new Fault(
      'algorithm-not-allowed',
      `The content is hashed with ${quote(stated)}, which VERS does not allow`,
    );
  const digests = new Map<string, Buffer[]>();
  const files = childrenOf(content, 'InformationObject')
    .flatMap((object) => childrenOf(object, 'InformationPiece'))
    .flatMap((piece) => childrenOf(piece, 'ContentFile'));
  for (const file of files) {
    const path = normalPath(textOf(file, 'PathName'));
    const known = digests.get(path) ?? [];
    known.push(...childrenOf(file, 'HashValue').map((value) => base64Of(fileOf('Content'), value)));
    digests.set(path, known);
  }
  return { hash: `sha${size}` as HashName, digests };
}

/** Each text in the metadata packages, under its element's name. */
export function metadataOf(content: XmlElement, signedBy: number[]): Detail[] {
  const detailsOf = (element: XmlElement): Detail[] => {
    const value = element.text.trim();
    const own = value === '' ? [] : [{ label: labelOf(element), value, signedBy }];
    return [...own, ...childrenOf(element).flatMap(detailsOf)];
  };
  return childrenOf(content, 'InformationObject')
    .flatMap((object) => childrenOf(object, 'MetadataPackage'))
    .flatMap((metadata) => childrenOf(metadata).slice(2))
    .flatMap(detailsOf);
}

/** "Protective marking" for protectiveMarking. */
function labelOf({ localName }: XmlElement): string {
  const words = localName.replace(/(?<=[a-z])(?=[A-Z])/g, ' ').toLowerCase();
  return words.charAt(0).toUpperCase() + words.slice(1);
}

export function eventsOf(history: XmlElement, signedBy: number[]): Detail[] {
  return childrenOf(history, 'Event').map((event) => {
    const remarks = [
      ...childrenOf(event, 'Description').map(({ text }) => text.trim()),
      ...childrenOf(event, 'Error').map(({ text }) => `Error: ${text.trim()}`),
    ];
    return {
      label: `History: ${textOf(event, 'EventType')}`,
      value: `${textOf(event, 'EventDateTime')}, ${textOf(event, 'Initiator')}: ${remarks.join('; ')}`,
      signedBy,
    };
  });
}

// What a new VERS record says of itself, in either version.
import path from 'node:path';
import { randomUUID } from '../../crypto/random.ts';
import { SealbenchError } from '../../base/errors.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { ORGANIZATION, valuesOf } from '../../x509/name.ts';
import { isXmlText } from '../../xml/tokens.ts';
import { timeText } from '../../xml/write.ts';
import type { RecordMetadata } from '../choices.ts';
import { LONGEST_DETAIL } from './documents.ts';

export type RecordFacts = Required<RecordMetadata> & { name: string; now: string };

export function checkMetadata(metadata: RecordMetadata = {}): void {
  for (const [field, value = ''] of Object.entries(metadata as Record<string, string | undefined>)) {
    if (value.length > LONGEST_DETAIL || !isXmlText(value))
      throw new SealbenchError(
        'usage',
        `The record's ${field} holds a control character, or more than ${LONGEST_DETAIL} characters. Change it.`,
      );
  }
}

/** The signer's words, and a default for each that is left out. */
export function recordFacts(
  file: string,
  metadata: RecordMetadata | undefined,
  signer: Certificate,
): RecordFacts {
  const name = path.basename(file);
  const given = Object.entries((metadata ?? {}) as Record<string, string | undefined>).filter(([, value]) =>
    value?.trim(),
  );
  return {
    title: name,
    description: '',
    author: signer.name,
    organization: valuesOf(signer.subject, ORGANIZATION)[0] ?? signer.name,
    classification: 'Not Reviewed',
    agency: '0',
    series: '0',
    folder: '0',
    recordId: randomUUID(),
    ...Object.fromEntries(given),
    name,
    now: timeText(new Date()),
  };
}

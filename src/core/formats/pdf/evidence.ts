// The certificates, CRLs and OCSP answers that a file carries. Each speaks for itself, so what is malformed is passed over.
import { contextTag } from '../../asn1/der-writer.ts';
import { membersOf } from '../../asn1/members.ts';
import { TAG } from '../../asn1/tags.ts';
import type { SignedDataParts } from '../../x509/signed-data.ts';
import { attributeValues, type SignerInfo } from '../../x509/signer-info.ts';
import type { CarriedEvidence } from '../format.ts';
import type { Revision } from './file/revision.ts';
import { orUnreadable } from './file/unreadable.ts';

const ADOBE_REVOCATION = '1.2.840.113583.1.1.8';
/** Of each kind. Those beyond it are merely not at hand. */
const MAX_ITEMS = 500;

/** The arrays of the document security store (ISO 32000-2 section 12.8.4.3). */
export const DSS_KEYS = { certificates: 'Certs', crls: 'CRLs', ocspResponses: 'OCSPs' } as const;

function byKind(list: (kind: keyof CarriedEvidence) => Uint8Array[]): CarriedEvidence {
  return { certificates: list('certificates'), crls: list('crls'), ocspResponses: list('ocspResponses') };
}

export function evidenceInDss(revision: Revision): CarriedEvidence {
  return byKind((kind) => {
    const items = orUnreadable(() =>
      revision.array(revision.dictionary(revision.catalog, 'DSS'), DSS_KEYS[kind]),
    );
    return (Array.isArray(items) ? items.slice(0, MAX_ITEMS) : [])
      .map((item) => orUnreadable(() => revision.streamData(item)))
      .filter((data) => Buffer.isBuffer(data));
  });
}

export function evidenceInCms({ crls }: SignedDataParts, { signedAttributes }: SignerInfo): CarriedEvidence {
  const archived = (tag: number): Buffer[] => {
    try {
      return attributeValues(signedAttributes, ADOBE_REVOCATION)
        .flatMap((value) => membersOf(value))
        .filter(([first]) => first === contextTag(tag))
        .flatMap((field) => membersOf(membersOf(field)[0]));
    } catch {
      return [];
    }
  };
  return {
    certificates: [],
    crls: [...crls.filter(([tag]) => tag === TAG.sequence), ...archived(0)],
    ocspResponses: archived(1),
  };
}

/** Undefined where there is none. */
export function joinEvidence(all: readonly CarriedEvidence[]): CarriedEvidence | undefined {
  const joined = byKind((kind) => all.flatMap((evidence) => evidence[kind]).slice(0, MAX_ITEMS));
  return Object.values(joined).flat().length > 0 ? joined : undefined;
}

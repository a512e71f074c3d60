import path from 'node:path';
import { randomBytes } from '../../crypto/random.ts';
import type { InputFile } from '../../files/input-file.ts';
import type { HashName } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { contextTag, encode, generalizedTime, header, octets, oid, sequence } from '../../asn1/der-writer.ts';
import { TAG } from '../../asn1/tags.ts';
import { CMS } from '../../x509/signer-info.ts';
import { signatureAlgorithm } from '../common/signing.ts';
import { COMPONENT, type DataId } from './components.ts';
import type { Stored } from './list.ts';
import { writeText } from './text.ts';

const TIME_SOURCE = "The signer's computer clock";
const NO_REST = { start: 0, end: 0 };

const bytesOf = (id: DataId): Buffer => Buffer.from(id, 'hex');

/** Makes one signer's components, each with a DataID that the list does not have yet. */
export class ComponentWriter {
  readonly #signer: Certificate;
  readonly #taken: Set<DataId>;
  readonly #now = new Date();
  readonly #signatureId: DataId;

  constructor(signer: Certificate, earlier: readonly Stored[]) {
    this.#signer = signer;
    this.#taken = new Set(earlier.map(({ id }) => id));
    this.#signatureId = this.#newId(COMPONENT.signature);
  }

  data(input: InputFile): Stored {
    const id = this.#newId(COMPONENT.data);
    const fields = Buffer.concat([
      bytesOf(id),
      sequence(oid(CMS.data)),
      writeText(path.basename(input.path)),
      header(TAG.octetString, input.size),
    ]);
    const head = Buffer.concat([header(TAG.sequence, fields.length + input.size), fields]);
    return { type: COMPONENT.data, id, head, rest: { start: 0, end: input.size } };
  }

  certificates(chain: readonly Certificate[]): Stored {
    const pairs = chain.map(({ der }) => sequence(encode(contextTag(0), der)));
    const certificationPath = sequence(this.#signer.der, pairs.length > 0 ? sequence(...pairs) : undefined);
    return this.#withOneEntry(COMPONENT.certificates, this.#signatureId, certificationPath);
  }

  annotation(text: string, subject: DataId = this.#signatureId): Stored {
    return this.#withOneEntry(COMPONENT.annotation, subject, writeText(text));
  }

  signedInfo(
    covered: readonly Stored[],
    certificates: Stored,
    annotation: Stored | undefined,
    hash: HashName,
  ): Buffer {
    const timeStamp = sequence(
      generalizedTime(this.#now),
      sequence(encode(TAG.printableString, Buffer.from(TIME_SOURCE))),
    );
    return sequence(
      bytesOf(this.#signatureId),
      sequence(...covered.map(({ id }) => bytesOf(id))),
      encode(contextTag(0), bytesOf(certificates.id)),
      annotation && encode(contextTag(1), bytesOf(annotation.id)),
      encode(contextTag(2), timeStamp),
      signatureAlgorithm(this.#signer, hash),
    );
  }

  signature(signedInfo: Buffer, value: Uint8Array): Stored {
    const head = sequence(signedInfo, encode(TAG.bitString, Buffer.of(0), value));
    return { type: COMPONENT.signature, id: this.#signatureId, head, rest: NO_REST };
  }

  #withOneEntry(type: string, reference: DataId, value: Buffer): Stored {
    const id = this.#newId(type);
    return {
      type,
      id,
      head: sequence(bytesOf(id), sequence(sequence(bytesOf(reference), value))),
      rest: NO_REST,
    };
  }

  #newId(type: string): DataId {
    const random = octets(randomBytes(2));
    const id = sequence(
      oid(type),
      generalizedTime(this.#now),
      random,
      sequence(this.#signer.subjectBytes),
    ).toString('hex');
    if (this.#taken.has(id)) return this.#newId(type);
    this.#taken.add(id);
    return id;
  }
}

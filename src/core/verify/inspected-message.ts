// An inspection as it passes between threads, which carry only plain data.
import type { FoundSignature } from '../formats/format.ts';
import { Certificate } from '../x509/certificate.ts';
import type { Inspected } from './inspect-input.ts';

export interface InspectRequest {
  name: string;
  bytes: Uint8Array;
}

type SignatureMessage = Omit<FoundSignature, 'signer' | 'certificates' | 'asText'> & {
  signer: Uint8Array;
  certificates: Uint8Array[];
};

export type InspectedMessage = Omit<Inspected, 'signatures'> & { signatures: SignatureMessage[] };

export function toMessage({ signatures, ...rest }: Inspected): InspectedMessage {
  // A copy, since a message takes along all the memory that a buffer is a part of.
  const derOf = ({ der }: Certificate): Uint8Array => new Uint8Array(der);
  return {
    ...rest,
    signatures: signatures.map((found) => ({
      ...found,
      signer: derOf(found.signer),
      certificates: found.certificates.map(derOf),
      asText: undefined,
    })),
  };
}

export function fromMessage({ signatures, ...rest }: InspectedMessage): Inspected {
  return {
    ...rest,
    signatures: signatures.map((found) => ({
      ...found,
      signer: Certificate.parse(found.signer),
      certificates: found.certificates.map((der) => Certificate.parse(der)),
      // A batch shows no signature's text.
      asText: () => '',
    })),
  };
}

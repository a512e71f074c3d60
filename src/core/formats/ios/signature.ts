import { createHash } from '../../crypto/hashes.ts';
import type { Finding } from '../../report/findings.ts';
import { outlineOf } from '../../x509/outline.ts';
import { checkSigned, describeScheme, isBroken, type SignatureCheck } from '../../x509/signature.ts';
import { Fault, overLimit } from '../common/fault.ts';
import { checkFindings, contentChanged, MAX_SIGNATURES, nameSignatures } from '../common/signatures.ts';
import type { FoundSignature } from '../format.ts';
import type { CertificationPath, DataId, SignatureBody } from './components.ts';
import type { Component, Stored } from './list.ts';

/** A signature component with what it refers to. */
export interface Signature extends Stored, SignatureBody {
  /** Those that may be the signer's. */
  paths: [CertificationPath, ...CertificationPath[]];
  /** Undefined where the algorithm is unknown or broken. */
  hash: string | undefined;
}

/** What the signature function is given: each component's hash in the order listed, then that of signedInfo. */
export function signedMessage(digests: readonly Buffer[], signedInfo: Buffer, hash: string): Buffer {
  return Buffer.concat([...digests, createHash(hash).update(signedInfo).digest()]);
}

export function signaturesIn(components: readonly Component[]): Signature[] {
  const ids = new Set(components.map(({ id }) => id));
  const signatures = components.filter((component) => component.kind === 'signature');
  if (signatures.length > MAX_SIGNATURES) throw overLimit(MAX_SIGNATURES, 'signatures');
  return signatures.map((signature) => {
    const { id, covered, certificatesId, scheme } = signature;
    if ([...covered, certificatesId].some((named) => named !== undefined && !ids.has(named)))
      throw new Fault('component-missing', 'A signature names a component that is not in the file');
    const paths = components.flatMap((each) =>
      each.kind === 'certificates' && each.id === (certificatesId ?? each.id) ? each.paths : [],
    );
    // An entry may as well refer to the data that it serves, so the others count where none refers to the signature.
    const own = paths.filter(({ reference }) => reference === id);
    const [first, ...others] = own.length > 0 ? own : paths;
    if (!first) throw new Fault('signer-mismatch', 'No certificate component says whose a signature is');
    if (others.length >= MAX_SIGNATURES)
      throw overLimit(MAX_SIGNATURES, 'possible signers for one signature');
    return { ...signature, paths: [first, ...others], hash: isBroken(scheme) ? undefined : scheme?.hash };
  });
}

/** The signer is the one whose key fits. */
export function checkSignature(
  signature: Signature,
  all: readonly Signature[],
  digestOf: (id: DataId, hash: string) => Buffer,
): { found: FoundSignature; findings: Finding[] } {
  const { covered, signedInfo, scheme, hash, value, paths } = signature;
  const data =
    hash &&
    signedMessage(
      covered.map((id) => digestOf(id, hash)),
      signedInfo,
      hash,
    );
  const outcomeFor = ({ signer }: CertificationPath): SignatureCheck =>
    data ? checkSigned({ data, scheme, value }, signer.key) : 'unsupported';
  const fitting = paths.find((path) => outcomeFor(path) === 'good');
  const path = fitting ?? paths[0];
  const changed = contentChanged(path.signer, 'IOS signature component');
  return {
    found: describe(signature, path, all),
    findings: checkFindings(fitting ? 'good' : outcomeFor(path), scheme, path.signer, changed),
  };
}

function describe(
  { scheme, covered, timeStamp, head }: Signature,
  { signer, issuers }: CertificationPath,
  all: readonly Signature[],
): FoundSignature {
  const earlier = all.flatMap(({ id }, place) => (covered.includes(id) ? [place] : []));
  const count = new Set(covered).size;
  return {
    signer,
    certificates: [signer, ...issuers],
    algorithm: describeScheme(scheme),
    role: `Signs ${count} ${count === 1 ? 'component' : 'components'}${earlier.length > 0 ? `, among them ${nameSignatures(earlier)}` : ''}`,
    claimedTime: timeStamp?.time,
    asText: () => outlineOf(head),
  };
}

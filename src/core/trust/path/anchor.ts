// A trust anchor is a name and a key (RFC 5280 section 6.1.1 d). Many certificates can carry the same two.
import { fingerprintOf } from '../../crypto/hashes.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { checkSigned } from '../../x509/signature.ts';
import type { PinnedRoot } from '../store/pinned-roots.ts';
import type { PathContext } from './context.ts';

export interface Anchor {
  pin: PinnedRoot | undefined;
  /**
   * The certificate was not signed by the root itself, as with a cross-certificate. Anyone can make such a one, so
   * nothing else that it says counts.
   */
  isKeyOnly: boolean;
  validity: { notBefore: Date; notAfter: Date };
  /** The root's own later certificate, where the dates are taken from that. */
  renewal?: Certificate;
}

export function anchorOf(certificate: Certificate, context: PathContext): Anchor | undefined {
  const pin = pinOf(certificate, context.pins);
  if (context.anchors.has(certificate.sha256) || (pin && isSignedByItself(certificate))) {
    const renewal = renewalOf(certificate, context);
    return { pin, isKeyOnly: false, validity: renewal ?? certificate, renewal };
  }
  return (
    pin && {
      pin,
      isKeyOnly: true,
      validity: { notBefore: new Date(pin.notBefore), notAfter: new Date(pin.notAfter) },
    }
  );
}

export function pinOf(certificate: Certificate, pins: readonly PinnedRoot[]): PinnedRoot | undefined {
  const subject = certificate.summary().subject.toLowerCase();
  return pins.find(
    (pin) =>
      pin.sha256 === certificate.sha256 ||
      (pin.keySha256 === fingerprintOfKey(certificate) && pin.subject.toLowerCase() === subject),
  );
}

const keyFingerprints = new WeakMap<Certificate, string>();

function fingerprintOfKey(certificate: Certificate): string {
  const fingerprint = keyFingerprints.get(certificate) ?? fingerprintOf(certificate.key.info);
  keyFingerprints.set(certificate, fingerprint);
  return fingerprint;
}

export function haveSameNameAndKey(a: Certificate, b: Certificate): boolean {
  return a.subjectKey === b.subjectKey && a.key.info.equals(b.key.info);
}

export function isSignedByItself(certificate: Certificate): boolean {
  return certificate.isSelfIssued && checkSigned(certificate.signed, certificate.key) === 'good';
}

/** A root may renew its dates. It may not shed the constraints with which it was trusted. */
function renewalOf(root: Certificate, { at, pool }: PathContext): Certificate | undefined {
  if (root.isInDate(at) || !root.isSelfIssued) return undefined;
  return pool
    .named(root.subjectKey)
    .find((other) => other.isInDate(at) && haveSameNameAndKey(other, root) && isSignedByItself(other));
}

import type { Finding } from '../../report/findings.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { type PathFields, pathFields } from '../../x509/path-fields.ts';
import { inheritParameters, type PublicKey } from '../../x509/public-key.ts';
import type { AnchoredPath } from './build.ts';
import {
  dateFindings,
  DOUBT_BROKEN,
  extensionFindings,
  fault,
  issuerFindings,
  keyFindings,
  keyIdentifierFindings,
  REFUSE_BROKEN,
  signatureFindings,
} from './certificate-rules.ts';
import { satisfies } from './name-constraints.ts';
import { type PolicyOptions, PolicyState } from './policies.ts';

/** A certificate with its key as it is used, inherited parameters and all. */
export interface Link {
  certificate: Certificate;
  key: PublicKey;
  /** Set on an anchor whose certificate only carries its name and key. */
  isKeyOnly?: true;
}

export interface PathOptions extends PolicyOptions {
  /** A link that rests on MD5 or on a key that can be broken leaves the path in doubt, and not invalid. */
  allowsForgeableLinks?: boolean;
}

export interface Validated {
  findings: Finding[];
  /** From the anchor down, as far as the first certificate that cannot be believed. */
  links: Link[];
  /** Every signature was checked and every constraint holds. Dates and revocation are another matter. */
  isSound: boolean;
  policies: string[];
}

/**
 * RFC 5280 section 6.1 but for revocation, from the anchor down. It stops at the first certificate that
 * cannot be believed. The anchor's own dates, key, path length, name constraints and critical extensions count too.
 */
export function validatePath({ path, anchor }: AnchoredPath, at: Date, options: PathOptions): Validated {
  const onBroken = options.allowsForgeableLinks ? DOUBT_BROKEN : REFUSE_BROKEN;
  const findings: Finding[] = [];
  const links: Link[] = [];
  const policyState = new PolicyState(options);
  const constraints: PathFields[] = [];
  let lengthLeft = Infinity;
  let policies: string[] = [];

  function* check(
    link: Link,
    fields: PathFields,
    issuer: Link | undefined,
    isTarget: boolean,
  ): Generator<Finding> {
    const { certificate, key } = link;
    const isPassedOver = certificate.isSelfIssued && !isTarget;
    if (issuer) yield* signatureFindings(certificate, issuer.certificate, issuer.key, onBroken);
    if (issuer && !issuer.isKeyOnly) yield* keyIdentifierFindings(certificate, issuer.certificate);
    yield* dateFindings(certificate, at, issuer ? certificate : anchor.validity);
    yield* keyFindings(certificate, key, isTarget ? REFUSE_BROKEN : onBroken);
    yield* extensionFindings(certificate);
    if (!isPassedOver && !constraints.every((constraint) => satisfies(certificate, fields, constraint))) {
      yield fault(
        'name-constraint',
        certificate,
        'has a name that its issuers may not certify (RFC 5280 section 4.2.1.10)',
      );
    }
    const noPolicy = fault(
      'policy-missing',
      certificate,
      'is under no certificate policy that is acceptable and that its issuers allow (RFC 5280 section 6.1)',
    );
    if (issuer && !policyState.descend(fields, isPassedOver)) yield noPolicy;
    if (isTarget) {
      const valid = policyState.wrapUp(fields);
      policies = valid ?? [];
      if (!valid) yield noPolicy;
      return;
    }

    yield* issuerFindings(certificate, !issuer);
    if (issuer && !policyState.prepareNext(fields, certificate.isSelfIssued)) {
      yield fault(
        'policy-mapping',
        certificate,
        'maps a policy to or from anyPolicy (RFC 5280 section 6.1.4 a)',
      );
    }
    if (!certificate.isSelfIssued && lengthLeft-- <= 0) {
      yield fault(
        'path-too-long',
        certificate,
        'stands deeper than its issuers allow an authority to (RFC 5280 section 6.1.4 l)',
        'Do not rely on what it issued.',
      );
    }
    lengthLeft = Math.min(lengthLeft, fields.pathLength);
    constraints.push(fields);
  }

  for (const certificate of [...path].reverse()) {
    const issuer = links.at(-1);
    if (!issuer && anchor.isKeyOnly) {
      findings.push(...dateFindings(certificate, at, anchor.validity));
      links.push({ certificate, key: certificate.key, isKeyOnly: true });
      continue;
    }
    const link = {
      certificate,
      key: issuer ? inheritParameters(certificate.key, issuer.key) : certificate.key,
    };
    const fields = pathFields(certificate);
    const found = fields
      ? check(link, fields, issuer, links.length === path.length - 1)
      : [fault('certificate-malformed', certificate, 'has a malformed extension')];
    for (const each of found) {
      findings.push(each);
      if (each.severity === 'error' || each.code === 'algorithm-unsupported')
        return { findings, links, isSound: false, policies: [] };
    }
    links.push(link);
  }
  const isSound = !findings.some(({ code }) => code === 'link-forgeable');
  return { findings, links, isSound, policies: isSound ? policies : [] };
}

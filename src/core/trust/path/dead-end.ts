import { type Finding, finding } from '../../report/findings.ts';
import { quote } from '../../base/text.ts';
import { displayName } from '../../x509/certificate.ts';
import { ORGANIZATION, ORGANIZATIONAL_UNIT, valuesOf } from '../../x509/name.ts';
import { howToGetBundle } from '../store/pinned-roots.ts';
import type { PathContext } from './context.ts';
import { isSelfSigned, type Path, topOf } from './build.ts';

/** Says what is missing above a path that reaches no anchor, and how to get it. */
export function deadEndFinding(path: Path, obstacles: readonly string[], { pins }: PathContext): Finding {
  const top = topOf(path);
  const issuer = displayName(top.issuer);
  const pin = pins.find(({ name }) => name.toLowerCase() === issuer.toLowerCase());

  if (isSelfSigned(top)) {
    const next = pin
      ? `It bears the name of ${pin.name}, but is not that root. Treat the file with suspicion.`
      : 'If you know it to be genuine, trust it in Settings or with "sealbench trust add-root". Its certificates will still not be ECA or DoD certificates.';
    return finding(
      'root-untrusted',
      `The certificate's chain ends in ${quote(top.name)} (SHA-256 ${top.sha256}), which is not a trusted root. ${next}`,
    );
  }

  const units = valuesOf(top.issuer, ORGANIZATION).includes('U.S. Government')
    ? valuesOf(top.issuer, ORGANIZATIONAL_UNIT)
    : [];
  const program =
    pin?.program ??
    (['eca', 'dod'] as const).find((name) => units.some((unit) => unit.toLowerCase() === name));
  const next = program
    ? howToGetBundle(program)
    : 'Get it from the signer or their certificate authority, and import it in Settings or with "sealbench trust import".';
  const tried = obstacles.length > 0 ? ` Fetching it failed: ${obstacles.join('; ')}.` : '';
  return finding(
    'issuer-missing',
    `The ${pin ? 'root ' : ''}certificate of ${quote(issuer)}, which issued that of ${quote(top.name)}, is missing.${tried} ${next}`,
  );
}

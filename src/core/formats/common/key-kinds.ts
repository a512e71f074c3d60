import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import type { Certificate } from '../../x509/certificate.ts';
import { RSA } from '../../x509/public-key.ts';
import { hasKnownCurve } from '../../x509/signature.ts';

export function checkRsaOrEcdsa(signer: Certificate): void {
  if (signer.key.oid === RSA || hasKnownCurve(signer.key)) return;
  throw new SealbenchError(
    'key-unusable',
    `The certificate of ${quote(signer.name)} has neither an RSA key nor an EC key on P-256, P-384 or P-521. Choose another certificate.`,
  );
}

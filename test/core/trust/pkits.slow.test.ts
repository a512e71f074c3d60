import { test } from 'vitest';
import { checkCertificate } from '../../../src/core/index.ts';
import { callUnderElectron } from '../../support/electron-engine.ts';
import { describeWith } from '../../support/needs.ts';
import { AT, loadCases, pkitsCalls } from '../../support/pkits.ts';
import { sealbench } from '../../support/run.ts';

/** Why an invalid case must fail, model-labelled from its name and its section. The first match counts. */
const REASONS = [
  [/^4\.1\./, 'certificate-signature-bad'],
  [/notBefore/, 'certificate-not-yet-valid'],
  [/notAfter/, 'certificate-expired'],
  [/Name Chaining/, 'issuer-missing'],
  [/^4\.5\.8 |basicConstraints|cA False/, 'issuer-not-authority'],
  [/pathLenConstraint/, 'path-too-long'],
  [/keyCertSign False/, 'issuer-key-usage'],
  [/Mapping (From|To) anyPolicy/, 'policy-mapping'],
  [/^4\.(8|9|10|11|12)\./, 'policy-missing'],
  [/nameConstraints/, 'name-constraint'],
  [/Unknown Critical Certificate Extension/, 'critical-extension-unknown'],
  [/^4\.(4\.(2|3|15|18|20)|5\.[257]|14\.(2|6|15|16|20|21|23|31|32|34)|15\.[3469]) /, 'certificate-revoked'],
  [/^4\.(4|7|14|15)\./, 'revocation-unknown'],
];

describeWith(['../shared'], "NIST's PKITS through check-cert", () => {
  test.concurrent.for(loadCases())('$id $name', async (each, { expect }) => {
    const repeated = (flag, values) => values.flatMap((value) => [flag, value]);
    const switches = {
      '--explicit-policy': each.explicitPolicy,
      '--inhibit-mapping': each.inhibitPolicyMapping,
      '--inhibit-any': each.inhibitAnyPolicy,
    };
    const { status, lines } = await sealbench([
      ...['check-cert', each.target, '--trust', each.anchor, '--at', AT, '--offline', '--json'],
      ...[
        repeated('--certs', each.pool),
        repeated('--crl', each.crls),
        repeated('--policy', each.initialPolicySet),
      ].flat(),
      ...Object.keys(switches).filter((flag) => switches[flag]),
    ]);
    const [{ verdict, findings }] = lines;
    expect([verdict === 'valid', status === 0]).toEqual([each.valid, each.valid]);
    if (!each.valid)
      expect(findings[0].code).toBe(REASONS.find(([pattern]) => pattern.test(`${each.id} ${each.name}`))[1]);
  });
});

describeWith(['../shared', 'Electron'], 'PKITS under Electron', () => {
  test('gives the very reports that Node gives', async ({ expect }) => {
    const calls = pkitsCalls();
    expect(calls).toHaveLength(249);
    expect(callUnderElectron(calls)).toEqual(
      await Promise.all(calls.map(([, file, options]) => checkCertificate(file, options))),
    );
  });
});

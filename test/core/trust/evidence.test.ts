import { expect, test } from 'vitest';
import { verify } from '../../../src/core/index.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { signed } from '../../support/formats.ts';
import { certify } from '../../support/pki.ts';
import { crlOf } from '../../support/revocation.ts';
import { filesOf } from '../../support/trust.ts';
import { once } from '../formats/png-sample.ts';

test('the last evidence for a file with two signers repeats its whole validation', async () => {
  const roots = ['One', 'Two'].map((name) => certify(name, { isAuthority: true }));
  const [first, second] = roots.map((issuer) => certify('Signer', { issuer }));
  const signedOnce = await signed(once, 'png', { by: first, resign: 'replace' });
  const file = newFile('a.png', await signed(signedOnce, 'png', { by: second, resign: 'parallel' }));
  const trusting = { home: newFolder(), anchors: filesOf(...roots), offline: true };

  let evidence;
  const crls = filesOf(...roots.map((root) => crlOf(root)));
  const report = await verify(file, { ...trusting, crls, onEvidence: (all) => (evidence = all) });
  expect([report.verdict, report.signatures.length]).toEqual(['valid', 2]);
  expect(await verify(file, { ...trusting, evidence })).toEqual(report);
});

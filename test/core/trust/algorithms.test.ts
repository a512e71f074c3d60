import { expect, test } from 'vitest';
import { checkCertificate } from '../../../src/core/index.ts';
import { callUnderElectron } from '../../support/electron-engine.ts';
import { describeWith } from '../../support/needs.ts';
import { EXPECTED, labelled, makeCalls } from '../../support/schemes.ts';

describeWith(['openssl'], 'signature schemes', () => {
  test('under Node', async () => {
    expect(
      labelled(await Promise.all(makeCalls().map(([, file, options]) => checkCertificate(file, options)))),
    ).toEqual(EXPECTED);
  });
});

describeWith(['openssl', 'Electron'], 'signature schemes under Electron', () => {
  test('are the same', () => {
    expect(labelled(callUnderElectron(makeCalls()))).toEqual(EXPECTED);
  });
});

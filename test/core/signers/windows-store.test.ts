// The parts of the store that need no Windows. The rest is in test/windows.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { chooseCertificate } from '../../../src/core/signers/choose.ts';
import { cardKeys } from '../../../src/core/signers/card/card-keys.ts';
import { storeError } from '../../../src/core/signers/card/windows/status-codes.ts';
import { newFile } from '../../support/files.ts';
import { cacOf, certify, smallPki } from '../../support/pki.ts';
import { sealbench } from '../../support/run.ts';

const { ca } = smallPki();
const cac = cacOf('DOE.JANE', ca);

const survey = (module, identities, card = {}) => ({
  module,
  readers: [
    {
      card: { label: module, reader: 'Reader', serial: '', ...card },
      certificates: identities.map(({ der }) => ({ der, label: '' })),
    },
  ],
});

test('a card that is seen both ways is listed once, under its own driver', () => {
  const keys = cardKeys([
    survey('driver.dll', Object.values(cac)),
    survey('windows-store', Object.values(cac)),
  ]);
  expect(keys.map(({ module }) => module)).toEqual(['driver.dll', 'driver.dll', 'driver.dll']);
});

test('it is still one card where Windows shows a certificate more', () => {
  const identity = certify('DOE.JANE', { issuer: ca });
  const keys = cardKeys([survey('driver.dll', [cac['9c']]), survey('windows-store', [identity, cac['9c']])]);
  expect(keys).toHaveLength(2);
  expect(chooseCertificate(keys, undefined)).toMatchObject({ module: 'driver.dll' });
});

test('a key on the computer yields to a card, unless it is named', () => {
  const keys = cardKeys([
    survey('driver.dll', [cac['9c']]),
    survey('windows-store', [certify('Soft', { issuer: ca })], { software: true }),
  ]);
  expect(chooseCertificate(keys, undefined).module).toBe('driver.dll');
  expect(chooseCertificate(keys, 'Soft').module).toBe('windows-store');
});

test('no other status is called a wrong PIN or a locked card', () => {
  const aboutThePin = [0x8010006b, 0x8010006c, 0x8010002a, 0x80090033];
  const statuses = fc.tuple(fc.constantFrom(0, 0x80070400, 0x80090000, 0x80100000), fc.nat(0xff));
  fc.assert(
    fc.property(statuses, ([facility, low]) => {
      const { code } = storeError(Object.assign(new Error('failed'), { status: facility + low }));
      expect(['pin-wrong', 'pin-locked'].includes(code)).toBe(aboutThePin.includes(facility + low));
    }),
    { seed: 7, numRuns: 3000 },
  );
});

test.skipIf(process.platform === 'win32')('--store says that it is for Windows', async () => {
  const { status, stderr } = await sealbench(['sign', newFile('a.xml'), '--store']);
  expect([status, stderr]).toEqual([2, expect.stringContaining('only on Windows')]);
});

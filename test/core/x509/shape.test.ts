import fc from 'fast-check';
import * as pkijs from 'pkijs';
import { expect, test } from 'vitest';
import { parseAsn1 } from '../../../src/core/asn1/asn1.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { certify, ecKey } from '../../support/pki.ts';

const { der } = certify('Test CA', { key: ecKey(), isAuthority: true });

test('a damaged certificate is accepted only if pkijs accepts it, with the same serial number', () => {
  const tag = fc.constantFrom(
    0x01,
    0x02,
    0x03,
    0x04,
    0x05,
    0x06,
    0x13,
    0x17,
    0x30,
    0x31,
    0x81,
    0xa0,
    0xa3,
    0xff,
  );
  let accepted = 0;
  fc.assert(
    fc.property(fc.nat(der.length - 1), tag, (position, value) => {
      const damaged = Buffer.from(der).fill(value, position, position + 1);
      const certificate = Certificate.tryParse(damaged);
      if (!certificate) return;
      accepted++;
      expect(new pkijs.Certificate({ schema: parseAsn1(damaged) }).serialNumber.toBigInt()).toBe(
        certificate.serial,
      );
    }),
    { seed: 8, numRuns: 1500 },
  );
  expect(accepted).toBeGreaterThan(100);
});

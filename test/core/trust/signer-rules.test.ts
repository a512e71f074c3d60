// What a signer's certificate must be is the rule of the file's format.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sign, verify } from '../../../src/core/index.ts';
import { dcarc } from '../../../src/core/formats/dcarc/index.ts';
import { Trust } from '../../../src/core/trust/index.ts';
import { verdictOf } from '../../../src/core/report/findings.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, rsaKey, signerOf } from '../../support/pki.ts';
import { crlOf } from '../../support/revocation.ts';
import { filesOf, outline } from '../../support/trust.ts';

const key = rsaKey();
const root = certify('Root', { isAuthority: true });
const smallRoot = certify('Small', { isAuthority: true, key: rsaKey(768) });
const holder = (options) => certify('Holder', { issuer: root, key, serial: 7n, ...options });
const trusting = { home: newFolder(), anchors: filesOf(root, smallRoot), offline: true };

async function judged(signer, rules, revoked = []) {
  const trust = await Trust.load({ ...trusting, crls: filesOf(crlOf(root, { revoked })) });
  const { findings } = await trust.assessSigner(Certificate.parse(signer.der), [], rules);
  return outline({ verdict: verdictOf(findings), findings }).replace(' not-approved', '');
}

test.each([
  ['a key for encryption', { usages: ['keyEncipherment'] }, 'key-not-for-signing', 'purpose-unfit'],
  ['a link signed with MD5', { hash: 'md5' }, 'algorithm-broken', 'link-forgeable'],
  ["an issuer's tiny key", { issuer: smallRoot }, 'algorithm-broken', 'link-forgeable'],
])(
  '%s breaks a .dcarcsf, leaves another format in doubt, and signs neither',
  async (_title, options, fault, doubt) => {
    const signer = holder(options);
    expect(await judged(signer, dcarc.signerRules)).toBe(`invalid ${fault}`);
    expect(await judged(signer)).toBe(`indeterminate ${doubt}`);
    for (const format of ['dcarcsf', 'veo'])
      await expect(sign(newFile('a.xml'), signerOf(signer), { ...trusting, format })).rejects.toMatchObject({
        code: 'certificate-refused',
      });
  },
);

test('doubt about a link hides no revocation', async () => {
  expect(await judged(holder({ hash: 'md5' }), {}, [{ serial: 7n }])).toMatch(/^invalid certificate-revoked/);
});

describeWith(['../shared'], "the archive's own objects", () => {
  test.each(['1D-2E.veo', '2346.TIF.veo', 'fileVEO.veo'])(
    '%s cannot be confirmed, even under its root',
    async (name) => {
      const file = path.join(SHARED, 'data/veo', name);
      const blocks = readFileSync(file, 'latin1').matchAll(/<vers:Certificate>([^<]+)/g);
      const roots = [...blocks]
        .map(([, text]) => Buffer.from(text, 'base64'))
        .filter((der) => Certificate.parse(der).isSelfIssued);
      for (const [anchors, code] of [
        [[], 'root-untrusted'],
        [filesOf(...roots), 'link-forgeable'],
      ]) {
        const report = await verify(file, { ...trusting, anchors });
        expect([report.verdict, report.integrity]).toEqual(['indeterminate', 'intact']);
        expect(report.findings.map((found) => found.code)).toEqual(
          expect.arrayContaining([code, 'purpose-unfit']),
        );
        expect(JSON.stringify(report.findings)).not.toMatch(/CAC|EVM-CR|DCARC/);
      }
    },
  );
});

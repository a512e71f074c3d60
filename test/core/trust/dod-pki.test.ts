// These certificates hold live URLs, so every check here is offline.
import { createHash, X509Certificate } from 'node:crypto';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { checkCertificate } from '../../../src/core/index.ts';
import { PINNED_ROOTS } from '../../../src/core/trust/store/pinned-roots.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify } from '../../support/pki.ts';
import { sealbench } from '../../support/run.ts';
import { outline } from '../../support/trust.ts';
import { zip } from '../../support/zip.ts';

describeWith(['../shared'], 'the real DoD and ECA PKI', () => {
  const at = new Date('2026-12-21');
  const [roots, intermediates, cross] = ['roots', 'intermediates', 'cross'].map((name) =>
    path.join(SHARED, `data/dod-pki/${name}.pem`),
  );
  const certificatesIn = (file) =>
    readFileSync(file, 'utf8')
      .match(/-----BEGIN[^-]+-----[^-]+-----END[^-]+-----/g)
      .map((pem) => new X509Certificate(pem));
  const current = certificatesIn(intermediates).filter(({ validTo }) => new Date(validTo) > at);
  const check = ({ raw }, options) =>
    checkCertificate(newFile('ca.cer', raw), { at, offline: true, revocation: false, ...options });
  const underEca4 = current.find(({ issuer }) => issuer.includes('ECA Root CA 4'));

  test('the pins are those of the eight roots', () => {
    const pins = certificatesIn(roots).map(({ subject, fingerprint256 }) => [
      subject.split('CN=')[1],
      fingerprint256.replaceAll(':', '').toLowerCase(),
    ]);
    expect(PINNED_ROOTS.map(({ name, sha256 }) => [name, sha256])).toEqual(pins);
  });

  test('each pin has the name, the key and the dates of its root', () => {
    expect(PINNED_ROOTS).toMatchObject(
      certificatesIn(roots).map(({ subject, publicKey, validFrom, validTo }) => ({
        subject: subject.split('\n').reverse().join(),
        keySha256: createHash('sha256')
          .update(publicKey.export({ format: 'der', type: 'spki' }))
          .digest('hex'),
        notBefore: new Date(validFrom).toISOString().replace('.000', ''),
        notAfter: new Date(validTo).toISOString().replace('.000', ''),
      })),
    );
  });

  test('a cross-certificate gives a root its key, and an authority has no approval', async () => {
    const derility = current.find(({ subject }) => subject.includes('DOD DERILITY CA-3'));
    expect(await check(derility, { certificates: [cross] })).toMatchObject({
      verdict: 'valid',
      approval: 'none',
      assurance: null,
      chain: [{ name: expect.stringMatching(/^DoD Root CA/) }],
    });
  });

  test('the 47 current intermediates reach a pinned root with no --trust, past the cross-certificates', async () => {
    expect(current).toHaveLength(47);
    for (const certificate of current) {
      const { verdict, chain } = await check(certificate, { certificates: [cross, roots] });
      expect(
        [verdict, chain.length, PINNED_ROOTS.some(({ sha256 }) => sha256 === chain[0].sha256)],
        certificate.subject,
      ).toEqual(['valid', 1, true]);
    }
  });

  test('an expired one, or one whose revocation is unknown, is indeterminate', async () => {
    const expired = certificatesIn(intermediates).find(({ validTo }) => new Date(validTo) < at);
    expect(outline(await check(expired, { certificates: [roots] }))).toMatch(
      /^indeterminate certificate-expired/,
    );
    expect(outline(await check(underEca4, { certificates: [roots], revocation: true }))).toBe(
      'indeterminate revocation-unknown',
    );
  });

  test('a missing root is named, with the way to get it', async () => {
    const { findings } = await check(underEca4);
    expect(findings).toMatchObject([
      {
        code: 'issuer-missing',
        message: expect.stringMatching(
          /root certificate of "ECA Root CA 4".*ECA PKI.*sealbench trust import/,
        ),
      },
    ]);
  });

  test('a look-alike of a pinned root is called one', async () => {
    const fake = certify('DoD Root CA 6', { isAuthority: true });
    const { findings } = await check({ raw: fake.der }, { at: new Date() });
    expect(findings).toMatchObject([
      { code: 'root-untrusted', message: expect.stringContaining('is not that root') },
    ]);
  });

  test('importing a ZIP bundle trusts its pinned roots and no other', async () => {
    const stranger = certify('Stranger', { isAuthority: true });
    const members = [roots, intermediates].map((file) => ({
      name: `bundle/${path.basename(file)}`,
      data: readFileSync(file),
    }));
    const bundle = newFile(
      'bundle.zip',
      zip([
        { name: 'bundle/README.txt', data: 'Read me.' },
        ...members,
        { name: 'bundle/other.cer', data: stranger.der },
      ]),
    );
    const options = { env: { SEALBENCH_HOME: newFolder() } };
    expect((await sealbench(['trust', 'import', bundle], options)).stdout).toMatch(
      /129 new.*Trusted root.*DoD Root CA 6.*NOT trusted.*Stranger/s,
    );
    const checkCert = (der, ...more) =>
      sealbench(['check-cert', newFile('a.cer', der), '--offline', '--no-revocation', ...more], options);
    expect((await checkCert(underEca4.raw, '--at', '2026-12-21')).status).toBe(0);
    expect((await checkCert(stranger.der)).status).toBe(3);
  });
});

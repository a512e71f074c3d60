import { constants, publicDecrypt } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { readPayload } from '../../../src/core/formats/png/payload.ts';
import { chainFindings } from '../../../src/core/formats/vers2/block.ts';
import { extract, verify } from '../../../src/core/index.ts';
import { Certificate } from '../../../src/core/x509/certificate.ts';
import { callUnderElectron } from '../../support/electron-engine.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { ca, ecPerson, person, replaced, signed, trusting, verdictOn } from '../../support/formats.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { exportPkcs12 } from '../../support/pki.ts';
import { chunk, cmsOver, enclosed, introduction, pixel } from '../../support/png.ts';

const shared = (...names) => path.join(SHARED, 'data', ...names);
const options = () => ({
  anchors: [shared('interop/root.pem')],
  certificates: [shared('interop/ca.pem')],
  crls: [shared('interop/root.crl'), shared('interop/ca.crl')],
  offline: true,
  at: new Date('2027-01-01T00:00:00Z'),
});
const cases = () =>
  JSON.parse(readFileSync(shared('interop/cases.json'), 'utf8')).filter(
    ({ file }) => !file.endsWith('.dcarcsf'),
  );
const realObjects = () =>
  readdirSync(shared('veo'))
    .filter((name) => name.endsWith('.veo'))
    .map((name) => shared('veo', name));

describeWith(['../shared'], "other programs' images and objects", () => {
  test('each gets its verdict', async () => {
    expect(cases().length).toBeGreaterThan(5);
    for (const { file, verdict } of cases())
      expect((await verify(shared('interop', file), options())).verdict, file).toBe(verdict);
  });

  test('the real objects are intact, and their documents come out', async () => {
    const reports = await Promise.all(realObjects().map((file) => verify(file, options())));
    expect(reports.map(({ integrity, documents }) => `${integrity} ${documents.length}`)).toEqual([
      'intact 2',
      'intact 1',
      'intact 0',
    ]);
    const { outputs } = await extract(shared('veo/1D-2E.veo'), { ...options(), out: newFolder() });
    expect(
      outputs.map((file) => `${path.extname(file)} ${readFileSync(file).toString('latin1', 0, 2)}`),
    ).toEqual(['.docx PK', '.pdf %P']);
    await expect(extract(shared('veo/fileVEO.veo'), { ...options(), out: newFolder() })).rejects.toThrow(
      /holds no document/,
    );
  });

  test("the dSIG authors' chunks are read, and the signature opens to their digest", async () => {
    const bodies = ['introductory', 'terminating'].map((name) =>
      readFileSync(shared(`dsig-example/${name}.der`)),
    );
    const [opening, closing] = bodies.map((body) => readPayload(chunk('dSIG', body)));
    expect(opening).toMatchObject({ digestAlgorithms: ['1.3.14.3.2.26'], signers: [] });
    const [signer] = closing.signers;
    const { key } = Certificate.parseAll(closing.certificates).find(signer.isNamed);
    expect(
      publicDecrypt(
        { key: key.info, format: 'der', type: 'spki', padding: constants.RSA_PKCS1_PADDING },
        signer.value,
      ).toString('hex'),
    ).toMatch(/95038b253102a9c7d5507ba0c63c2bc7c344a2a3$/);
    expect(await verdictOn(enclosed(pixel(), ...bodies))).toBe('invalid content-changed');
  });

  test("the VERS specification's two DSA certificates chain", () => {
    const text = readFileSync(path.join(SHARED, 'specs/vers-signature-block.txt'), 'utf8');
    const [notary, root] = [...text.matchAll(/<vers:Certificate>([^<]+)/g)].map(([, digits]) =>
      Buffer.from(digits, 'base64'),
    );
    const codesOf = (...chain) => chainFindings(Certificate.parseAll(chain)).map(({ code }) => code);
    expect(Certificate.parseAll([notary, root]).map(({ name }) => name)).toEqual(['PROV Notary', 'RootCA']);
    expect(codesOf(notary, root)).toEqual([]);
    expect(codesOf(replaced(notary, 'Notary', 'Rotary'), root)).toEqual(['certificate-block-broken']);
  });
});

describeWith(['../shared', 'Electron', 'openssl'], 'under Electron', () => {
  test('every report is the same as under Node', async () => {
    const own = [
      await signed(await signed(pixel(), 'png'), 'png', { by: ecPerson, hash: 'sha512' }),
      await signed('costs', 'ios', { by: ecPerson }),
      await signed('Café', 'veo', { name: 'Café' }),
      enclosed(pixel(), introduction('sha256'), cmsOver(pixel(), ecPerson, ['-noattr'])),
      enclosed(
        pixel(),
        introduction('sha256'),
        cmsOver(pixel(), person, ['-noattr', '-keyopt', 'rsa_padding_mode:pss']),
      ),
    ];
    const calls = [
      ...[...cases().map(({ file }) => shared('interop', file)), ...realObjects()].map((file) => [
        'verify',
        file,
        options(),
      ]),
      ...own.map((bytes) => ['verify', newFile('received', bytes), { ...trusting, at: new Date() }]),
    ];
    const expected = await Promise.all(calls.map(([, file, each]) => verify(file, each)));
    expect(expected.slice(-own.length).map(({ verdict }) => verdict)).toEqual(own.map(() => 'valid'));
    expect(callUnderElectron(calls)).toEqual(expected);
  });

  test('each format is signed, a large record from its digest', async () => {
    const [rsa, ec] = [person, ecPerson].map((identity) => ({
      p12: exportPkcs12(identity, '', { chain: [ca] }),
    }));
    const jobs = [
      ['png', pixel(), ec],
      ['ios', 'costs', ec],
      ['veo', Buffer.alloc(4 << 20), rsa],
    ];
    const reports = callUnderElectron(
      jobs.map(([format, bytes, key]) => ['sign', newFile('source', bytes), key, { ...trusting, format }]),
    );
    expect(reports).toHaveLength(jobs.length);
    for (const { file } of reports) expect((await verify(file, trusting)).verdict).toBe('valid');
  });
});

import { copyFileSync, readFileSync } from 'node:fs';
import path from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test, vi } from 'vitest';
import { fingerprintOf } from '../../../src/core/crypto/hashes.ts';
import { extract, verify } from '../../../src/core/index.ts';
import { ENTRY_NAMES } from '../../../src/core/evidence/layout.ts';
import { unzip } from '../../support/dcarc.ts';
import { octets } from '../../support/der.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { describeWith } from '../../support/needs.ts';
import { certify, inDays, smallPki } from '../../support/pki.ts';
import { fileSignedBy, flipBit, letDaysPass, newRepository, storedFile } from '../../support/repository.ts';
import { crlAt, crlOf, ocspResponseFor } from '../../support/revocation.ts';
import { tool } from '../../support/run.ts';
import { serve } from '../../support/server.ts';
import { authorityUnder, timestampReply } from '../../support/timestamp.ts';
import { filesOf, outline } from '../../support/trust.ts';
import { zip } from '../../support/zip.ts';

const MANIFEST = 'sealbench-evidence.json';
const { root, ca, person } = smallPki();
const anchors = filesOf(root);
const receiving = { anchors, crls: filesOf(crlOf(root), crlOf(ca)) };
const signerWith = (options) => certify('Analyst', { issuer: ca, key: person.key, ...options });
const elsewhere = (bundle, options) => verify(bundle, { home: newFolder(), anchors, ...options });

async function bundleOf(file, options) {
  const repository = await newRepository();
  const { id } = await repository.receive(file, { ...receiving, ...options });
  const out = path.join(newFolder(), 'report.evidence.zip');
  await repository.exportBundle(id, out);
  return out;
}

/** A well-made bundle in which `change` has altered the manifest and the entries. */
async function forged(bundle, change) {
  const { [MANIFEST]: text, ...entries } = await unzip(bundle);
  const manifest = JSON.parse(text);
  change(manifest, entries);
  const all = Object.entries({ [MANIFEST]: JSON.stringify(manifest), ...entries });
  return newFile('forged', zip(all.map(([name, data]) => ({ name, data, method: 0 }))));
}

test("is checked by the other computer's roots alone, and its content can be extracted", async () => {
  const file = fileSignedBy(person, { content: 'the costs' });
  const bundle = await bundleOf(file);
  const report = await elsewhere(bundle, { offline: true });
  expect(outline(report)).toBe('valid not-approved bundle-time-unproven');
  expect(report).toMatchObject({
    file: bundle,
    format: 'dcarcsf',
    bundle: { name: 'report.xml.dcarcsf', timestampedAt: null },
  });
  expect(outline(await elsewhere(bundle, { anchors: [] }))).toMatch(/^indeterminate root-untrusted/);
  expect(readFileSync((await extract(bundle, { out: newFolder() })).output, 'utf8')).toBe('the costs');
  expect(Object.values(await unzip(bundle)).join()).not.toContain(path.basename(path.dirname(file)));
});

test('a claimed time of receipt revives no expired certificate, but a time that the checker gives does', async () => {
  const bundle = await bundleOf(fileSignedBy(signerWith({ to: inDays(50) })));
  const at = new Date();
  letDaysPass(60);
  expect(outline(await elsewhere(bundle))).toMatch(
    /^indeterminate certificate-expired.* bundle-time-unproven/,
  );
  expect(outline(await elsewhere(bundle, { at }))).toBe('valid not-approved');
});

test('a list from before a revocation does not hide it, however the bundle is dated', async () => {
  const server = await serve();
  const signer = signerWith({ extensions: [crlAt(`${server.url}/`)] });
  const bundle = await forged(await bundleOf(fileSignedBy(signer)), (manifest) => {
    manifest.receivedAt = inDays(-0.9).toISOString();
  });
  const current = crlOf(ca, { from: inDays(-0.1), revoked: [{ ...signer, on: inDays(-0.5) }] });
  server.routes['/'] = current;
  expect(outline(await elsewhere(bundle))).toMatch(/^invalid certificate-revoked/);
  expect(outline(await elsewhere(bundle, { offline: true, crls: filesOf(current) }))).toMatch(
    /^invalid certificate-revoked/,
  );
  letDaysPass(10);
  expect(outline(await elsewhere(bundle, { offline: true }))).toMatch(/^indeterminate revocation-unknown/);
});

test('one that is changed, padded, cut short or misnamed is invalid', async () => {
  const bundle = await bundleOf(fileSignedBy(person));
  const changes = [
    (_manifest, entries) =>
      (entries['package/report.xml.dcarcsf'] = readFileSync(fileSignedBy(person, { content: 'x' }))),
    (_manifest, entries) => (entries['package/other.xml'] = 'unsigned'),
    (_manifest, entries) => (entries[`certificates/${ca.sha256}.cer`] = root.der),
    (_manifest, entries) => delete entries[`certificates/${ca.sha256}.cer`],
    (manifest) => (manifest.receivedAt = 'yesterday'),
    (manifest, entries) => {
      entries['package/../up'] = entries[`package/${manifest.name}`];
      delete entries[`package/${manifest.name}`];
      manifest.name = '../up';
    },
  ];
  const bytes = readFileSync(bundle);
  const spoilt = [
    ...(await Promise.all(changes.map((change) => forged(bundle, change)))),
    newFile('cut', bytes.subarray(0, -30)),
    newFile('empty.evidence.zip', ''),
  ];
  for (const file of spoilt) expect(outline(await elsewhere(file))).toBe('invalid bundle-damaged');
  expect((await elsewhere(await forged(bundle, () => {}))).verdict).toBe('valid');
  expect(outline(await elsewhere(await forged(bundle, (manifest) => (manifest.version = 2))))).toBe(
    'invalid version-later',
  );
  expect((await elsewhere(newFile('report.xml.dcarcsf', bytes))).verdict).toBe('invalid');
});

test('one with over 2 MiB of certificates and OCSP answers is refused, and is never written', async () => {
  const bundle = await bundleOf(fileSignedBy(person));
  const padded = (count) =>
    forged(bundle, (manifest, entries) => {
      for (let number = 0; number < count; number++) {
        const [kind, bytes] = [number % 2 ? 'certificates' : 'ocspResponses', Buffer.alloc(18_000, number)];
        manifest.evidence[kind].push(fingerprintOf(bytes));
        entries[ENTRY_NAMES[kind](fingerprintOf(bytes))] = bytes;
      }
    });
  expect((await elsewhere(await padded(110))).verdict).toBe('valid');
  expect((await elsewhere(await padded(120))).findings).toMatchObject([
    { code: 'bundle-damaged', message: expect.stringContaining('more than 2 MiB of certificates and OCSP') },
  ]);

  const ocspResponses = filesOf(
    ocspResponseFor(person, { by: { ...ca, der: octets(Buffer.alloc(2 << 20)) } }),
  );
  await expect(bundleOf(fileSignedBy(person), { ocspResponses, crls: filesOf(crlOf(root)) })).rejects.toThrow(
    'more evidence than a bundle can hold',
  );
});

test('no damage throws, or passes with other content', async () => {
  const bundle = await bundleOf(fileSignedBy(person));
  const { content } = await elsewhere(bundle);
  const copy = newFile('copy.evidence.zip');
  await fc.assert(
    fc.asyncProperty(fc.nat(readFileSync(bundle).length - 1), async (at) => {
      copyFileSync(bundle, copy);
      flipBit(copy, at);
      const report = await verify(copy, { anchors, offline: true });
      expect(report).toMatchObject(report.verdict === 'valid' ? { content } : { verdict: 'invalid' });
    }),
    { seed: 11, numRuns: 200 },
  );
});

test('a name that Windows forbids is replaced, and a changed package is not exported', async () => {
  const repository = await newRepository();
  const record = await repository.receive(
    { name: 'a:b?.dcarcsf', bytes: readFileSync(fileSignedBy(person)) },
    receiving,
  );
  const out = path.join(newFolder(), 'bundle');
  await repository.exportBundle(record.id, out);
  expect(await elsewhere(out)).toMatchObject({ verdict: 'valid', bundle: { name: '_a_b_.dcarcsf' } });
  flipBit(storedFile(repository.folder, record.package.sha256));
  await expect(repository.exportBundle(record.id, `${out}2`)).rejects.toMatchObject({
    code: 'repository-damaged',
  });
});

describeWith(['openssl'], 'with a timestamp', () => {
  const stampRoot = certify('Timestamp Root', { isAuthority: true, to: inDays(3000) });
  const authority = authorityUnder(stampRoot, { key: person.key, to: inDays(1000) });
  const listOf = (...revoked) => filesOf(crlOf(stampRoot, { revoked }));
  const trustingStamps = (...revoked) => ({ anchors: filesOf(root, stampRoot), crls: listOf(...revoked) });

  async function stampedBundle(signer = signerWith({ to: inDays(50) })) {
    const { url } = await serve({ '/': (query) => timestampReply(query, { signer: authority }) });
    return bundleOf(fileSignedBy(signer), { timestampAuthority: url });
  }

  test('an expired certificate is judged at the time that a trusted authority proves, whatever is claimed', async () => {
    const bundle = await forged(
      await stampedBundle(),
      (manifest) => (manifest.receivedAt = inDays(-5).toISOString()),
    );
    const stampedAt = Date.now();
    letDaysPass(400);
    const report = await elsewhere(bundle, { ...trustingStamps(), offline: true });
    expect(outline(report)).toBe('valid not-approved');
    expect(report.validatedAt).toBe(report.bundle.timestampedAt);
    expect(Math.abs(Date.parse(report.validatedAt) - stampedAt)).toBeLessThan(600_000);
    expect((await elsewhere(bundle, { ...trustingStamps(), at: inDays(-1) })).verdict).toBe('indeterminate');

    const repository = await newRepository();
    const { id } = await repository.receive(bundle, trustingStamps());
    letDaysPass(2000);
    expect((await repository.prove(id)).asOfReceipt).toMatchObject({
      verdict: 'valid',
      validatedAt: report.validatedAt,
    });
  });

  test("a time that is given counts, even where it is the clock's to the millisecond", async () => {
    const bundle = await stampedBundle();
    vi.useFakeTimers({ toFake: ['Date'], now: inDays(60) });
    onTestFinished(() => void vi.useRealTimers());
    expect(outline(await elsewhere(bundle, { ...trustingStamps(), at: new Date() }))).toMatch(
      /^indeterminate certificate-expired/,
    );
  });

  test('a later check of a received bundle judges its timestamp again, for better and for worse', async () => {
    const bundle = await stampedBundle();
    letDaysPass(60);
    const repository = await newRepository();
    const unchecked = await repository.receive(bundle, { ...trustingStamps(), crls: [] });
    const believed = await repository.receive(bundle, trustingStamps());
    expect([unchecked.verdict, believed.verdict]).toEqual(['indeterminate', 'valid']);
    letDaysPass(2);
    const checked = async ({ id }, options) =>
      outline((await repository.recheck(id, options)).checks.at(-1).report);
    expect(await checked(unchecked, trustingStamps())).toBe('valid not-approved');
    expect(await checked(unchecked, trustingStamps({ ...authority, on: inDays(-1) }))).toBe(
      'valid not-approved revoked-later',
    );
    const stolen = { ...authority, on: inDays(-1), reason: 1, invalidSince: inDays(-10) };
    expect(await checked(believed, trustingStamps(stolen))).toMatch(/^indeterminate .* bundle-time-unproven/);
    expect((await repository.prove(believed.id)).asOfReceipt.verdict).toBe('indeterminate');
  });

  test('an authority that is unknown, revoked, unchecked or expired proves no time', async () => {
    const bundle = await stampedBundle();
    const expectUnproven = async (options) =>
      expect(outline(await elsewhere(bundle, options))).toMatch(
        /^indeterminate certificate-expired.* bundle-time-unproven/,
      );
    letDaysPass(60);
    await expectUnproven({ crls: listOf() });
    await expectUnproven(trustingStamps(authority));
    await expectUnproven({ ...trustingStamps(), crls: [] });
    letDaysPass(1000);
    await expectUnproven(trustingStamps());
  });

  test("another file's timestamp proves no time, nor does a statement that was rewritten to fit", async () => {
    const bundle = await stampedBundle();
    const other = readFileSync(fileSignedBy(signerWith({ to: inDays(50) }), { content: 'signed later' }));
    const swap = (manifest, entries) => {
      entries[`package/${manifest.name}`] = other;
      manifest.package = { size: other.length, sha256: fingerprintOf(other) };
    };
    const restate = (manifest, entries) => {
      swap(manifest, entries);
      const name = `timestamps/${manifest.timestamps[0].statement}.json`;
      const statement = JSON.stringify({ ...JSON.parse(entries[name]), package: manifest.package });
      delete entries[name];
      manifest.timestamps[0].statement = fingerprintOf(statement);
      entries[`timestamps/${fingerprintOf(statement)}.json`] = statement;
    };
    letDaysPass(60);
    for (const change of [swap, restate]) {
      const report = await elsewhere(await forged(bundle, change), trustingStamps());
      expect(report).toMatchObject({
        verdict: 'indeterminate',
        integrity: 'intact',
        bundle: { timestampedAt: null },
      });
    }
  });

  test('a certificate that was revoked before the timestamp stays revoked', async () => {
    const signer = signerWith();
    const bundle = await stampedBundle(signer);
    const crls = [...listOf(), ...filesOf(crlOf(ca, { revoked: [signer] }))];
    expect(outline(await elsewhere(bundle, { ...trustingStamps(), crls }))).toBe(
      'invalid certificate-revoked',
    );
  });

  test('OpenSSL verifies the timestamp from the unpacked files', async () => {
    const entries = await unzip(await stampedBundle());
    const [{ statement, token }] = JSON.parse(entries[MANIFEST]).timestamps;
    const [data, stamp, roots] = filesOf(
      entries[`timestamps/${statement}.json`],
      entries[`timestamps/${token}.tst`],
      stampRoot.pem,
    );
    expect(
      tool('openssl', ['ts', '-verify', '-data', data, '-token_in', '-in', stamp, '-CAfile', roots]),
    ).toContain('OK');
  });
});

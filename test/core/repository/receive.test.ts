import { createReadStream, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import { expect, test } from 'vitest';
import { readZone, writeZone } from '../../../src/core/files/mark-of-the-web.ts';
import { fingerprintOf } from '../../../src/core/crypto/hashes.ts';
import { verify } from '../../../src/core/index.ts';
import { Repository } from '../../../src/core/repository/index.ts';
import { entriesOf, signatureXml, signedFile } from '../../support/dcarc.ts';
import { collect, newFile, newFolder, writeIn } from '../../support/files.ts';
import { describeWith, SHARED } from '../../support/needs.ts';
import { certify, inDays, smallPki } from '../../support/pki.ts';
import { contentsOf, fileSignedBy, letDaysPass, newRepository } from '../../support/repository.ts';
import { crlOf } from '../../support/revocation.ts';
import { filesOf, outline } from '../../support/trust.ts';

const { root, ca, person } = smallPki();
const crls = [crlOf(root), crlOf(ca)];
const trusting = { anchors: filesOf(root), crls: filesOf(...crls), offline: true };
const newPlace = () => path.join(newFolder(), 'saved');

test('keeps the package, its report and the time, and gives back package and content', async () => {
  const repository = await newRepository();
  const file = fileSignedBy(person, { content: 'the costs' });
  const before = new Date().toISOString();
  const record = await repository.receive(file, trusting);
  expect(record).toMatchObject({
    ...(await verify(file, { ...trusting, at: new Date(record.validatedAt) })),
    id: '1',
    name: 'report.xml.dcarcsf',
    verdict: 'valid',
    validationTimeGiven: false,
    package: { sha256: fingerprintOf(readFileSync(file)) },
    content: { sha256: fingerprintOf('the costs') },
  });
  expect(before <= record.receivedAt && record.receivedAt <= new Date().toISOString()).toBe(true);
  expect(await repository.record('1')).toEqual(record);

  const [whole, content] = [newPlace(), newPlace()];
  await repository.savePackage('1', whole);
  await repository.saveContent('1', content);
  expect(readFileSync(whole)).toEqual(readFileSync(file));
  expect(readFileSync(content, 'utf8')).toBe('the costs');
  await expect(repository.savePackage('1', content)).rejects.toMatchObject({ code: 'file-exists' });
});

test('stores each package, certificate and list once', async () => {
  const repository = await newRepository();
  const files = ['a', 'b'].map((name) => fileSignedBy(person, { name }));
  for (const file of [...files, ...files]) await repository.receive(file, trusting);
  expect(Object.values(contentsOf(path.join(repository.folder, 'files'))).sort()).toEqual(
    [...files.map((file) => readFileSync(file)), ...crls, root.der, ca.der, person.der]
      .map(fingerprintOf)
      .sort(),
  );
  expect(await repository.audit()).toMatchObject({ sound: true, records: 4, files: 7, strayFiles: 0 });
});

test('keeps a file whatever its verdict, and saves broken content only when told to', async () => {
  const repository = await newRepository();
  const changed = await repository.receive(signedFile(entriesOf(signatureXml(person), { content: 'x' })));
  const unsigned = await repository.receive(newFile('empty.txt', ''));
  const ruined = await repository.receive(newFile('ruined.dcarcsf', 'no archive'));
  expect([changed, unsigned, ruined].map(({ verdict }) => verdict)).toEqual([
    'invalid',
    'unsigned',
    'invalid',
  ]);

  const out = newPlace();
  await expect(repository.saveContent(changed.id, out)).rejects.toMatchObject({ code: 'content-not-intact' });
  await expect(repository.saveContent(ruined.id, out)).rejects.toMatchObject({ code: 'content-unavailable' });
  await repository.saveContent(changed.id, out, { allowBroken: true });
  expect(readFileSync(out, 'utf8')).toBe('x');
  await expect(repository.saveContent(unsigned.id, newPlace(), { document: 1 })).rejects.toMatchObject({
    code: 'content-unavailable',
  });
  await repository.saveContent(unsigned.id, out, { overwrite: true });
  expect(readFileSync(out, 'utf8')).toBe('');
});

test('a time of validation is recorded as given, and never moves the time of receipt', async () => {
  const at = inDays(-0.5);
  const record = await (await newRepository()).receive(fileSignedBy(person), { ...trusting, at });
  expect(record).toMatchObject({ validatedAt: at.toISOString(), validationTimeGiven: true });
  expect(new Date(record.receivedAt) > inDays(-0.01)).toBe(true);
});

test('a long batch judges each file at about the time of its receipt', async () => {
  const file = fileSignedBy(certify('Leaver', { issuer: ca, key: person.key, to: inDays(1) }));
  const verdicts = [];
  for await (const { record } of (await newRepository()).receiveAll([file, file], trusting)) {
    verdicts.push(record.verdict);
    letDaysPass(2);
  }
  expect(verdicts).toEqual(['valid', 'indeterminate']);
});

test('what is verified is the stored copy, and a file that changes while it is copied is refused', async () => {
  const repository = await newRepository();
  const file = fileSignedBy(person);
  const original = readFileSync(file);
  const spoilAt = (step) => ({ ...trusting, onProgress: () => --step === 0 && writeFileSync(file, 'other') });
  const record = await repository.receive(file, spoilAt(2));
  expect(readFileSync(file, 'utf8')).toBe('other');
  expect(record).toMatchObject({ verdict: 'valid', package: { sha256: fingerprintOf(original) } });

  writeFileSync(file, original);
  await expect(repository.receive(file, spoilAt(1))).rejects.toMatchObject({ code: 'file-changed' });
});

test('takes an upload as bytes or as a stream, and keeps nothing of one that breaks off or is cancelled', async () => {
  const repository = await newRepository();
  const file = fileSignedBy(person);
  const records = await Promise.all(
    [readFileSync(file), createReadStream(file, { highWaterMark: 100 })].map((bytes) =>
      repository.receive({ name: 'C:\\fakepath\\..\\up.dcarcsf', bytes }, trusting),
    ),
  );
  expect(records).toMatchObject(Array(2).fill({ verdict: 'valid', name: 'up.dcarcsf' }));

  const before = contentsOf(repository.folder);
  async function* broken() {
    yield Buffer.from('half');
    throw new Error('connection reset');
  }
  const controller = new AbortController();
  const cancelling = { signal: controller.signal, onProgress: () => controller.abort() };
  await expect(repository.receive({ name: 'a', bytes: broken() })).rejects.toMatchObject({
    code: 'file-failed',
  });
  await expect(repository.receive(fileSignedBy(person, { name: 'b' }), cancelling)).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(contentsOf(repository.folder)).toEqual(before);
});

test('a stream that fails before it is read fails only its upload, and one that stalls can be cancelled', async () => {
  const repository = await newRepository();
  const failed = new PassThrough().destroy(new Error('connection reset'));
  await expect(repository.receive({ name: 'a', bytes: failed })).rejects.toMatchObject({
    code: 'file-failed',
  });
  await expect(
    repository.receive({ name: 'a', bytes: new PassThrough() }, { signal: AbortSignal.timeout(200) }),
  ).rejects.toMatchObject({ code: 'cancelled' });
});

test('the stand-in for a repository that is not there takes no receipt', async () => {
  const folder = newFolder();
  const standIn = await Repository.open({ folder, create: false });
  await expect(standIn.receive(newFile('a.txt'))).rejects.toMatchObject({ code: 'usage' });
  standIn.close();
  expect(contentsOf(folder)).toEqual({});
});

test('walks folders, goes on after a file that fails, and neither reads nor replaces its own files', async () => {
  const folder = newFolder();
  const repository = await newRepository(path.join(folder, "z repo #1 100% 'é'"));
  ['a.txt', 'deep/b.txt'].forEach((name) => writeIn(folder, name));
  const database = path.join(repository.folder, 'repository.db');
  const outcomes = await collect(repository.receiveAll([path.join(folder, 'absent'), database, folder]));
  expect(outcomes.map(({ record, error }) => record?.name ?? error.code)).toEqual([
    'file-missing',
    'usage',
    'a.txt',
    'b.txt',
  ]);
  await expect(repository.savePackage('1', database, { overwrite: true })).rejects.toMatchObject({
    code: 'file-denied',
  });
});

test('points out the same content under another name or from another signer', async () => {
  const repository = await newRepository();
  const content = 'one report';
  const other = certify('Other Signer', { issuer: ca, key: person.key });
  const files = [
    fileSignedBy(person, { content }),
    ...Array(25).fill(fileSignedBy(person, { content })),
    fileSignedBy(person, { content, name: 'copy.xml' }),
    fileSignedBy(other, { content }),
    newFile('report.xml', content),
    fileSignedBy(person, { content: 'another report' }),
  ];
  await collect(repository.receiveAll(files, trusting));
  expect((await repository.record('1')).relatives.slice(0, 4)).toMatchObject([
    { id: '27', otherName: true, otherSigner: false },
    { id: '28', otherName: false, otherSigner: true, signers: ['Other Signer'] },
    { id: '29', otherSigner: true, signers: [] },
    { id: '2', otherName: false, otherSigner: false },
  ]);
  expect((await repository.record('30')).relatives).toEqual([]);
});

test('removes what a killed program left a day ago, and nothing newer', async () => {
  const repository = await newRepository();
  const incoming = path.join(repository.folder, 'incoming');
  utimesSync(writeIn(incoming, '.sealbench-0a.partial'), inDays(-2), inDays(-2));
  writeIn(incoming, '.sealbench-0b.partial');
  await repository.receive(newFile('a.txt'));
  expect(readdirSync(incoming)).toEqual(['.sealbench-0b.partial']);
});

test("Windows' mark of the web is carried by its zone alone", async () => {
  const [downloaded, saved] = [newFile('a'), newFile('b')];
  expect(await readZone(downloaded, 'win32')).toBeNull();
  writeFileSync(
    `${downloaded}:Zone.Identifier`,
    '[ZoneTransfer]\r\nZoneId=3\r\nHostUrl=https://example.test/\r\n',
  );
  await writeZone(saved, await readZone(downloaded, 'win32'), 'win32');
  expect(readFileSync(`${saved}:Zone.Identifier`, 'utf8')).toBe('[ZoneTransfer]\r\nZoneId=3\r\n');
});

describeWith(['../shared'], "other tools' files, in every format", () => {
  test('get the report of verify on receipt, from the stored evidence, and from a bundle', async () => {
    const inFolder = (...names) => names.map((name) => path.join(SHARED, 'data/interop', name));
    const own = { anchors: inFolder('root.pem'), at: new Date('2027-01-01T00:00:00Z'), offline: true };
    const options = { ...own, certificates: inFolder('ca.pem'), crls: inFolder('root.crl', 'ca.crl') };
    const repository = await newRepository();
    const received = await collect(repository.receiveAll(inFolder('.'), options));
    expect(received.length).toBeGreaterThan(30);
    for (const { file, record } of received) {
      const report = await verify(file, options);
      expect(record, file).toMatchObject(report);
      expect(outline((await repository.prove(record.id, own)).asOfReceipt), file).toBe(outline(report));
      const bundle = newPlace();
      await repository.exportBundle(record.id, bundle);
      expect(outline(await verify(bundle, own)), file).toBe(outline(report));
    }
    expect((await repository.audit()).faults).toEqual([]);
  });
});

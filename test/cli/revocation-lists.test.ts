// A reviewer on a network with no way out.
import { readdirSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { parseTime } from '../../src/cli/options/trust.ts';
import { checkCertificate } from '../../src/core/index.ts';
import { importTrust } from '../../src/core/trust/store/import.ts';
import { RevocationStore } from '../../src/core/trust/store/revocation-store.ts';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { integer, oid, pem, sequence, tlv } from '../support/der.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { certify, inDays, smallPki } from '../support/pki.ts';
import { crlAt, crlEntry, crlOf, ocspResponseFor } from '../support/revocation.ts';
import { sealbench } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { check, homeTrusting, outline } from '../support/trust.ts';
import { zip } from '../support/zip.ts';

const {
  root,
  ca,
  person: { key },
} = smallPki();
const ADDRESS = 'http://pki.example.test/ca.crl';
const person = certify('Test Signer', {
  issuer: ca,
  key,
  extensions: [crlAt('ldap://pki.example.test/', ADDRESS)],
});
const STALE = { from: inDays(-9), to: inDays(-2) };
const NO_POLICY = { files: [], values: {} };
const UNKNOWN = 'indeterminate revocation-unknown';
const REVOKED = 'invalid certificate-revoked';

function folderOf(files) {
  const folder = newFolder();
  for (const [name, bytes] of Object.entries(files)) writeIn(folder, name, bytes);
  return folder;
}

async function homeWith(...encodings) {
  const home = newFolder();
  for (const der of [crlOf(root), ...encodings]) await importTrust(newFile('list', der), NO_POLICY, { home });
  return home;
}

test('is told the address, imports a ZIP of lists, sees their age, and gets a verdict', async () => {
  const env = { SEALBENCH_HOME: await homeTrusting(root, ca) };
  const run = (...args) => sealbench(args, { env });
  const file = signedFile(entriesOf(signatureXml(person)));
  expect(await run('verify', file, '--offline')).toMatchObject({
    status: 3,
    stdout: expect.stringContaining(ADDRESS),
  });

  const members = {
    'root.crl': crlOf(root),
    'ca.crl': pem('X509 CRL', crlOf(ca)),
    'old/ca.crl': crlOf(ca, STALE),
    'README.txt': 'Lists.',
  };
  const lists = newFile('lists.zip', zip(Object.entries(members).map(([name, data]) => ({ name, data }))));
  expect((await run('trust', 'import', lists)).stdout).toMatch(
    /3 new.*passed over: 1.*CRL of Test CA: issued 24 hours ago, runs out in 6 days.*issued 9 days ago, out of date.*Test Root/s,
  );
  expect((await run('verify', file, '--offline')).status).toBe(0);

  const answers = folderOf({
    'a.ocsp': ocspResponseFor(person, { revokedOn: inDays(-2) }),
    'notes.txt': 'x',
  });
  const [answer] = (await run('trust', 'import', answers, '--json')).lines;
  expect(answer).toMatchObject({ role: 'ocsp-response', name: 'Test CA', isNew: true });
  expect((await run('verify', file, '--offline')).status).toBe(1);

  expect((await run('trust', 'prune', '--json')).lines).toMatchObject([
    { name: 'Test CA', isOutOfDate: true },
  ]);
  expect((await run('trust', 'remove', answer.sha256)).status).toBe(0);
  expect((await run('trust')).stdout.match(/(CRL|OCSP answer) of/g)).toEqual(['CRL of', 'CRL of']);
});

describe('an imported list', () => {
  const revoking = (options) => crlOf(ca, { revoked: [person], ...options });
  test.each([
    ['that is out of date clears no one', [crlOf(ca, STALE)], UNKNOWN],
    ['that is forged clears no one', [crlOf(ca, { key })], UNKNOWN],
    ['that revokes is not displaced by a later one', [revoking(STALE), crlOf(ca)], REVOKED],
    ['is extended by an imported delta', [crlOf(ca), revoking({ number: 2, base: 1 })], REVOKED],
  ])('%s', async (_title, lists, expected) => {
    expect(outline(await check(person, { home: await homeWith(...lists), offline: true }))).toBe(expected);
  });

  test('does not keep a newer one from being fetched, and serves when that fails', async () => {
    const server = await serve();
    const holder = certify('Holder', { issuer: ca, key, extensions: [crlAt(`${server.url}/crl`)] });
    const home = await homeWith(crlOf(ca));
    expect(outline(await check(holder, { home }))).toBe('valid');
    server.routes['/crl'] = crlOf(ca, { revoked: [holder], from: inDays(-0.1) });
    expect(outline(await check(holder, { home }))).toBe(REVOKED);
  });

  test('becomes evidence, and plays no part when evidence is repeated', async () => {
    let evidence;
    await check(person, {
      home: await homeWith(crlOf(ca)),
      offline: true,
      onEvidence: (all) => (evidence = all),
    });
    expect(outline(await check(person, { home: await homeWith(revoking()), evidence }))).toBe('valid');
  });

  test('that is large is left unread only for an authentic successor', async () => {
    const entry = crlEntry({ serial: 7n });
    const large = crlOf(ca, { entries: Buffer.alloc(60_000 * entry.length, entry), ...STALE });
    const read = vi.spyOn(RevocationStore.prototype, 'read');
    onTestFinished(() => read.mockRestore());
    for (const [successor, isRead] of [
      [crlOf(ca), false],
      [crlOf(ca, { key }), true],
    ]) {
      read.mockClear();
      await check(person, { home: await homeWith(large, successor), offline: true });
      expect(read.mock.calls.some(([{ size }]) => size === large.length)).toBe(isRead);
    }
  });

  test.each([
    ['.der', 'damage', 'is damaged'],
    ['.json', '{ "version": 1 }', 'is damaged'],
    ['.json', '{ "version": 2 }', 'newer Sealbench'],
  ])('whose %s holds %j is an error, and never passed over', async (extension, text, message) => {
    const home = await homeWith(revoking());
    const folder = path.join(home, 'trust/v1/revocation');
    for (const name of readdirSync(folder, { recursive: true }))
      if (name.endsWith(extension)) writeFileSync(path.join(folder, name), text);
    await expect(check(person, { home, offline: true })).rejects.toThrow(message);
  });

  test('is taken where a policy keeps certificates out', async () => {
    const policy = { files: ['policy.json'], values: { bundles: [] } };
    const imported = await importTrust(folderOf({ 'ca.crl': crlOf(ca), 'ca.pem': ca.pem }), policy, {
      home: newFolder(),
    });
    expect(imported).toMatchObject({ certificates: [], lists: [{ name: 'Test CA' }], passedOver: 1 });
  });
});

describe('folders', () => {
  const litter = {
    'notes.txt': 'Read me.',
    empty: '',
    'cut.pem': ca.pem.slice(0, 300),
    'broken.zip': 'PK\x03\x04',
    '._a.crl': '\0\x05',
  };
  const options = { offline: true, home: newFolder() };
  const checkWith = async (files) => {
    return outline(await checkCertificate(newFile('a.cer', person.der), { ...options, ...files }));
  };

  test('give roots, issuers and lists, whatever else is in them', async () => {
    const mixed = [
      folderOf({
        ...litter,
        'ca.cer': ca.der,
        'root.crl': crlOf(root),
        'lists.zip': zip([{ name: 'ca.crl', data: crlOf(ca) }]),
      }),
    ];
    const anchors = [folderOf({ ...litter, 'root.pem': root.pem })];
    expect(await checkWith({ anchors, certificates: mixed, crls: mixed })).toBe('valid');
    await expect(checkWith({ crls: anchors })).rejects.toThrow('holds no whole revocation list');
  });

  test('give no root that is merely inside another file', async () => {
    const signedData = sequence(
      integer(1),
      tlv(0x31),
      sequence(oid('1.2.840.113549.1.7.1')),
      tlv(0xa0, root.der),
      tlv(0x31, sequence()),
    );
    const folder = folderOf({
      'other.pem': certify('Other', { isAuthority: true, key }).pem,
      'a.evidence.zip': zip([{ name: 'root.cer', data: root.der }]),
      'a.p7s': sequence(oid('1.2.840.113549.1.7.2'), tlv(0xa0, signedData)),
      'a.veo': `<?xml version="1.0"?><a>${root.pem}</a>`,
      'a.pdf': `%PDF-1.7\n${root.pem}`,
      'a.png': `\x89PNG\r\n\x1a\n\0\0\0\rIHDR\x01${root.pem}`,
    });
    expect(
      await checkWith({ anchors: [folder], certificates: [newFile('chain.pem', ca.pem + root.pem)] }),
    ).toBe('indeterminate root-untrusted');
  });
});

describe('a time', () => {
  test.each([
    '2026-03-01 14:00',
    '2026-03-01  14:00:00 UTC',
    '2026-03-01 9:00 -05:00',
    '2026-03-01T14:00:00Z',
  ])('may be %s', (text) => {
    expect(parseTime(text).toISOString()).toBe('2026-03-01T14:00:00.000Z');
  });

  test.each([
    ['03/01/2026', /ambiguous.*March 1 or January 3.*2026-03-01 or 2026-01-03/],
    ['3.1.26 14:00', /ambiguous/],
    ['12/25/2026', /Write it as/],
    ['2026-02-30', /Write it as/],
  ])('may not be %s', (text, message) => {
    expect(() => parseTime(text)).toThrow(message);
  });
});

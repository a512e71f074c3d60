import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { expect, onTestFinished, test, vi } from 'vitest';
import { RecentFiles } from '../../src/main/files/recent-files.ts';
import { expiryOf } from '../../src/renderer/home/expiry.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';

const at = (name) => path.resolve('/reports', name);

test('recent files are kept newest first, once each, and many by their folder', async () => {
  const home = newFolder();
  const recent = new RecentFiles(home);
  await Promise.all([...'abcdefgc'].map((name) => recent.add([at(name)])));
  await recent.add([...'1234'].map((name) => at(`May/${name}`)));
  const paths = ['May', ...'cgfed'].map(at);
  expect(await new RecentFiles(home).list()).toEqual(paths);
  expect(JSON.parse(readFileSync(path.join(home, 'recent.json'), 'utf8'))).toEqual({ version: 1, paths });
});

test.each(['', '{"version":1,"paths":[7]}', '{"version":1,"paths":["relative"]}'])(
  'a damaged list starts afresh: %j',
  async (text) => {
    const home = newFolder();
    writeIn(home, 'recent.json', text);
    await new RecentFiles(home).add([at('a')]);
    expect(await new RecentFiles(home).list()).toEqual([at('a')]);
  },
);

test('a policy turns the list off, and what was kept is deleted', async () => {
  const home = newFolder();
  const recent = new RecentFiles(home);
  await recent.add([at('a')]);
  vi.stubEnv('SEALBENCH_POLICY', newFile('policy.json', '{"version":1,"recentFiles":false}'));
  onTestFinished(() => vi.unstubAllEnvs());
  await recent.add([at('b')]);
  expect([await recent.list(), existsSync(path.join(home, 'recent.json'))]).toEqual([[], false]);
});

test.each([
  ['2027-06-01', 'neutral', 'Expires on Jun 1, 2027'],
  ['2027-01-11', 'caution', 'Expires on Jan 11, 2027, in 10 days. Renew it soon.'],
  ['2026-12-31', 'bad', 'Expired on Dec 31, 2026. Ask its issuer for a new one.'],
])('the start page words a certificate that ends on %s', (notAfter, tone, label) => {
  expect(expiryOf(notAfter, Date.parse('2027-01-01'))).toEqual({ tone, label });
});

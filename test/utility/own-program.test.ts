import { existsSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { InputFile } from '../../src/core/files/input-file.ts';
import { stampOf } from '../../src/core/files/shown-file.ts';
import { openableName } from '../../src/documents/own-program.ts';
import { openInOwnProgram } from '../../src/main/requests/own-program.ts';
import { PreviewService } from '../../src/utility/preview/service.ts';
import { newFile } from '../support/files.ts';
import { zip } from '../support/zip.ts';

const openPath = vi.hoisted(() => vi.fn());
vi.mock('electron', () => ({ shell: { openPath } }));

// On NTFS the name with a colon is a side stream. Elsewhere it is a file of its own, which serves as well.
const streamOf = (file) => `${file}:Zone.Identifier`;
const markOf = (file) => (existsSync(streamOf(file)) ? readFileSync(streamOf(file), 'utf8') : undefined);
const { platform } = process;

beforeEach(() => {
  openPath.mockReset().mockResolvedValue('');
  Object.defineProperty(process, 'platform', { value: 'win32' });
});
afterEach(() => void Object.defineProperty(process, 'platform', { value: platform }));

/** Shows a file, and gives the button: it resolves to the path that the system was asked to open. */
async function show(file, { role = 'document', members = [] } = {}) {
  const shown = { path: file, name: path.basename(file), stamp: await InputFile.use(file, stampOf) };
  const services = {
    files: { shown: () => shown, get: () => ({ role }) },
    previews: { call: (name, request) => new PreviewService()[name](request) },
  };
  return async () => {
    await openInOwnProgram(services, { file: 'handle', members });
    return openPath.mock.lastCall[0];
  };
}

test('opens a read-only copy of exactly the bytes, and never the file itself', async () => {
  const file = newFile('March.xls', 'figures');
  const copy = await (await show(file))();
  expect(copy).not.toBe(file);
  expect([
    path.basename(copy),
    readFileSync(copy, 'utf8'),
    statSync(copy).mode & 0o222,
    markOf(copy),
  ]).toEqual(['March.xls', 'figures', 0, undefined]);
});

test('opens nothing once the file has changed', async () => {
  const file = newFile('March.xls', 'figures');
  const click = await show(file);
  writeFileSync(file, 'other figures');
  await expect(click()).rejects.toMatchObject({ code: 'file-changed' });
  expect(openPath).not.toHaveBeenCalled();
});

test('marks received content, and what lies in a downloaded archive, as from the web', async () => {
  const archive = newFile('March.zip', zip([{ name: '../../slides.pptx', data: 'slides' }]));
  writeFileSync(streamOf(archive), '[ZoneTransfer]\r\nZoneId=4\r\nHostUrl=about:internet\r\n');
  const member = await (await show(archive, { members: [0] }))();
  const received = await (await show(newFile('March.doc'), { role: 'content' }))();
  expect([member, received].map(markOf)).toEqual(
    [4, 3].map((zone) => `[ZoneTransfer]\r\nZoneId=${zone}\r\n`),
  );
  expect(path.dirname(path.dirname(member))).toBe(path.dirname(path.dirname(received)));
});

test.each([
  ['March.xls.exe', 'figures'],
  ['March.xls', 'MZ\x90\0'],
  ['March.txt', '#!/bin/sh'],
])('refuses a program, by its name or its bytes: %s', async (name, content) => {
  await expect((await show(newFile(name, content)))()).rejects.toThrow('never a program');
  expect(openPath).not.toHaveBeenCalled();
});

test('allows no name that Windows would run, however it is dressed', () => {
  const runnable =
    'exe com scr pif msi msc bat cmd ps1 vbs js wsf hta lnk url jar cpl chm reg iso xll xlam html svg one';
  const names = runnable
    .split(' ')
    .flatMap((type) => [
      `a.${type}`,
      `a.pdf.${type.toUpperCase()}`,
      `a.${type}. `,
      `a.pdf\\b.${type}`,
      `a.${type}::$DATA`,
    ]);
  expect([...names, 'a', '.pdf'].filter(openableName)).toEqual([]);
  expect(openableName('a.exe:b.pdf')).toMatch(/^[^:]+\.pdf$/);
  expect(openableName(`${'long'.repeat(50)}.XLS`)).toMatch(/^\w{80}\.XLS$/);
});

test('says what to do where no program opens it', async () => {
  openPath.mockResolvedValue('Failed to open path');
  await expect((await show(newFile('plan.mpp')))()).rejects.toThrow('one that opens .mpp files');
});

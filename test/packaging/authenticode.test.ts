import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, expect, test, vi } from 'vitest';
import { signFolder } from '../../scripts/packaging/authenticode.mjs';
import { CODE_SIGNING, publisherOnToken } from '../support/code-signing.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { compileForWindows, WINE } from '../support/windows/wine.ts';

describeWith([...WINE, ...CODE_SIGNING], 'code signing', () => {
  afterEach(() => vi.unstubAllEnvs());
  const addProgram = (folder, name) =>
    compileForWindows('stand-in.c', path.join(folder, `${name}.exe`), '-s');
  function signWith(env, folder) {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    signFolder(folder);
  }

  test("goes by a file's bytes, and leaves another maker's signature", () => {
    const [maker, publisher, folder] = [publisherOnToken(), publisherOnToken(), newFolder()];
    const theirs = addProgram(folder, 'theirs');
    const ours = path.join(folder, 'deep/no one listed.drv');
    signWith(maker.env, folder);
    cpSync(addProgram(newFolder(), 'ours'), ours);
    const text = writeIn(folder, 'text.dll', 'MZ'.repeat(100));
    signWith(publisher.env, folder);
    expect([maker.hasSigned(theirs), publisher.hasSigned(ours), maker.hasSigned(ours)]).toEqual([
      true,
      true,
      false,
    ]);
    expect(readFileSync(text, 'utf8')).toBe('MZ'.repeat(100));
  });

  test.each([
    ['fails', 'false', /failed on/],
    ['signs nothing', 'true', /unsigned/],
  ])('stops at once where the command %s', (_title, ending, message) => {
    const [folder, calls] = [newFolder(), newFile('calls', '')];
    for (const name of ['a', 'b']) addProgram(folder, name);
    expect(() => signWith({ SEALBENCH_SIGN_COMMAND: `echo >>${calls}; ${ending}` }, folder)).toThrow(message);
    expect(readFileSync(calls, 'utf8')).toBe('\n');
  });
});

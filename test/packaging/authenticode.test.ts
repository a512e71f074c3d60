import { readFileSync } from 'node:fs';
import path from 'node:path';
import { afterEach, beforeAll, expect, test, vi } from 'vitest';
import { signFolder } from '../../scripts/packaging/authenticode.mjs';
import { CODE_SIGNING, publisherOnToken } from '../support/code-signing.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { describeWith } from '../support/needs.ts';
import { compileForWindows, WINE } from '../support/windows/wine.ts';

describeWith([...WINE, ...CODE_SIGNING], 'code signing', () => {
  afterEach(() => vi.unstubAllEnvs());
  let program;
  beforeAll(() => {
    program = readFileSync(compileForWindows('stand-in.c', path.join(newFolder(), 'program.exe'), '-s'));
  });
  const addProgram = (folder, name) => writeIn(folder, name, program);
  function signWith(env, folder) {
    for (const [name, value] of Object.entries(env)) vi.stubEnv(name, value);
    signFolder(folder);
  }

  test("goes by a file's bytes, and leaves another maker's signature", () => {
    const [maker, publisher, folder] = [publisherOnToken(), publisherOnToken(), newFolder()];
    const theirs = addProgram(folder, 'theirs.exe');
    signWith(maker.env, folder);
    const ours = addProgram(folder, 'deep/no one listed.drv');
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

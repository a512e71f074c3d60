import { expect, test } from 'vitest';
import { knownModules } from '../../../src/core/signers/card/modules/installed-modules.ts';
import { checkModuleFile } from '../../../src/core/signers/card/modules/module-file.ts';
import { newFile } from '../../support/files.ts';

function header(...parts) {
  const bytes = Buffer.alloc(512);
  for (const [offset, text] of parts) bytes.write(text, offset, 'latin1');
  return bytes;
}

test.each([
  ['DLL', header([0, 'MZ'], [0x3c, '\x80'], [0x80, 'PE\0\0\x4c\x01'])],
  ['shared object', header([0, '\x7fELF\x01\x01'], [18, '\x03'])],
  ['macOS library', header([0, '\xce\xfa\xed\xfe\x07'])],
])('names a 32-bit %s as such', async (_title, bytes) => {
  await expect(checkModuleFile(newFile('driver', bytes))).rejects.toMatchObject({
    code: 'driver-wrong-architecture',
    message: expect.stringContaining('32-bit x86'),
  });
});

test("passes a program of this machine's architecture", async () => {
  await expect(checkModuleFile(process.execPath)).resolves.toBeUndefined();
});

test("looks in Windows' own folders, the 64-bit one first", () => {
  const openSc = knownModules('win32', { ProgramFiles: 'D:\\Apps', 'ProgramFiles(x86)': 'D:\\Old' }).find(
    ([place]) => place.includes('OpenSC'),
  );
  expect(openSc).toEqual(
    ['D:\\Apps', 'D:\\Old'].map((folder) => `${folder}\\OpenSC Project\\OpenSC\\pkcs11\\opensc-pkcs11.dll`),
  );
});

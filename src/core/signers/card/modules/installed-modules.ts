import { realpath } from 'node:fs/promises';
import path from 'node:path';
import { WINDOWS_STORE } from '../protocol.ts';

/** For each product, the places where it installs its module. The first that exists is used. */
export function knownModules(platform: NodeJS.Platform, env: NodeJS.ProcessEnv): string[][] {
  if (platform === 'win32') {
    // A 32-bit edition cannot be loaded, but finding it lets us say so.
    const programs = (...files: string[]): string[] =>
      [
        env.ProgramFiles ?? 'C:\\Program Files',
        env['ProgramFiles(x86)'] ?? 'C:\\Program Files (x86)',
      ].flatMap((folder) => files.map((file) => path.win32.join(folder, file)));
    return [
      programs('HID Global\\ActivClient\\acpkcs211.dll', 'ActivIdentity\\ActivClient\\acpkcs211.dll'),
      [path.win32.join(env.SystemRoot ?? 'C:\\Windows', 'System32\\eTPKCS11.dll')],
      programs('OpenSC Project\\OpenSC\\pkcs11\\opensc-pkcs11.dll'),
      programs('Yubico\\Yubico PIV Tool\\bin\\libykcs11.dll'),
    ];
  }
  if (platform === 'darwin') {
    return [
      ['/Library/Frameworks/ac.ac4mac.pkcs11.framework/Versions/Current/Libraries/acpkcs220.dylib'],
      ['/usr/local/lib/libeTPkcs11.dylib'],
      ['/usr/local/lib/libIDPrimePKCS11.dylib'],
      [
        '/Library/OpenSC/lib/opensc-pkcs11.so',
        '/opt/homebrew/lib/opensc-pkcs11.so',
        '/usr/local/lib/opensc-pkcs11.so',
      ],
      ['/usr/local/lib/libykcs11.dylib', '/opt/homebrew/lib/libykcs11.dylib'],
      ['/Library/CACKey/libcackey.dylib'],
    ];
  }
  const multiarch = `/usr/lib/${process.arch === 'arm64' ? 'aarch64' : 'x86_64'}-linux-gnu`;
  const folders = [multiarch, '/usr/lib64', '/usr/lib', '/usr/local/lib'].flatMap((folder) => [
    folder,
    `${folder}/pkcs11`,
  ]);
  return ['libeTPkcs11.so', 'libIDPrimePKCS11.so', 'opensc-pkcs11.so', 'libykcs11.so', 'libcackey.so'].map(
    (name) => folders.map((folder) => `${folder}/${name}`),
  );
}

export async function installedModules(): Promise<string[]> {
  const found = await Promise.all(
    knownModules(process.platform, process.env).map(async (places) => {
      const real = await Promise.all(places.map((place) => realpath(place).catch(() => undefined)));
      return real.find((place) => place !== undefined);
    }),
  );
  const modules = [...new Set(found.filter((module) => module !== undefined))];
  // Last, so that a card seen both ways goes through its own driver, which knows the PIN tries that are left.
  return process.platform === 'win32' ? [...modules, WINDOWS_STORE] : modules;
}

import { cpSync, mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { newFile, newFolder, writeIn } from '../files.ts';
import { onPath, ROOT, WINDOWS_MODULES } from '../needs.ts';
import { tool } from '../run.ts';
import { compileForWindows, NODE } from './wine.ts';

/** A folder that passes for Electron on Windows, and the environment in which Debian's tools package it. */
export function windowsStandIn() {
  const runtime = newFolder();
  // electron-builder edits the program's version resource, so it must have one.
  const resource = path.join(newFolder(), 'version.o');
  const script =
    '1 VERSIONINFO { BLOCK "StringFileInfo" { BLOCK "040904b0" { VALUE "ProductName", "Stand-in" } } }';
  tool('x86_64-w64-mingw32-windres', [newFile('version.rc', script), resource]);
  const program = compileForWindows('stand-in.c', path.join(runtime, 'electron.exe'), resource, '-s');
  cpSync(program, path.join(runtime, 'dxcompiler.dll'));
  writeIn(runtime, 'version', '45.0.0-stand-in');
  mkdirSync(path.join(runtime, 'resources'));
  writeIn(runtime, 'locales/en-US.pak');

  // koffi and libsql are the real builds. pkcs11js has none, so any Windows program takes its place.
  const addons = newFolder();
  for (const scope of ['@koromix', '@libsql'])
    cpSync(path.join(WINDOWS_MODULES, scope), path.join(addons, scope), { recursive: true });
  for (const file of ['package.json', 'index.js', 'LICENSE'])
    cpSync(path.join(ROOT, 'node_modules/pkcs11js', file), path.join(addons, 'pkcs11js', file));
  cpSync(program, path.join(addons, 'pkcs11js/build/Release/pkcs11.node'));

  const nsis = newFolder();
  symlinkSync(onPath('makensis'), path.join(nsis, 'makensis'));
  mkdirSync(path.join(nsis, 'plugins/x86-unicode'), { recursive: true });
  const env = {
    SEALBENCH_STAND_IN_ADDONS: addons,
    SEALBENCH_STAND_IN_NODE: NODE,
    ELECTRON_BUILDER_NSIS_DIR: nsis,
    ELECTRON_BUILDER_NSIS_RESOURCES_DIR: nsis,
    ELECTRON_BUILDER_7ZIP_PATH: onPath('7za'),
  };
  return { runtime, env };
}

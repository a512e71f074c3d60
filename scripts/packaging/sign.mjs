// node scripts/packaging/sign.mjs FILE: signs the uninstaller for NSIS, or an MSI that was built on another machine.
import { renameSync } from 'node:fs';
import { signFile } from './authenticode.mjs';

const [, , file = ''] = process.argv;
// NSIS gives the uninstaller a temporary name, and signing tools go by the extension.
const named = /\.(exe|msi)$/.test(file) ? file : `${file}.exe`;
renameSync(file, named);
try {
  signFile(named);
} finally {
  renameSync(named, file);
}

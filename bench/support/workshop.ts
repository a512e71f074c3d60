import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import path from 'node:path';
import { exportPkcs12, smallPki } from '../../test/support/pki.ts';
import { crlOf } from '../../test/support/revocation.ts';

export const PASSWORD = 'benchmark';
export const COMMAND = [process.execPath, 'dist/cli/sealbench.js'];
export const MAX_MEGABYTES = 200;

/** A scratch folder with a signer under a CA and a root, and the CRLs of both. It is removed at exit. */
export function openWorkshop() {
  const folder = mkdtempSync(path.join(tmpdir(), 'sealbench-bench-'));
  process.on('exit', () => rmSync(folder, { recursive: true, force: true }));
  Object.assign(process.env, { SEALBENCH_HOME: folder, SEALBENCH_TEST_SCRATCH: folder, PASSWORD });
  const at = (name: string): string => path.join(folder, name);
  const save = (name: string, bytes: Buffer | string): string => (writeFileSync(at(name), bytes), at(name));

  const { root, ca, person } = smallPki();
  const p12 = exportPkcs12(person, PASSWORD, { chain: [ca] });
  const crls = [root, ca].flatMap((issuer, index) => ['--crl', save(`${index}.crl`, crlOf(issuer))]);
  const trust = ['--trust', save('root.pem', root.pem), ...crls, '--offline'];
  const sealbench = (...args: string[]): string[] => [...COMMAND, ...args, ...trust];
  return {
    at,
    save,
    p12,
    person,
    sign: (...args: string[]): string[] => sealbench('sign', ...args, '--p12', p12, '--pin-env', 'PASSWORD'),
    verify: (...files: string[]): string[] => sealbench('verify', ...files),
  };
}

export type Workshop = ReturnType<typeof openWorkshop>;

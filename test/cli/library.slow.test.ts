import { mkdirSync, symlinkSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { newFolder, writeIn } from '../support/files.ts';
import { ROOT } from '../support/needs.ts';
import { tool } from '../support/run.ts';

test('exports what was promised, and no more', async () => {
  expect(Object.keys(await import('../../dist/library/index.js')).sort()).toEqual([
    'SealbenchError',
    'checkCertificate',
    'doctor',
    'extract',
    'listCertificates',
    'openCardSigner',
    'openPkcs12Signer',
    'openPracticeSigner',
    'openRepository',
    'requestTimestamp',
    'setCryptographyFallback',
    'sign',
    'signAll',
    'verify',
    'verifyAll',
    'verifyTimestamp',
  ]);
});

test('a strict TypeScript program compiles against it and runs', () => {
  const cwd = newFolder();
  mkdirSync(path.join(cwd, 'node_modules'));
  symlinkSync(ROOT, path.join(cwd, 'node_modules/sealbench'), 'junction');
  writeIn(cwd, 'report.xml');
  writeIn(
    cwd,
    'use.mts',
    `import { extract, openPracticeSigner, type Report, sign, verify } from 'sealbench';
     const signed: Report = await sign('report.xml', await openPracticeSigner());
     const report = await verify(signed.file);
     // @ts-expect-error The types are real ones.
     const wrong: number = report.verdict;
     console.log(wrong, (await extract(signed.file, { out: 'out' })).report.content?.name);`,
  );
  tool(
    process.execPath,
    [
      path.join(ROOT, 'node_modules/typescript/bin/tsc'),
      '--strict',
      '--skipLibCheck',
      '--module',
      'nodenext',
      'use.mts',
    ],
    { cwd },
  );
  expect(tool(process.execPath, ['use.mjs'], { cwd }).trim()).toBe('valid report.xml');
});

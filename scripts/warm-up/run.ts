// Has the built command verify a sample, or sign one as well, and stores the code that V8 compiled on the way.
// The sample was signed under a throwaway root; trust.pem holds that root and the two CRLs.
import { createRequire } from 'node:module';
import path from 'node:path';
import { CachedProgram } from '../../src/cli/code-cache.ts';

const SAMPLE = 'scripts/warm-up/sample.xml.dcarcsf';
const TRUST = 'scripts/warm-up/trust.pem';
const WHILE_VALID = '2026-12-22';

async function warmUp(bundle: string, command: string | undefined): Promise<void> {
  const program = new CachedProgram(bundle, createRequire(bundle), command);
  const trust = ['--trust', TRUST, '--crl', TRUST, '--offline'];
  await program.runCommand(['verify', SAMPLE, ...trust, '--at', WHILE_VALID]);
  const sign = (): Promise<void> =>
    program.runCommand(['sign', TRUST, '--practice', '--out', __dirname, '--force', ...trust]);
  if (command === 'sign') await sign();
  program.saveCache();
  // This makes the practice identity, so that the code for that is in neither cache.
  if (command !== 'sign') await sign();
}

void warmUp(path.resolve(process.argv[2] ?? ''), process.argv[3]);

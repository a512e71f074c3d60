// npm run test:quick: the engine's and the command's tests, but for files named *.slow.test.ts and suites that
// need another program. Arguments go to Vitest.
import { installAndBuild } from './prepare-project.mjs';
import { runTool } from './processes.mjs';

installAndBuild(['command']);
process.env.SEALBENCH_TEST_QUICK = 'true';
// Node reads that file at each start, and these tests start it hundreds of times.
delete process.env.NODE_EXTRA_CA_CERTS;
process.exitCode = runTool('vitest/vitest.mjs', ['run', '--project', 'engine', ...process.argv.slice(2)]);

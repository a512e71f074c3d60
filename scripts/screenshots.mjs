// npm run screenshots: makes the manual's pictures, from the real window and test certificates.
import path from 'node:path';
import { runNpm } from './processes.mjs';

process.env.SEALBENCH_SCREENSHOTS = path.resolve('docs/images');
// Whatever is missing must fail, since a skipped test would leave the old pictures in place.
process.env.SEALBENCH_TEST_NO_SKIPS = 'true';
process.exitCode = runNpm(['test', '--', 'window/pictures']);

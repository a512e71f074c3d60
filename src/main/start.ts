// The packaged app's entry point: the window, or with --cli the command line. Running the command here lets the
// fuses stay set that keep Sealbench from being used as a general Node.
import { createRequire } from 'node:module';

createRequire(__filename)(process.argv[1] === '--cli' ? './command.cjs' : './main.cjs');

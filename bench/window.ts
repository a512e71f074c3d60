// Times the window from its start until the first screen's buttons are drawn, beside an empty Electron window.
import { execFileSync } from 'node:child_process';
import path from 'node:path';
import { prepareElectron, SWITCHES } from './support/display.ts';
import { median } from './support/measure.ts';
import { printMachine, printTimes } from './support/table.ts';
import { openWorkshop } from './support/workshop.ts';

const RUNS = 9;

const electron = await prepareElectron();
openWorkshop();

function secondsUntilReady(main = ''): number {
  const startedAt = Date.now();
  const output = execFileSync(
    electron,
    [...SWITCHES, path.join(import.meta.dirname, 'support/window-probe.cjs')],
    {
      env: { ...process.env, PROBED_MAIN: main },
      encoding: 'utf8',
      stdio: 'pipe',
      timeout: 60_000,
    },
  );
  return (Number(/ready at (\d+)/.exec(output)?.[1]) - startedAt) / 1000;
}

const rounds = Array.from({ length: RUNS }, () => [
  secondsUntilReady(path.resolve('dist/app/main.cjs')),
  secondsUntilReady(),
]);
const [ours, empty] = [0, 1].map((index) => median(rounds.map((round) => round[index])));
printMachine();
printTimes('Window ready, against an empty one', ours, empty, 1.5);
process.exit();

import { cpus } from 'node:os';

export function printMachine(): void {
  console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.versions.node}`);
}

export function printRow(work: string, figures: string): void {
  console.log(`${work.padEnd(42)} ${figures}`);
}

/** A row against its bar. One that misses fails the benchmark; one that misses only its goal does not. */
export function printBar(
  work: string,
  figures: string,
  value: number,
  most: number,
  unit: 'x' | 'MB',
  goal?: number,
): void {
  const shown = (number: number): string => `${number.toFixed(unit === 'x' ? 2 : 0)} ${unit}`;
  const isMet = value <= most;
  if (!isMet) process.exitCode = 1;
  const ofGoal = goal === undefined ? '' : `; goal ${shown(goal)}: ${value <= goal ? 'met' : 'missed'}`;
  printRow(
    work,
    `${figures.padEnd(26)} ${shown(value).padStart(7)}, at most ${shown(most)}: ${isMet ? 'met' : 'MISSED'}${ofGoal}`,
  );
}

export function printTimes(work: string, ours: number, theirs: number, most: number, goal?: number): void {
  printBar(work, `${ours.toFixed(3)} s against ${theirs.toFixed(3)} s`, ours / theirs, most, 'x', goal);
}

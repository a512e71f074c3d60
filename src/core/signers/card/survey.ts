import { type Problem, toProblem } from '../../base/errors.ts';
import { DriverClient } from './host/driver-client.ts';
import { installedModules } from './modules/installed-modules.ts';
import type { Launcher } from './host/launch.ts';
import { resolveModule } from './modules/module-file.ts';
import type { Reader } from './protocol.ts';

export interface DriverSurvey {
  module: string;
  description: string | null;
  problem: Problem | null;
  readers: Reader[];
}

export type Modules = string | readonly string[] | undefined;

/** The named drivers, or else each installed one. */
export async function driversToAsk(modules: Modules): Promise<string[]> {
  const named = [modules ?? []].flat();
  return named.length === 0 ? installedModules() : named.map(resolveModule);
}

/** Asks each driver what it sees. No PIN is involved. */
export async function surveyDrivers(modules: Modules, launch: Launcher): Promise<DriverSurvey[]> {
  const surveys: DriverSurvey[] = [];
  // One at a time: drivers that share a reader get in each other's way.
  for (const module of await driversToAsk(modules)) {
    const starting = DriverClient.start(module, launch);
    surveys.push(await surveyDriver(module, starting));
    await (await starting.catch(() => undefined))?.close();
  }
  return surveys;
}

export async function surveyDriver(module: string, starting: Promise<DriverClient>): Promise<DriverSurvey> {
  let description: string | null = null;
  try {
    const client = await starting;
    description = client.description;
    return { module, description, problem: null, readers: await client.call('readers', undefined) };
  } catch (error) {
    return { module, description, problem: toProblem(error), readers: [] };
  }
}

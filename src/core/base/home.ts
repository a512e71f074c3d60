import { homedir } from 'node:os';
import path from 'node:path';

export interface HomeOptions {
  /** The folder for what Sealbench stores. Default: `SEALBENCH_HOME`, else the user's data folder. */
  home?: string;
}

export function homeFolder({ home }: HomeOptions = {}): string {
  const named = home ?? variable('SEALBENCH_HOME');
  if (named !== undefined) return path.resolve(named);
  switch (process.platform) {
    case 'win32':
      // Local, not roaming: a practice key must not follow the user to other computers.
      return path.join(variable('LOCALAPPDATA') ?? path.join(homedir(), 'AppData', 'Local'), 'Sealbench');
    case 'darwin':
      return path.join(homedir(), 'Library', 'Application Support', 'Sealbench');
    default:
      return path.join(variable('XDG_DATA_HOME') ?? path.join(homedir(), '.local', 'share'), 'sealbench');
  }
}

function variable(name: string): string | undefined {
  const value = process.env[name];
  return value === '' ? undefined : value;
}

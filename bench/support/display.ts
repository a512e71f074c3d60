import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { findElectron } from '../../scripts/electron-runtime.mjs';

export const SWITCHES = process.getuid?.() === 0 ? ['--no-sandbox'] : [];

/** Gives Electron's path, and starts a display for it where there is none. */
export async function prepareElectron(): Promise<string> {
  const electron = findElectron();
  if (!electron)
    throw new Error('This benchmark needs Electron. ELECTRON_OVERRIDE_DIST_PATH names a runtime.');
  if (process.platform === 'linux' && !process.env.DISPLAY) {
    const display = spawn('Xvfb', ['-displayfd', '1', '-screen', '0', '1400x900x24', '-nolisten', 'tcp']);
    process.env.DISPLAY = `:${String(await once(display.stdout, 'data')).trim()}`;
    process.on('exit', () => display.kill());
  }
  return electron;
}

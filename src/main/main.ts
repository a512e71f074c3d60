import path from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { app, nativeTheme } from 'electron';
import { homeFolder } from '../core/base/home.ts';
import { loadConfiguration } from '../core/settings/index.ts';
import { type LaunchArguments, parseLaunchArguments } from './files/launch-arguments.ts';
import { allowSlowStarts } from './processes/utility-process.ts';
import { lockDownPages, lockDownSession, refuseClientCertificates } from './window/lockdown.ts';
import { registerPageScheme, servePage } from './window/page.ts';
import { openWorkstation, type Workstation } from './workstation.ts';

const SHUTDOWN_MILLISECONDS = 10_000;

const launch = parseLaunchArguments(process.argv, process.defaultApp);
// There is one instance for each home folder. A second hands its files to the first.
app.setPath('userData', path.join(homeFolder(), 'window'));
if (app.requestSingleInstanceLock(launch)) start();
else app.exit();

function start(): void {
  // The installer's shortcuts bear the same name, so that the taskbar groups the window with them.
  if (process.platform === 'win32') app.setAppUserModelId('org.sealbench.app');
  allowSlowStarts();
  registerPageScheme();
  lockDownPages();
  refuseClientCertificates();
  const opened = open();
  const handOver = (more: Pick<LaunchArguments, 'files' | 'sign'>): void =>
    void opened.then((workstation) => {
      workstation.receive(more);
    });
  app.on('second-instance', (_event, _argv, _folder, more) => {
    handOver(more as LaunchArguments);
  });
  app.on('open-file', (event, file) => {
    event.preventDefault();
    handOver({ files: [file], sign: false });
  });
  // Work in progress gets to remove its unfinished file and log out of the card.
  app.on('will-quit', (event) => {
    event.preventDefault();
    const shutDown = opened.then((workstation) => workstation.shutDown());
    void Promise.race([shutDown, setTimeout(SHUTDOWN_MILLISECONDS)]).finally(() => {
      app.exit();
    });
  });
}

async function open(): Promise<Workstation> {
  // Settings that cannot be read are reported by the first request that needs them.
  const [configuration] = await Promise.all([loadConfiguration().catch(() => undefined), app.whenReady()]);
  nativeTheme.themeSource = configuration?.settings.theme ?? 'system';
  servePage();
  lockDownSession();
  return openWorkstation(launch);
}

import { app, type BrowserWindow, Menu, type MenuItemConstructorOptions } from 'electron';
import { VERSION } from '../../core/base/version.ts';
import type { Command } from '../../contract/bridge.ts';

const COMMANDS: Record<Command, { label: string; accelerator?: string }> = {
  sign: { label: '&Sign Files…', accelerator: 'CmdOrCtrl+N' },
  check: { label: '&Check Signed Files…', accelerator: 'CmdOrCtrl+O' },
  folder: { label: 'Open a Fol&der…', accelerator: 'CmdOrCtrl+Shift+O' },
  'save-content': { label: 'Save C&ontent…', accelerator: 'CmdOrCtrl+S' },
  'save-package': { label: 'Save a Copy of the Signed &File…', accelerator: 'CmdOrCtrl+Shift+S' },
  'save-report': { label: 'Save &Report as PDF…', accelerator: 'CmdOrCtrl+P' },
  home: { label: 'C&lose and Return to Start', accelerator: 'CmdOrCtrl+W' },
  repository: { label: 'Open the Re&pository', accelerator: 'CmdOrCtrl+R' },
  settings: { label: 'Se&ttings…', accelerator: 'CmdOrCtrl+,' },
  diagnostics: { label: '&Diagnostics…', accelerator: 'F1' },
};

const SEPARATOR = { type: 'separator' } as const;

export function installMenus(window: BrowserWindow, run: (command: Command) => void): void {
  const item = (id: Command): MenuItemConstructorOptions => ({
    ...COMMANDS[id],
    id,
    enabled: false,
    click: () => {
      run(id);
    },
  });
  const isMac = process.platform === 'darwin';
  const files = [
    item('sign'),
    item('check'),
    item('folder'),
    item('repository'),
    SEPARATOR,
    item('save-content'),
    item('save-package'),
    item('save-report'),
    SEPARATOR,
    item('home'),
    item('settings'),
  ];
  app.setAboutPanelOptions({ applicationName: 'Sealbench', applicationVersion: VERSION });
  Menu.setApplicationMenu(
    Menu.buildFromTemplate([
      ...(isMac ? [{ role: 'appMenu' } as const] : []),
      { label: '&File', submenu: isMac ? files : [...files, SEPARATOR, { role: 'quit' }] },
      { role: 'editMenu', label: '&Edit' },
      {
        label: '&View',
        submenu: [
          { role: 'zoomIn' },
          // The plus sign needs Shift on most keyboards, and people leave it out.
          { role: 'zoomIn', accelerator: 'CmdOrCtrl+=', visible: false },
          { role: 'zoomOut' },
          { role: 'resetZoom' },
          SEPARATOR,
          { role: 'togglefullscreen' },
        ],
      },
      ...(isMac ? [{ role: 'windowMenu' } as const] : []),
      {
        role: 'help',
        label: '&Help',
        submenu: [item('diagnostics'), { role: 'about', label: '&About Sealbench' }],
      },
    ]),
  );

  window.webContents.on('context-menu', (_event, { isEditable, selectionText }) => {
    const roles = isEditable
      ? (['cut', 'copy', 'paste'] as const)
      : selectionText === ''
        ? []
        : (['copy'] as const);
    if (roles.length > 0) Menu.buildFromTemplate(roles.map((role) => ({ role }))).popup({ window });
  });
}

export function enableCommands(offered: readonly Command[]): void {
  for (const command of Object.keys(COMMANDS) as Command[]) {
    const item = Menu.getApplicationMenu()?.getMenuItemById(command);
    if (item) item.enabled = offered.includes(command);
  }
}

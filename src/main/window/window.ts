import path from 'node:path';
import { BrowserWindow, nativeTheme, screen } from 'electron';
import { PAGE_URL } from './page.ts';

export function createWindow(): BrowserWindow {
  const room = screen.getPrimaryDisplay().workAreaSize;
  return new BrowserWindow({
    title: 'Sealbench',
    icon: path.join(__dirname, 'icon.png'),
    width: Math.min(1280, room.width),
    height: Math.min(820, room.height),
    minWidth: 640,
    minHeight: 360,
    backgroundColor: nativeTheme.shouldUseDarkColors ? '#14181f' : '#f2f4f7',
    webPreferences: {
      preload: path.join(__dirname, 'preload.cjs'),
      sandbox: true,
      contextIsolation: true,
      nodeIntegration: false,
      spellcheck: false,
    },
  });
}

export function bringForward(window: BrowserWindow): void {
  if (window.isMinimized()) window.restore();
  window.focus();
}

export function showPage(window: BrowserWindow): void {
  // Loading fails only where the window is closed first.
  window.loadURL(PAGE_URL).catch(() => undefined);
}

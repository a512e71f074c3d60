import path from 'node:path';
import { type BrowserWindow, dialog, type FileFilter, type OpenDialogOptions } from 'electron';

const ALL_FILES = { name: 'All files', extensions: ['*'] };
const MANY: OpenDialogOptions['properties'] = ['openFile', 'multiSelections'];
const CERTIFICATES = ['cer', 'crt', 'pem', 'der', 'p7b', 'p7c', 'zip'];

const OPEN_DIALOGS = {
  sign: { title: 'Choose files to sign', properties: MANY },
  check: { title: 'Choose signed files', properties: MANY },
  openFolder: { title: 'Choose a folder of reports', properties: ['openDirectory'] },
  receive: { title: 'Choose files to receive', properties: MANY },
  receiveFolder: { title: 'Choose a folder to receive', properties: ['openDirectory'] },
  backup: { title: 'Choose where to put the backup', properties: ['openDirectory', 'createDirectory'] },
  key: {
    title: 'Choose a certificate file',
    filters: [{ name: 'Certificate files', extensions: ['p12', 'pfx'] }, ALL_FILES],
  },
  driver: {
    title: "Choose your card's PKCS#11 driver",
    filters: [{ name: 'Drivers', extensions: ['dll', 'so', 'dylib'] }, ALL_FILES],
  },
  bundle: {
    title: 'Choose a certificate bundle',
    filters: [{ name: 'Certificates and bundles', extensions: CERTIFICATES }, ALL_FILES],
  },
  lists: {
    title: 'Choose revocation lists or OCSP answers',
    filters: [
      {
        name: 'Revocation data',
        extensions: ['crl', 'ocsp', 'ors', 'resp', 'pem', 'der', 'p7b', 'p7c', 'zip'],
      },
      ALL_FILES,
    ],
    properties: MANY,
  },
  listFolder: { title: 'Choose a folder of revocation lists', properties: ['openDirectory'] },
  root: {
    title: 'Choose the root certificate to trust',
    filters: [{ name: 'Certificates', extensions: CERTIFICATES }, ALL_FILES],
  },
  folder: { title: 'Choose a folder for signed files', properties: ['openDirectory', 'createDirectory'] },
} satisfies Record<string, OpenDialogOptions>;

/** Newer Electrons would start every dialog in Downloads. */
let lastFolder: string | undefined;

/** Empty where the user cancels. */
export async function askToOpen(
  window: BrowserWindow,
  kind: keyof typeof OPEN_DIALOGS,
  filter?: FileFilter,
): Promise<string[]> {
  const { filePaths } = await dialog.showOpenDialog(window, {
    properties: ['openFile'],
    defaultPath: lastFolder,
    ...OPEN_DIALOGS[kind],
    ...(filter && { filters: [filter, ALL_FILES] }),
  });
  if (filePaths[0] !== undefined) lastFolder = path.dirname(filePaths[0]);
  return filePaths;
}

/** The dialog itself asks before it gives the name of a file that exists. */
export async function askWhereToSave(
  window: BrowserWindow,
  title: string,
  defaultPath: string,
): Promise<string | undefined> {
  // With a filter, Windows adds the extension to a name that is typed without one.
  const extension = path.extname(defaultPath).slice(1);
  const { canceled, filePath } = await dialog.showSaveDialog(window, {
    title,
    defaultPath,
    filters: extension === '' ? [] : [{ name: `.${extension} files`, extensions: [extension] }, ALL_FILES],
    properties: ['showOverwriteConfirmation', 'createDirectory'],
  });
  return canceled ? undefined : filePath;
}

/** In a dialog of the system's, which the page cannot answer for the user. */
export async function confirm(
  window: BrowserWindow,
  message: string,
  detail: string,
  action: string,
): Promise<boolean> {
  const { response } = await dialog.showMessageBox(window, {
    type: 'warning',
    title: 'Sealbench',
    message,
    detail,
    buttons: [action, 'Cancel'],
    defaultId: 1,
    cancelId: 1,
    noLink: true,
  });
  return response === 0;
}

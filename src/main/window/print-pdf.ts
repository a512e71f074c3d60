import { pathToFileURL } from 'node:url';
import { BrowserWindow, session } from 'electron';
import { OutputFile } from '../../core/files/output-file.ts';
import { newScratchFile, removeScratchFile } from '../../core/files/scratch.ts';

/** Prints a page of our own making in a hidden window, which runs no script and can load nothing else. */
export async function printToPdf(html: string): Promise<Buffer> {
  const file = await newScratchFile('.html');
  await OutputFile.write(file, html, { overwrite: false });
  const printing = session.fromPartition('printing', { cache: false });
  printing.setSpellCheckerEnabled(false);
  printing.webRequest.onBeforeRequest(({ resourceType }, answer) => {
    answer({ cancel: resourceType !== 'mainFrame' });
  });
  const printer = new BrowserWindow({
    show: false,
    webPreferences: { session: printing, sandbox: true, javascript: false, spellcheck: false },
  });
  try {
    await printer.loadURL(pathToFileURL(file).href);
    return await printer.webContents.printToPDF({
      pageSize: 'Letter',
      generateTaggedPDF: true,
      margins: { top: 0.7, bottom: 0.7, left: 0.7, right: 0.7 },
    });
  } finally {
    printer.destroy();
    await removeScratchFile(file);
  }
}

// Windows notes in a side stream that a file was downloaded, and Office then opens it in Protected View.
import { readFile, writeFile } from 'node:fs/promises';
import { fileOnDisk } from './look-up.ts';

const STREAM = ':Zone.Identifier';

/** Gives a file that was taken out of `origin` the same mark, if that has one. */
export async function copyMarkOfTheWeb(
  origin: string,
  file: string,
  platform: NodeJS.Platform = process.platform,
): Promise<void> {
  if (platform !== 'win32') return;
  const mark = await readFile((await fileOnDisk(origin)) + STREAM).catch(() => undefined);
  // FAT drives and some shares have no side streams. Explorer drops the mark there too.
  if (mark) await writeFile(file + STREAM, mark).catch(() => undefined);
}

/** The security zone that a file's mark names, without the addresses beside it. */
export async function readZone(file: string, platform = process.platform): Promise<number | null> {
  const mark =
    platform === 'win32' ? await readFile((await fileOnDisk(file)) + STREAM, 'latin1').catch(() => '') : '';
  // PowerShell writes the stream in UTF-16.
  const zone = /ZoneId\s*=\s*(\d{1,5})/i.exec(mark.replaceAll('\0', ''))?.[1];
  return zone === undefined ? null : Number(zone);
}

export async function writeZone(
  file: string,
  zone: number | null,
  platform = process.platform,
): Promise<void> {
  if (platform !== 'win32' || zone === null) return;
  await writeFile(file + STREAM, `[ZoneTransfer]\r\nZoneId=${zone}\r\n`).catch(() => undefined);
}

import { chmod } from 'node:fs/promises';
import path from 'node:path';
import { SealbenchError } from '../../core/base/errors.ts';
import { onDisk } from '../../core/files/file-error.ts';
import { ensureFolder } from '../../core/files/folders.ts';
import { readZone, writeZone } from '../../core/files/mark-of-the-web.ts';
import { OutputFile } from '../../core/files/output-file.ts';
import { openableName, startsAsProgram } from '../../documents/own-program.ts';
import { chunksOf, type Source } from '../../documents/common/source.ts';

/** Writes a read-only copy into a new folder, with the mark of the web of that zone, and gives its name. */
export async function copyToOpen(
  { name, source }: { name: string; source: Source },
  folder: string,
  zone: number | null,
  platform = process.platform,
): Promise<string> {
  const copyName = openableName(name);
  if (copyName === undefined || startsAsProgram(await source.read(0, 4)))
    throw new SealbenchError(
      'content-unavailable',
      'Sealbench opens only known kinds of document, and never a program.',
    );
  const copy = path.join(folder, copyName);
  await ensureFolder(folder, 0o700);
  await OutputFile.use(copy, async (output) => {
    await output.writeAll(chunksOf(source));
    await output.commit(copy, false);
  });
  await writeZone(copy, zone, platform);
  if (platform === 'win32' && (await readZone(copy, platform)) !== zone)
    throw new SealbenchError(
      'file-failed',
      "The copy cannot be marked as coming from elsewhere, so it was not opened. Keep Sealbench's folder on an NTFS drive.",
    );
  await onDisk('write', copy, () => chmod(copy, 0o400));
  return copyName;
}

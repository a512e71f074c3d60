import { closeSync, openSync, readSync, type Stats, statSync } from 'node:fs';
import { open, stat } from 'node:fs/promises';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';
import { onDisk } from './file-error.ts';
import { CHUNK_SIZE } from './release.ts';

/** What is used of the runtime's `FileHandle`. */
export interface Handle {
  readonly fd: number;
  read(into: Buffer, offset: number, length: number, position: number): Promise<{ bytesRead: number }>;
  close(): Promise<void>;
}

/** Waiting for the disk is left to the thread pool. */
export function openInBackground(path: string): Promise<Handle> {
  return onDisk('read', path, async () => {
    assertOrdinary(path, await stat(path));
    return open(path, 'r');
  });
}

/** A small file is opened and read on this thread. From the system's cache, that is far quicker than the pool. */
export function openAtOnce(path: string): Promise<Handle> {
  return onDisk('read', path, async () => {
    const stats = statSync(path);
    assertOrdinary(path, stats);
    return stats.size < CHUNK_SIZE ? blockingHandle(openSync(path, 'r')) : await open(path, 'r');
  });
}

function blockingHandle(fd: number): Handle {
  const handle = {
    fd,
    read: (into: Buffer, offset: number, length: number, position: number) =>
      Promise.resolve({ bytesRead: readSync(handle.fd, into, offset, length, position) }),
    close(): Promise<void> {
      if (handle.fd === fd) closeSync(fd);
      // The system gives the number to the next file that is opened.
      handle.fd = -1;
      return Promise.resolve();
    },
  };
  return handle;
}

/** Looked at before it is opened, because opening a pipe would block. */
function assertOrdinary(path: string, stats: Stats): void {
  if (stats.isFile()) return;
  const kind = stats.isDirectory() ? 'a folder' : 'not an ordinary file';
  throw new SealbenchError('file-failed', `${quote(path)} is ${kind}. Name a file instead.`);
}

import { messageOf, SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';

type Access = 'read' | 'write';

export function systemCode(error: unknown): string | undefined {
  return error instanceof Error ? (error as NodeJS.ErrnoException).code : undefined;
}

/** Runs a file-system call, and puts its failure in plain words. */
export async function onDisk<T>(access: Access, file: string, call: () => Promise<T>): Promise<T> {
  try {
    return await call();
  } catch (error) {
    throw error instanceof SealbenchError ? error : fileError(access, quote(file), error);
  }
}

/** Undefined where the file or its folder does not exist. */
export function unlessAbsent<T>(call: Promise<T>): Promise<T | undefined> {
  return call.catch((error: unknown) => {
    if (systemCode(error) === 'ENOENT' || systemCode(error) === 'ENOTDIR') return undefined;
    throw error;
  });
}

export function fileError(access: Access, file: string, cause: unknown): SealbenchError {
  const fail = (code: SealbenchError['code'], message: string): SealbenchError =>
    new SealbenchError(code, message, { cause });
  switch (systemCode(cause)) {
    case 'ENOENT':
    case 'ENOTDIR':
      // The runtime puts this mark for bytes of a name that are not UTF-8, and then cannot open it.
      if (access === 'read' && file.includes('\ufffd'))
        return fail(
          'file-missing',
          `${file} was not found, perhaps because its name is not in UTF-8. Rename it.`,
        );
      return access === 'read'
        ? fail('file-missing', `${file} was not found. Check the name and the folder.`)
        : fail('file-missing', `There is no folder to write ${file} in. Choose another folder.`);
    case 'EACCES':
    case 'EPERM':
    case 'EROFS':
      return access === 'read'
        ? fail('file-denied', `You are not allowed to read ${file}. Ask its owner for access.`)
        : fail('file-denied', `You are not allowed to write ${file}. Choose another folder.`);
    case 'EBUSY':
      return fail('file-in-use', `${file} is open in another program. Close it there and try again.`);
    case 'ENOSPC':
    case 'EDQUOT':
      return fail('disk-full', `The disk is too full for ${file}. Free some space or choose another drive.`);
    case 'EFBIG':
      return fail('disk-full', `${file} is larger than this drive allows. Choose another drive.`);
    case 'ENAMETOOLONG':
      return fail('file-failed', `The name ${file} is too long for this drive. Choose a shorter one.`);
    case 'EISDIR':
      return fail('file-failed', `${file} is a folder. Name a file instead.`);
    default:
      return fail(
        'file-failed',
        `Could not ${access} ${file} (${messageOf(cause)}). Check the drive and try again.`,
      );
  }
}

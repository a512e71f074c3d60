import { Repository } from '../../../core/repository/index.ts';
import { isRepository } from '../../../core/repository/store.ts';
import { quote } from '../../../core/base/text.ts';
import { interruption } from '../../interruption.ts';
import { showProgress } from '../../progress.ts';
import { printAside } from '../../terminal.ts';

export interface Flags {
  repo?: string;
  json?: true;
  force?: true;
}

export const TASK = { signal: interruption, onProgress: showProgress };

/** Only `add` makes a repository. */
export async function withRepository<T>(
  folder: string | undefined,
  use: (repository: Repository) => Promise<T>,
  create = false,
): Promise<T> {
  const repository = await Repository.open({ folder, create });
  try {
    if (!(await isRepository(repository.folder)))
      printAside(`Nothing has been received into ${quote(repository.folder)} yet.`);
    return await use(repository);
  } finally {
    repository.close();
  }
}

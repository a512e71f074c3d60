// An author's originals and their signed copies.
import { InputFile } from '../../core/files/input-file.ts';
import { exists } from '../../core/files/look-up.ts';
import { stampOf } from '../../core/files/shown-file.ts';
import type { Format } from '../../core/formats/format.ts';
import { formatOf, FORMATS } from '../../core/formats/index.ts';
import { loadConfiguration } from '../../core/settings/index.ts';
import { destinationOf } from '../../core/sign/plan.ts';
import { usePath } from '../../core/verify/open-path.ts';
import { compareOriginal } from '../../core/verify/original.ts';
import type { Comparison } from '../../contract/bridge.ts';
import type { FoundPair, PairingCalls } from '../../contract/worker-process.ts';
import type { WorkerContext } from './context.ts';

export function pairingCalls(context: WorkerContext): PairingCalls {
  /** The page asks again whenever the user comes back to it, and most files have not changed by then. */
  const compared = new Map<string, { state: string; comparison: Comparison }>();

  return {
    async findPairs({ files, searchesOutputFolder }) {
      const folder = searchesOutputFolder ? (await loadConfiguration()).settings.outputFolder : null;
      return findPairs(files, folder ?? undefined);
    },

    async compareOriginal({ original, report }) {
      const { signal } = await context.start('compare');
      const stamp = await InputFile.use(original, stampOf).catch(() => undefined);
      if (stamp === undefined) return 'unknown';
      const [key, state] = [`${original}\0${report.file}`, `${stamp} ${report.content?.sha256 ?? ''}`];
      const known = compared.get(key);
      if (known?.state === state) return known.comparison;
      const comparison = await compareOriginal(original, report, { signal });
      if (comparison) compared.set(key, { state, comparison });
      return comparison ?? 'unknown';
    },
  };
}

/** By the names that signing would give, in each format. */
export async function findPairs(files: readonly string[], outputFolder?: string): Promise<FoundPair[]> {
  const opened = new Map(files.map((file) => [nameKey(file), file]));
  const pairs: FoundPair[] = [];
  for (const original of files) {
    const found = new Map<string, Format>();
    for (const format of Object.values(FORMATS)) {
      const copies = [opened.get(nameKey(destinationOf(original, format)))];
      if (outputFolder !== undefined) {
        const elsewhere = destinationOf(original, format, { folder: outputFolder });
        if (await exists(elsewhere).catch(() => false))
          copies.push(opened.get(nameKey(elsewhere)) ?? elsewhere);
      }
      for (const signed of copies) {
        // Formats that keep a file's kind all name the copy alike, so its bytes decide between them.
        if (signed !== undefined && (!format.keepsKind || (await formatNameOf(signed)) === format.name))
          found.set(signed, format);
      }
    }
    // One that is inside a ZIP file could not be signed again.
    if (found.size === 0 || !(await exists(original).catch(() => true))) continue;
    const ownFormat = await formatNameOf(original);
    for (const [signed, { name, alwaysWraps, isSignedCopyOf }] of found) {
      // Signed again in its own format, a file is not the content of its copy, and cannot be compared with that.
      if (name !== ownFormat || alwaysWraps || isSignedCopyOf)
        pairs.push({ original, isOriginalSigned: ownFormat !== undefined, signed, format: name });
    }
  }
  return pairs;
}

function formatNameOf(file: string): Promise<string | undefined> {
  return usePath(file, async (input) => (await formatOf(input))?.name).catch(() => undefined);
}

/** As the system tells names apart. */
function nameKey(file: string): string {
  return process.platform === 'linux' ? file : file.normalize().toLowerCase();
}

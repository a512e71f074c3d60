import { inDigits, LIMITS } from '../common/limits.ts';
import type { Candidate, Reading } from '../common/reading.ts';

/** Any ZIP archive, as a list of its files. */
export function readZip({ archive }: Candidate): Reading | undefined {
  if (!archive) return undefined;
  const { members } = archive;
  const isDataset = members.filter(({ name }) => /\.json$/i.test(name)).length > members.length / 2;
  return {
    family: 'zip',
    archive,
    outline: {
      type: isDataset ? 'ZIP dataset' : 'ZIP archive',
      detail: members.length === 1 ? '1 file' : `${inDigits(members.length)} files`,
      views: [{ kind: 'archive', members }],
      concerns: archive.hasRepeatedNames ? ['repeated-names'] : [],
      ...(!archive.isListedWhole && {
        partial: `Only the first ${inDigits(LIMITS.members)} entries are listed.`,
      }),
    },
  };
}

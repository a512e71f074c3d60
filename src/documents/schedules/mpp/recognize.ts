import { compoundDirectory } from '../../kinds/binary.ts';
import type { Candidate } from '../../common/reading.ts';

/** 74B78F3A-C8C8-11D1-BE11-00C04FB6FAF1, as the root entry of a compound file holds it. */
const PROJECT_CLASS = '3a8fb774c8c8d111be1100c04fb6faf1';

/** The class decides where there is one, since a Word document can have a project embedded in it. */
export async function isMpp(candidate: Candidate): Promise<boolean> {
  const directory = await compoundDirectory(candidate);
  if (!directory) return false;
  const rootClass = directory.subarray(80, 96);
  return rootClass.some(Boolean)
    ? rootClass.toString('hex') === PROJECT_CLASS
    : /Props(?:9|1\d)\0/.test(directory.toString('utf16le'));
}

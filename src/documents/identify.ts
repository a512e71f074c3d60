// The bytes decide what a file is, never its name.
import { Archive } from './archive.ts';
import { readBinary } from './binary.ts';
import { readImage } from './image.ts';
import { inDigits, LIMITS } from './limits.ts';
import { readOffice } from './office/index.ts';
import { isPdf, readPdf } from './pdf.ts';
import { type Reading, refused } from './reading.ts';
import { Refusal } from './refusal.ts';
import type { Source } from './source.ts';
import { readText } from './text/index.ts';

const HEAD_SIZE = 1024;
const ZIP_SIGNATURES = ['PK\x03\x04', 'PK\x05\x06', 'PK\x07\x08'];
const TOO_LARGE = 'It is too large to unpack here.';

/** `isWhole` is false for the start of a member that is too large to unpack. */
export async function identify(source: Source, isWhole = true): Promise<Reading> {
  const head = (await source.read(0, HEAD_SIZE)).toString('latin1');
  if (ZIP_SIGNATURES.includes(head.slice(0, 4)))
    return isWhole ? readZip(source) : refused('damaged-zip', 'ZIP archive', TOO_LARGE);
  if (await isPdf(source, head)) return isWhole ? readPdf(source) : refused('pdf', 'PDF document', TOO_LARGE);
  return (await readImage(source, head)) ?? (await readText(source)) ?? readBinary(source, head);
}

async function readZip(source: Source): Promise<Reading> {
  let archive: Archive;
  try {
    archive = await Archive.open(source);
  } catch (error) {
    if (error instanceof Refusal) return refused('damaged-zip', 'ZIP archive or Office file', error.message);
    throw error;
  }
  return (await readOffice(archive, source.size)) ?? listArchive(archive);
}

function listArchive(archive: Archive): Reading {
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

// Names what cannot be shown, so that the user knows which program to open it in.
import type { Family } from '../common/extensions.ts';
import { type Candidate, type Reading, refused } from '../common/reading.ts';
import { OWN_PROGRAM } from '../common/refusal.ts';

const COMPOUND_SIGNATURE = '\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1';
const COMPOUND_HEADER_SIZE = 512;
const DIRECTORY_READ = 16 << 10;

/** A compound file is told by the streams in its directory. */
const COMPOUND_KINDS: [stream: RegExp, Family, type: string, advice: string][] = [
  [
    /EncryptedPackage/,
    'encrypted-office',
    'Encrypted Office file',
    'It is protected by a password or by rights management. Whoever receives it will need access too.',
  ],
  [/Props(?:9|1\d)\0/, 'compound', 'Microsoft Project file', 'To see the schedule, open it in Project.'],
  [/WordDocument\0/, 'compound', 'Word 97–2003 document', 'Open it in Word, or save it as .docx or PDF.'],
  [/(?:Workbook|Book)\0/, 'compound', 'Excel 97–2003 workbook', 'Open it in Excel, or save it as .xlsx.'],
];

const SIGNATURES: [start: string, Family, type: string][] = [
  ['MZ', 'program', 'Windows program'],
  ['\x7fELF', 'program', 'Linux program'],
  ['II*\0', 'tiff', 'TIFF image'],
  ['MM\0*', 'tiff', 'TIFF image'],
  ['\x1f\x8b', 'unknown', 'Gzip archive'],
  ['7z\xbc\xaf', 'unknown', '7-Zip archive'],
  ['Rar!', 'unknown', 'RAR archive'],
];

export async function readBinary(candidate: Candidate): Promise<Reading | undefined> {
  const directory = await compoundDirectory(candidate);
  if (directory) return readCompound(directory.toString('utf16le'));
  const known = SIGNATURES.find(([start]) => candidate.head.startsWith(start));
  if (!known) return undefined;
  const [, family, type] = known;
  return refused(family, type, family === 'program' ? 'It is a program, not a document.' : OWN_PROGRAM);
}

function readCompound(names: string): Reading {
  const [, family = 'compound', type = 'Older Microsoft Office file', advice = OWN_PROGRAM] =
    COMPOUND_KINDS.find(([stream]) => stream.test(names)) ?? [];
  const reading = refused(family, type, advice);
  if (/_VBA_PROJECT|Macros\0/.test(names)) reading.outline.concerns.push('macros');
  return reading;
}

/** The start of a compound file's directory. Undefined for any other file. */
export async function compoundDirectory({ source, head }: Candidate): Promise<Buffer | undefined> {
  if (!head.startsWith(COMPOUND_SIGNATURE)) return undefined;
  const header = await source.read(0, COMPOUND_HEADER_SIZE);
  if (header.length < COMPOUND_HEADER_SIZE) return Buffer.alloc(0);
  const sectorSize = header.readUInt16LE(30) === 12 ? 4096 : 512;
  const start = (header.readUInt32LE(48) + 1) * sectorSize;
  return source.read(start, DIRECTORY_READ);
}

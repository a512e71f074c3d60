import { readFile } from 'node:fs/promises';
import { SealbenchError } from '../base/errors.ts';
import { onDisk, unlessAbsent } from '../files/file-error.ts';
import { quote } from '../base/text.ts';
import { checkedSettings, DEFAULT_SETTINGS, type Settings } from './values.ts';

export const SETTINGS_VERSION = 1;

const NAMES = ['version', ...Object.keys(DEFAULT_SETTINGS)];
/** The settings whose values are neither paths nor addresses. */
const CASELESS = ['require', 'pdfFormat', 'theme', 'certificate'];

const JSON_STRING = /"(?:[^"\\\n]|\\.)*"/g;
/** The usual slips, as they show once the strings are emptied. The parser's own message could quote a password. */
const SLIPS: [RegExp, string][] = [
  [/^\s*$/, 'is empty'],
  [/[“”‘’']/, 'has other quotes than the straight double ones that JSON needs'],
  [/\/[/*]|#/, 'has a comment, which JSON does not allow'],
  [/,\s*[}\]]/, 'has a comma after a last item, which JSON does not allow'],
];

/**
 * Reads the user's settings or a policy; undefined where there is no such file. People write these by
 * hand, so a fault is named, and never passed over. `remedy` is the sentence that ends each message.
 */
export async function readSettingsFile(file: string, remedy: string): Promise<Partial<Settings> | undefined> {
  const bytes = await onDisk('read', file, () => unlessAbsent(readFile(file)));
  if (!bytes) return undefined;
  const invalid = (fault: string, next = remedy): SealbenchError =>
    new SealbenchError('settings-invalid', `${quote(file)} ${fault}. ${next}`);

  const text = decode(bytes);
  const parsed = parseObject(text);
  if (!parsed) throw invalid(syntaxFault(text));
  const repeated = writtenNames(text)
    .map(ownName)
    .find((name, index, names) => names.indexOf(name) < index);
  if (repeated !== undefined) throw invalid(`sets ${quote(repeated)} twice`);
  const { version, ...fields } = Object.fromEntries(Object.entries(parsed).map(inOwnCase));
  if (Number(version) > SETTINGS_VERSION)
    throw invalid('was written for a newer Sealbench', 'Update Sealbench.');
  if (version !== SETTINGS_VERSION)
    throw invalid(`lacks "version": ${SETTINGS_VERSION}, with no quotes round the number`);
  return checkedSettings(fields, (name, fault) => `In ${quote(file)}, ${quote(name)} ${fault}. ${remedy}`);
}

/** Notepad and PowerShell save as UTF-8 with a mark, as UTF-16, or in the ANSI code page. */
function decode(bytes: Buffer): string {
  if (bytes[0] === 0xff || bytes[1] === 0) return new TextDecoder('utf-16le').decode(bytes);
  if (bytes[0] === 0xfe || bytes[0] === 0) return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    // Streaming avoids Node's shortcut that reads Windows-1252 as Latin-1.
    return new TextDecoder('windows-1252').decode(bytes, { stream: true });
  }
}

function syntaxFault(text: string): string {
  const bare = text.replace(JSON_STRING, '""');
  const [, fault] = SLIPS.find(([pattern]) => pattern.test(bare)) ?? [];
  return fault ?? 'is not a JSON object (in a path, each backslash must be doubled)';
}

/** From the text, since of two fields with one name the parser silently keeps the last. */
function writtenNames(text: string): string[] {
  return [...text.matchAll(JSON_STRING)]
    .filter(({ 0: quoted, index }) => /^\s*:/.test(text.slice(index + quoted.length)))
    .map(([quoted]) => JSON.parse(quoted) as string);
}

function ownName(written: string): string {
  return NAMES.find((known) => known.toLowerCase() === written.toLowerCase()) ?? written;
}

/** Windows' own settings ignore letter case, and so does `--require`. */
function inOwnCase([written, value]: [string, unknown]): [string, unknown] {
  const name = ownName(written);
  const lower = (item: unknown): unknown => (typeof item === 'string' ? item.toLowerCase() : item);
  if (!CASELESS.includes(name)) return [name, value];
  return [name, Array.isArray(value) ? value.map(lower) : lower(value)];
}

function parseObject(text: string): Record<string, unknown> | undefined {
  try {
    const value: unknown = JSON.parse(text);
    return value instanceof Object && !Array.isArray(value) ? (value as Record<string, unknown>) : undefined;
  } catch {
    return undefined;
  }
}

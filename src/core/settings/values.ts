// What can be set. The user's settings and the administrator's policy have the same fields.
import path from 'node:path';
import { SealbenchError } from '../base/errors.ts';
import { quote } from '../base/text.ts';

/** Stands for Windows' certificate store wherever a module is named. */
export const WINDOWS_STORE = 'windows-store';

export interface Settings {
  /** The PKCS#11 drivers to use. With none, those that are installed are found. */
  modules: string[];
  /** Files whose certificates are trusted as roots. */
  roots: string[];
  /** Files of certificates that may complete a chain. */
  bundles: string[];
  /** A certificate must have one of these approvals. */
  require: ('eca' | 'dod')[];
  revocation: boolean;
  offline: boolean;
  /** What the provider of cryptography cannot do, such as DSA or RC2, may be done by other code. */
  cryptographyFallback: boolean;
  /** Null for the system's own. */
  proxy: string | null;
  timestampAuthority: string | null;
  /** Null for beside each file. */
  outputFolder: string | null;
  /** How the window signs a PDF: in a package, or in the PDF itself. */
  pdfFormat: 'dcarcsf' | 'pdf';
  theme: 'system' | 'light' | 'dark';
  /** Whether the window's start page lists what was last opened. */
  recentFiles: boolean;
  /** The SHA-256 of the card certificate that last signed in the window. */
  certificate: string | null;
}

export type SettingName = keyof Settings;

export const DEFAULT_SETTINGS: Settings = {
  modules: [],
  roots: [],
  bundles: [],
  require: [],
  revocation: true,
  offline: false,
  cryptographyFallback: true,
  proxy: null,
  timestampAuthority: null,
  outputFolder: null,
  pdfFormat: 'dcarcsf',
  theme: 'system',
  recentFiles: true,
  certificate: null,
};

interface Rule {
  allows(value: unknown): boolean;
  expects: string;
}

const FULL_PATH: Rule = {
  allows: (value) => typeof value === 'string' && path.isAbsolute(value),
  expects: 'a full path',
};
const FULL_PATHS = listOf(FULL_PATH, 'a list of full paths');
const DRIVER: Rule = { ...FULL_PATH, allows: (value) => value === WINDOWS_STORE || FULL_PATH.allows(value) };
const SWITCH: Rule = { allows: (value) => typeof value === 'boolean', expects: 'true or false' };
// An address shows in the diagnostics, so it may hold no password.
const ADDRESS: Rule = {
  allows: (value) =>
    typeof value === 'string' && /^https?:\/\/[^\s/@]+(\/\S*)?$/i.test(value) && isUrl(value),
  expects: 'an address that starts with http:// or https:// and holds no password',
};

const RULES: Record<SettingName, Rule> = {
  modules: listOf(DRIVER, `a list of full paths, or ${quote(WINDOWS_STORE)}`),
  roots: FULL_PATHS,
  bundles: FULL_PATHS,
  require: listOf(oneOf('eca', 'dod'), 'a list of "eca" and "dod"'),
  revocation: SWITCH,
  offline: SWITCH,
  cryptographyFallback: SWITCH,
  proxy: optional(ADDRESS),
  timestampAuthority: optional(ADDRESS),
  outputFolder: optional(FULL_PATH),
  pdfFormat: oneOf('dcarcsf', 'pdf'),
  theme: oneOf('system', 'light', 'dark'),
  recentFiles: SWITCH,
  certificate: optional({
    allows: (value) => typeof value === 'string' && /^[0-9a-f]{64}$/.test(value),
    expects: 'a SHA-256 fingerprint in lower case',
  }),
};

/** Throws at the first field that is unknown or wrong. `explain` makes the message of what is wrong with it. */
export function checkedSettings(
  fields: Record<string, unknown>,
  explain: (name: string, fault: string) => string,
): Partial<Settings> {
  for (const [name, value] of Object.entries(fields)) {
    const rule = Object.hasOwn(RULES, name) ? RULES[name as SettingName] : undefined;
    if (rule?.allows(value)) continue;
    throw new SealbenchError(
      'settings-invalid',
      explain(name, rule ? `must be ${rule.expects}` : 'is no setting'),
    );
  }
  return fields;
}

function listOf(item: Rule, expects: string): Rule {
  return { allows: (value) => Array.isArray(value) && value.every((each) => item.allows(each)), expects };
}

function oneOf(...choices: string[]): Rule {
  return {
    allows: (value) => choices.includes(value as string),
    expects: `one of ${choices.map(quote).join(', ')}`,
  };
}

function optional(rule: Rule): Rule {
  return { ...rule, allows: (value) => value === null || rule.allows(value) };
}

/** Electron 25 has no `URL.canParse`. */
export function isUrl(text: string): boolean {
  try {
    return new URL(text).hostname !== '';
  } catch {
    return false;
  }
}

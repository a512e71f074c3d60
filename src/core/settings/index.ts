import path from 'node:path';
import { takingTurns } from '../base/turns.ts';
import { writeStored } from '../files/stored-json.ts';
import { homeFolder, type HomeOptions } from '../base/home.ts';
import { assertNotFixed, type Policy, readPolicy } from './policy.ts';
import { readSettingsFile, SETTINGS_VERSION } from './settings-file.ts';
import { checkedSettings, DEFAULT_SETTINGS, type SettingName, type Settings } from './values.ts';

export interface Configuration {
  /** The policy's values, over the user's, over the defaults. */
  settings: Settings;
  policy: Policy;
}

export async function loadConfiguration(options?: HomeOptions): Promise<Configuration> {
  const [own, policy] = await Promise.all([readOwnSettings(options), readPolicy()]);
  return { settings: { ...DEFAULT_SETTINGS, ...own, ...policy.values }, policy };
}

const inTurn = takingTurns(1);

/** One at a time, since each reads the file and writes it back. */
export function changeSettings(changes: Partial<Settings>): Promise<void> {
  return inTurn(() => store(changes));
}

/** Stores only what the user has set, so that a later default still reaches the rest. */
async function store(changes: Partial<Settings>): Promise<void> {
  checkedSettings(changes, (_name, fault) => `That ${fault}. Correct it, or leave it empty.`);
  const policy = await readPolicy();
  for (const name of Object.keys(changes))
    assertNotFixed(policy, name as SettingName, 'it cannot be changed');
  const fields = { ...(await readOwnSettings()), ...changes };
  await writeStored({ file: settingsFile(), version: SETTINGS_VERSION }, fields, true);
}

/** The part of `TrustOptions` that the settings decide. */
interface TrustSettings extends Pick<Settings, 'require' | 'revocation' | 'offline'> {
  anchors: string[];
  certificates: string[];
  addedRoots: boolean;
}

export function trustOptionsOf({ settings, policy }: Configuration): TrustSettings {
  const { roots: anchors, bundles: certificates, require, revocation, offline } = settings;
  return { anchors, certificates, require, revocation, offline, addedRoots: !('roots' in policy.values) };
}

function settingsFile(options?: HomeOptions): string {
  return path.join(homeFolder(options), 'settings.json');
}

function readOwnSettings(options?: HomeOptions): Promise<Partial<Settings> | undefined> {
  return readSettingsFile(settingsFile(options), 'Correct the file, or delete it to return to the defaults.');
}

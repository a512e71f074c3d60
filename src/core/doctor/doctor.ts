import { existsSync } from 'node:fs';
import { createRequire } from 'node:module';
import { release } from 'node:os';
import { type Problem, toProblem } from '../base/errors.ts';
import { fingerprintOf } from '../crypto/hashes.ts';
import { isRuntimeInFipsMode, provider, type ProviderName, windowsFipsPolicy } from '../crypto/provider.ts';
import { homeFolder, type HomeOptions } from '../base/home.ts';
import { practiceFile } from '../trust/store/practice-identity.ts';
import { loadConfiguration, trustOptionsOf } from '../settings/index.ts';
import { DEFAULT_SETTINGS, type SettingName } from '../settings/values.ts';
import { isIncidental } from '../signers/choose.ts';
import type { ModuleOptions } from '../signers/card/index.ts';
import { type Launcher, launchWithNode } from '../signers/card/host/launch.ts';
import { pinLocked } from '../signers/card/pin-rules.ts';
import type { Card } from '../signers/card/protocol.ts';
import { cardKeys } from '../signers/card/card-keys.ts';
import { surveyDrivers } from '../signers/card/survey.ts';
import { whyNoKey } from '../signers/card/why-no-key.ts';
import { listTrust } from '../trust/store/manage.ts';
import { PINNED_ROOTS } from '../trust/store/pinned-roots.ts';
import { windowsCertificates } from '../trust/store/windows-certificates.ts';
import { VERSION } from '../base/version.ts';

export interface DriverDiagnosis {
  module: string;
  description: string | null;
  problem: Problem | null;
  readers: { name: string; card: Card | null; unreadable: boolean; certificateCount: number }[];
}

/**
 * What a help desk needs to know. It holds no secret.
 *
 * @example
 * const { version, drivers }: Diagnosis = await doctor();
 */
export interface Diagnosis {
  version: string;
  runtime: string;
  /** What makes digests, checks signatures and gives random numbers. */
  cryptography: ProviderName;
  /** On Windows, why that is not CNG. */
  whyNotCng: string | null;
  /** Whether Windows' FIPS policy is on. Null on another system, or where it cannot be read. */
  windowsFipsPolicy: boolean | null;
  /** Whether the runtime's cryptography is in FIPS mode. That is a setting, and no certification. */
  fipsMode: boolean;
  system: string;
  home: string;
  /** The administrator's policy files that are in force. */
  policyFiles: string[];
  /** The settings that differ from the defaults or are fixed, in words; or why they cannot be read. */
  settings: string;
  hasPracticeIdentity: boolean;
  /** The trusted roots that are at hand, by name. Pinned ones may come from Windows' stores. */
  roots: { pinned: string[]; added: string[] };
  /** Whether the native addon that talks to drivers loads. */
  hasAddon: boolean;
  drivers: DriverDiagnosis[];
  /** Why there is no card with a signing certificate, or null where there is one. */
  cardProblem: Problem | null;
}

/**
 * Looks at the drivers, readers, cards, roots and settings. It asks for no PIN.
 *
 * @example
 * const { cardProblem } = await doctor();
 */
export function doctor(options: ModuleOptions & HomeOptions = {}): Promise<Diagnosis> {
  return diagnose(options, launchWithNode, import.meta.url);
}

/** `script` is the running script's file, from which the addon is looked for. */
export async function diagnose(
  options: ModuleOptions & HomeOptions,
  launch: Launcher,
  script: string,
): Promise<Diagnosis> {
  const home = homeFolder(options);
  const surveys = await surveyDrivers(options.module, launch);
  const keys = cardKeys(surveys).filter((key) => !isIncidental(key));
  const locked = keys.every(({ card }) => card.pin.tries === 'locked') ? keys[0]?.card : undefined;
  const obstacle = keys.length === 0 ? whyNoKey(surveys) : locked && pinLocked(locked);
  const { certificates: stored, missingRoots } = await listTrust(options);
  const { addedRoots = true, ...settings } = await describeSettings(options);
  const added = stored.filter(({ role }) => addedRoots && role === 'added-root');
  const inWindows = (await windowsCertificates()).map(fingerprintOf);
  const pinned = PINNED_ROOTS.filter((pin) => !missingRoots.includes(pin) || inWindows.includes(pin.sha256));
  return {
    version: VERSION,
    runtime: describeRuntime(),
    cryptography: provider().name,
    whyNotCng: provider().whyNotCng ?? null,
    windowsFipsPolicy: windowsFipsPolicy(),
    fipsMode: isRuntimeInFipsMode(),
    system: `${process.platform} ${release()} ${process.arch}`,
    home,
    ...settings,
    hasPracticeIdentity: existsSync(practiceFile(home).file),
    roots: { pinned: pinned.map(({ name }) => name), added: added.map(({ name }) => name) },
    hasAddon: addonLoads(script),
    drivers: surveys.map((survey) => ({
      ...survey,
      readers: survey.readers.map(({ name, card, unreadable, certificates }) => ({
        name,
        card,
        unreadable,
        certificateCount: certificates.length,
      })),
    })),
    cardProblem: obstacle ? toProblem(obstacle) : null,
  };
}

function describeRuntime(): string {
  const { node, openssl, electron } = process.versions;
  return 'electron' in process.versions
    ? `Electron ${electron}, Node ${node}, BoringSSL`
    : `Node ${node}, OpenSSL ${openssl}`;
}

async function describeSettings(
  options: HomeOptions,
): Promise<Pick<Diagnosis, 'policyFiles' | 'settings'> & { addedRoots?: boolean }> {
  try {
    const configuration = await loadConfiguration(options);
    const { settings, policy } = configuration;
    const notable = Object.entries(settings).flatMap(([name, value]) => {
      const [text, isFixed] = [JSON.stringify(value), name in policy.values];
      const isDefault = text === JSON.stringify(DEFAULT_SETTINGS[name as SettingName]);
      return isDefault && !isFixed ? [] : `${name} ${text}${isFixed ? ' (fixed)' : ''}`;
    });
    const { addedRoots } = trustOptionsOf(configuration);
    return { policyFiles: policy.files, settings: notable.join(', ') || 'the defaults', addedRoots };
  } catch (error) {
    return { policyFiles: [], settings: toProblem(error).message };
  }
}

function addonLoads(script: string): boolean {
  try {
    createRequire(script)('graphene-pk11');
    return true;
  } catch {
    return false;
  }
}

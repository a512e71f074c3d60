// Fills in a command's flags from the settings, and refuses those that go against the policy.
import path from 'node:path';
import type { Command } from 'commander';
import { setCryptographyFallback } from '../../core/crypto/provider.ts';
import { type Configuration, loadConfiguration, trustOptionsOf } from '../../core/settings/index.ts';
import { assertNotFixed } from '../../core/settings/policy.ts';
import type { SettingName } from '../../core/settings/values.ts';
import { WINDOWS_STORE } from '../../core/signers/card/protocol.ts';
import type { TrustFlags } from './trust.ts';

interface SettableFlags extends Partial<TrustFlags> {
  module?: string | string[];
  store?: true;
  timestamp?: string;
  out?: string;
}

export async function applySettings(command: Command): Promise<void> {
  // The diagnostics must run, and say so, where the settings are what is broken.
  const configuration = await loadConfiguration().catch((error: unknown) => {
    if (command.name() !== 'doctor') throw error;
  });
  if (!configuration) return;
  if (command.name() !== 'doctor') setCryptographyFallback(configuration.settings.cryptographyFallback);
  refuseWhatIsFixed(command, configuration);
  fillFlags(command, configuration);
  if (configuration.settings.proxy !== null) useProxy(configuration.settings.proxy);
}

function refuseWhatIsFixed(command: Command, { settings, policy }: Configuration): void {
  const flags = command.opts<SettableFlags>();
  const isCommand = (name: string): boolean => command.parent?.name() === 'trust' && command.name() === name;
  const isAmong = (given: string, allowed: (string | null)[]): boolean =>
    allowed.some((place) => place !== null && path.relative(place, given) === '');
  const departures: [SettingName, string, unknown][] = [
    ['modules', '--module', typeof flags.module === 'string' && !isAmong(flags.module, settings.modules)],
    [
      'modules',
      '--store',
      flags.store && settings.modules.length > 0 && !settings.modules.includes(WINDOWS_STORE),
    ],
    ['roots', '--trust', flags.trust],
    ['roots', '"trust add-root"', isCommand('add-root')],
    ['bundles', '--certs', flags.certs],
    ['require', '--require', flags.require?.some((program) => !settings.require.includes(program))],
    ['revocation', '--no-revocation', flags.revocation === false && settings.revocation],
    ['offline', '--offline', flags.offline && !settings.offline],
    [
      'timestampAuthority',
      '--timestamp',
      flags.timestamp !== undefined && flags.timestamp !== settings.timestampAuthority,
    ],
    [
      'outputFolder',
      '--out',
      command.name() === 'sign' && flags.out !== undefined && !isAmong(flags.out, [settings.outputFolder]),
    ],
  ];
  for (const [setting, what, departs] of departures) {
    if (departs) assertNotFixed(policy, setting, `${what} cannot be used`);
  }
}

/** A command that has no such flag never looks at its value. */
function fillFlags(command: Command, configuration: Configuration): void {
  const { settings } = configuration;
  const flags = command.opts<SettableFlags>();
  flags.trust = [...settings.roots, ...(flags.trust ?? [])];
  flags.certs = [...settings.bundles, ...(flags.certs ?? [])];
  flags.addedRoots = trustOptionsOf(configuration).addedRoots;
  flags.require ??= settings.require;
  flags.revocation &&= settings.revocation;
  if (settings.offline) flags.offline = true;
  if (settings.modules.length > 0 && !flags.store) flags.module ??= settings.modules;
  if (!flags.offline) flags.timestamp ??= settings.timestampAuthority ?? undefined;
  if (command.name() === 'sign' && settings.outputFolder !== null)
    flags.out ??= settings.outputFolder + path.sep;
}

/** Downloads take their proxy from the environment. */
function useProxy(proxy: string): void {
  for (const name of Object.keys(process.env)) {
    if (/_proxy$/i.test(name)) Reflect.deleteProperty(process.env, name);
  }
  process.env.ALL_PROXY = proxy;
}

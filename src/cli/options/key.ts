import { type Command, Option } from 'commander';
import { SealbenchError } from '../../core/base/errors.ts';
import { WINDOWS_STORE } from '../../core/signers/card/protocol.ts';
import type { Signer } from '../../core/signers/signer.ts';
import { askPin, offerLogin } from '../ask-pin.ts';
import { promptHidden } from '../prompt.ts';

export interface ModuleFlags {
  /** Several come from the settings. */
  module?: string | string[];
  store?: true;
}

export interface KeyFlags extends ModuleFlags {
  p12?: string;
  practice?: true;
  cert?: string;
  pinEnv?: string;
  allowLastTry?: true;
}

export function moduleOption(): Option {
  return new Option('--module <library>', 'the PKCS#11 driver to use (default: those installed)');
}

export function storeOption(): Option {
  return new Option('--store', "Windows' certificate store alone; Windows asks for the PIN").conflicts(
    'module',
  );
}

export function moduleOf({ module, store }: ModuleFlags): ModuleFlags['module'] {
  return store ? WINDOWS_STORE : module;
}

export function addKeyOptions(command: Command): void {
  command
    .optionsGroup('Key (default: the signing certificate on the inserted card):')
    .addOption(moduleOption().conflicts(['p12', 'practice']))
    .addOption(storeOption().conflicts(['p12', 'practice']))
    .addOption(new Option('--p12 <file>', 'a PKCS#12 file (.p12, .pfx)').conflicts('practice'))
    .addOption(new Option('--practice', "this computer's practice identity; needs no card").conflicts('cert'))
    .option('--cert <match>', 'part of a name or label, a serial number or a fingerprint')
    .option('--pin-env <name>', 'the environment variable that holds the PIN or password (default: ask)')
    .option('--allow-last-try', 'use --pin-env even when a wrong PIN would lock the card');
}

export async function openSigner(flags: KeyFlags): Promise<Signer> {
  const secret = takeSecret(flags.pinEnv);
  if (flags.practice) return (await import('../../core/signers/practice/index.ts')).openPracticeSigner();
  const { p12, cert: certificate } = flags;
  if (p12 !== undefined) {
    const { openPkcs12Signer } = await import('../../core/signers/pkcs12/index.ts');
    return openPkcs12Signer(p12, {
      certificate,
      askPassword: () => secret ?? promptHidden(`Password for ${p12}`),
    });
  }
  const { openCardSigner } = await import('../../core/signers/card/index.ts');
  return openCardSigner({
    module: moduleOf(flags),
    certificate,
    askPin: (card) => askPin(card, secret, flags.allowLastTry),
    offerLogin: (card) => offerLogin(card, secret, flags.allowLastTry),
    unattended: secret !== undefined,
  });
}

function takeSecret(name: string | undefined): string | undefined {
  if (name === undefined) return undefined;
  const secret = process.env[name];
  // The name is not repeated, in case it is the PIN itself.
  if (secret === undefined) {
    throw new SealbenchError(
      'usage',
      'The variable that --pin-env names is not set. Give it the name of a variable, not the PIN.',
    );
  }
  // No driver's process should inherit it.
  Reflect.deleteProperty(process.env, name);
  return secret;
}

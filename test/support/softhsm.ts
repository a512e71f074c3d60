import { createPublicKey } from 'node:crypto';
import { mkdirSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { newFolder, writeIn } from './files.ts';
import { ROOT, SOFTHSM } from './needs.ts';
import { tool } from './run.ts';

export const PIN = '648219';

/**
 * A private SoftHSM with a token for each label. Gives the environment that reaches it. The tokens in `hidden` show
 * their certificates only after a login, and those in `showingKeys` their public keys to anyone.
 */
export function softHsmWith(
  tokens,
  { alwaysAuthenticate = false, pin = PIN, hidden = [], showingKeys = [] } = {},
) {
  const folder = newFolder();
  mkdirSync(path.join(folder, 'tokens'));
  const env = {
    SOFTHSM2_CONF: writeIn(
      folder,
      'softhsm2.conf',
      `directories.tokendir = ${folder}/tokens\nlog.level = ERROR\n`,
    ),
  };
  const options = { env: { ...process.env, ...env, PIN: pin } };
  for (const [label, identities] of Object.entries(tokens)) {
    tool(
      'softhsm2-util',
      ['--init-token', '--free', '--label', label, '--pin', pin, '--so-pin', PIN + PIN],
      options,
    );
    for (const [index, { der, key, isAuthority }] of identities.entries()) {
      const write = (type, bytes, ...more) =>
        tool(
          'pkcs11-tool',
          [
            '--module',
            SOFTHSM,
            '--token-label',
            label,
            '--pin',
            'env:PIN',
            '--id',
            `0${index}`,
            '--type',
            type,
            '--write-object',
            writeIn(folder, 'object', bytes),
            ...more,
          ],
          options,
        );
      write('cert', der);
      if (showingKeys.includes(label))
        write('pubkey', createPublicKey(key).export({ format: 'der', type: 'spki' }));
      if (!isAuthority)
        write(
          'privkey',
          key.export({ format: 'der', type: 'pkcs8' }),
          '--usage-sign',
          ...(alwaysAuthenticate ? ['--always-auth'] : []),
        );
    }
    if (hidden.includes(label))
      tool(
        process.execPath,
        [path.join(import.meta.dirname, 'hide-certificates.cjs'), SOFTHSM, label],
        options,
      );
  }
  return env;
}

let shim;

/** SoftHSM behind a module that logs calls and has the named quirk. See quirky-module.c. */
export function quirkyModule(quirk) {
  const folder = newFolder();
  if (!shim) {
    shim = path.join(folder, 'quirky.so');
    const headers = path.join(ROOT, 'node_modules/pkcs11js/includes/pkcs11');
    tool('cc', [
      '-shared',
      '-fPIC',
      '-I',
      headers,
      '-o',
      shim,
      path.join(import.meta.dirname, 'quirky-module.c'),
      '-ldl',
    ]);
  }
  const log = writeIn(folder, 'calls.log', '');
  return {
    module: shim,
    env: { QUIRK: quirk, QUIRK_TARGET: SOFTHSM, QUIRK_LOG: log, QUIRK_PAD_PIN: PIN },
    calls: () => readFileSync(log, 'utf8').split('\n').filter(Boolean),
  };
}

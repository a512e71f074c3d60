import path from 'node:path';
import { SealbenchError } from '../../base/errors.ts';
import { startHashThreads } from '../../crypto/hash-threads.ts';
import { ntfsNameFault } from '../../files/ntfs-name.ts';
import { quote } from '../../base/text.ts';
import type { Format } from '../format.ts';
import { inspect } from './inspect.ts';
import { recognizes } from './recognize.ts';
import { WRITTEN_VERSION } from './versions.ts';
import { CLAUSE } from './violation.ts';

/** The DCARC Signed File. */
export const dcarc: Format = {
  name: 'dcarcsf',
  label: 'DCARC Signed File',
  extension: '.dcarcsf',
  alwaysWraps: true,
  signerRules: {
    personalSigningKey: {
      advice: 'The file must be signed with the signing certificate of a CAC or ECA token.',
    },
    soundChain: true,
    approvalAskedBy: 'the DCARC specification',
  },
  recognizes,
  inspect,
  offer: () => Promise.resolve({ choices: [], resign: [] }),

  checkSource(input) {
    // They start while the key is opened.
    void startHashThreads(input.size);
    const name = path.basename(input.path);
    const fault = ntfsNameFault(name);
    if (fault === undefined) return;
    throw new SealbenchError(
      'name-forbidden',
      `The name ${quote(name)} ${fault}, which a name on NTFS may not (DCARC clause ${CLAUSE.filename}). Rename the file, then sign it.`,
    );
  },

  checkSigner(signer) {
    if (signer.key.oid === WRITTEN_VERSION.keyType) return;
    throw new SealbenchError(
      'key-unusable',
      `The certificate of ${quote(signer.name)} has no RSA key, which a .dcarcsf needs (DCARC clause ${CLAUSE.signature}). Choose another certificate.`,
    );
  },

  async *write(input, options) {
    // Loaded late: archiver is large, and verifying has no use for it.
    yield* (await import('./write.ts')).write(input, options);
  },
};

import { checkRsaOrEcdsa } from '../common/key-kinds.ts';
import type { Format } from '../format.ts';
import { EXTENSION } from './names.ts';
import { recognizes } from './recognize.ts';

/** Version 3 of the VERS Encapsulated Object of Public Record Office Victoria (PROS 15/03 and 19/05). */
export const veo3: Format = {
  name: 'veo3',
  label: 'VERS 3 record (VEO)',
  extension: EXTENSION,
  detailsAreContent: true,

  recognizes,
  inspect: async (input, options) => (await import('./inspect.ts')).inspect(input, options),

  offer: async (input) =>
    (await recognizes(input))
      ? { choices: ['hash', 'resign'], resign: ['parallel', 'replace'] }
      : { choices: ['hash', 'resign', 'metadata'], resign: [] },
  checkSource: async (input, choices = {}) => (await import('./write.ts')).checkSource(input, choices),
  checkSigner: checkRsaOrEcdsa,
  async *write(input, options) {
    yield* (await import('./write.ts')).write(input, options);
  },
};

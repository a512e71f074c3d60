import { checkRsaOrEcdsa } from '../common/key-kinds.ts';
import type { Format } from '../format.ts';
import { kindOf, looksLikeImage } from './kinds.ts';

/** PNG, JNG and MNG images with dSIG chunks. */
export const png: Format = {
  name: 'png',
  label: 'Signed image (PNG dSIG)',
  extension: '.png',
  otherExtensions: ['.jng', '.mng'],
  keepsKind: true,
  carriesTimestamps: true,

  recognizes: async (input) =>
    (await looksLikeImage(input)) && (await import('./layout.ts')).hasSignature(input),
  inspect: async (input, options) => (await import('./inspect.ts')).inspect(input, options),

  async offer(input) {
    if (!(await kindOf(input))) return undefined;
    return {
      choices: ['hash', 'resign', 'comment', 'unsignedComment'],
      resign: (await png.recognizes(input)) ? ['sequential', 'parallel', 'replace'] : [],
    };
  },
  checkSource: async (input, choices = {}) => (await import('./write.ts')).checkSource(input, choices),
  checkSigner: checkRsaOrEcdsa,
  async *write(input, options) {
    yield* (await import('./write.ts')).write(input, options);
  },
};

import { checkRsaOrEcdsa } from '../common/key-kinds.ts';
import type { Format } from '../format.ts';
import { isPdf, mayBeSigned } from './recognize.ts';

/** PDF with signatures of its own (ISO 32000 section 12.8, and PAdES). */
export const pdf: Format = {
  name: 'pdf',
  label: 'Signed PDF (PAdES)',
  extension: '.pdf',
  keepsKind: true,
  carriesTimestamps: true,

  recognizes: async (input) => (await mayBeSigned(input)) && (await import('./open.ts')).isSigned(input),
  inspect: async (input, options) => (await import('./inspect.ts')).inspect(input, options),
  isSignedCopyOf: async (signed, original) => (await import('./copy.ts')).isSignedCopyOf(signed, original),

  async offer(input) {
    if (!(await isPdf(input))) return undefined;
    const emptyFields = await (await import('./write/source.ts')).emptyFieldsIn(input);
    return { choices: ['hash', 'comment', 'place'], resign: [], emptyFields };
  },
  checkSource: async (input, choices = {}) => (await import('./write/source.ts')).checkSource(input, choices),
  checkSigner: checkRsaOrEcdsa,
  async *write(input, options) {
    yield* (await import('./write/write.ts')).write(input, options);
  },
};

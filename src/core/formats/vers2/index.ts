import { SealbenchError } from '../../base/errors.ts';
import { quote } from '../../base/text.ts';
import { RSA } from '../../x509/public-key.ts';
import type { Format } from '../format.ts';

const PROLOG_SIZE = 64 << 10;
const ASIDES = /<!--[^]*?(?:-->|$)|<\?[^]*?(?:\?>|$)/g;

/** Version 2 of the VERS Encapsulated Object of Public Record Office Victoria. */
export const veo: Format = {
  name: 'veo',
  label: 'VERS record (VEO)',
  extension: '.veo',
  otherExtensions: ['.xml'],
  detailsAreContent: true,

  async recognizes(input) {
    if (!(await input.read(0, 256)).toString().trimStart().startsWith('<')) return false;
    const prolog = (await input.read(0, PROLOG_SIZE)).toString().replace(ASIDES, '');
    return /<([A-Za-z_][^\s/>]*)/.exec(prolog)?.[1] === 'vers:VERSEncapsulatedObject';
  },
  inspect: async (input, options) => (await import('./inspect.ts')).inspect(input, options),

  offer: async (input) =>
    (await veo.recognizes(input))
      ? { choices: ['hash', 'resign'], resign: ['parallel', 'replace'] }
      : { choices: ['hash', 'resign', 'metadata'], resign: [] },
  checkSource: async (input, choices = {}) =>
    (await import('./write.ts')).checkSource(input, choices, await veo.recognizes(input)),
  checkSigner(signer) {
    if (signer.key.oid === RSA) return;
    throw new SealbenchError(
      'key-unusable',
      `The certificate of ${quote(signer.name)} has no RSA key, which Sealbench needs to sign a VERS object. Choose another certificate or another format.`,
    );
  },
  async *write(input, options) {
    yield* (await import('./write.ts')).write(input, options, await veo.recognizes(input));
  },
};

// A good VERS object in its parts, for the tests that take it apart.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { extract } from '../../../src/core/index.ts';
import { newFile, newFolder } from '../../support/files.ts';
import { person, trusting } from '../../support/formats.ts';
import { envelope, lockBlock, record, signatureBlock } from '../../support/veo.ts';

export const object = record('Minutes of 1 May');
export const forged = record('Forged');
export const signature = signatureBlock(object, person);
export const lock = lockBlock(signature, person);
export const good = envelope([signature, lock, object]);
export const titleOf = ({ details }) => details.find(({ label }) => label === 'Title');

export async function extracted(text, options) {
  const { output, outputs = [output] } = await extract(newFile('a.veo', text), {
    ...trusting,
    out: newFolder(),
    ...options,
  });
  return outputs.map((file) => `${path.basename(file)}: ${readFileSync(file)}`);
}

import { readdirSync } from 'node:fs';
import path from 'node:path';
import { expect, test, vi } from 'vitest';
import { FORMATS, formatsFor, signedNameOf } from '../../../src/core/formats/index.ts';
import { sign } from '../../../src/core/index.ts';
import { signBatch, signPlan } from '../../../src/core/sign/sign.ts';
import { Trust } from '../../../src/core/trust/index.ts';
import { verifyFile } from '../../../src/core/verify/verify.ts';
import { collect, newFile, newFolder, writeIn } from '../../support/files.ts';
import { ca, person, replaced, signed, trusting } from '../../support/formats.ts';
import { signerOf } from '../../support/pki.ts';
import { pixel } from '../../support/png.ts';

const offered = async (name, bytes) =>
  (await formatsFor(newFile(name, bytes))).map(({ name: format, resign, obstacle }) =>
    [signedNameOf(name, FORMATS[format]), resign[0], obstacle?.code].filter(Boolean).join(' '),
  );

test('a format is offered only where it fits, with a name for the signed file', async () => {
  expect(await offered('a.png', 'text')).toEqual([
    'a.png.dcarcsf',
    'a.png.veo',
    'a.png.veo.zip',
    'a.png.ios',
  ]);
  expect(await offered('scan', pixel())).toEqual([
    'scan.dcarcsf',
    'scan.signed.png',
    'scan.veo',
    'scan.veo.zip',
    'scan.ios',
  ]);
  expect(await offered('a.png', await signed(pixel(), 'png'))).toContain('a.signed.png sequential');
  const changed = replaced(await signed('costs', 'ios'), 'costs', 'casts');
  expect(await offered('a.ios', changed)).toContain('a.signed.ios parallel file-failed');
});

test.each([
  ['dcarcsf', { hash: 'sha256' }],
  ['dcarcsf', { comment: 'Seen' }],
  ['veo', { comment: 'Seen' }],
  ['ios', { metadata: { title: 'Costs' } }],
  ['ios', { hash: 'md5' }],
  ['ios', { resign: 'sideways' }],
])('%s refuses %j before the signer is opened', async (format, choices) => {
  const open = vi.fn();
  const [{ error }] = await collect(signBatch([newFile('a')], open, { format, ...choices }));
  expect([error.code, open.mock.calls]).toEqual(['usage', []]);
});

test('a batch asks before each signature, and a refusal fails that file alone', async () => {
  const [folder, out, asked] = [newFolder(), newFolder(), []];
  const jobs = ['a', 'b', 'c'].map((name) => ({
    source: writeIn(folder, name),
    destination: path.join(out, name.toUpperCase()),
  }));
  const outcomes = signPlan({ format: FORMATS.veo, jobs }, async () => signerOf(person, [ca]), {
    ...trusting,
    beforeSignature(source) {
      asked.push(path.basename(source));
      if (source.endsWith('b')) throw new Error('changed');
    },
  });
  await collect(outcomes);
  expect([asked.join(''), readdirSync(out).sort()]).toEqual(['aabcc', ['A', 'C']]);
});

test('a signer that takes no digest is told so only for a very large record', async () => {
  const signing = (size) =>
    sign(newFile('a', Buffer.alloc(size)), signerOf(person, [ca]), { ...trusting, format: 'veo' });
  expect((await signing(5 << 20)).verdict).toBe('valid');
  await expect(signing(25 << 20)).rejects.toMatchObject({ code: 'key-unusable' });
});

test.each(['png', 'veo', 'ios'])('a %s signature can be read as text', async (format) => {
  const texts = [];
  const file = newFile('received', await signed(pixel(), format));
  await verifyFile(
    file,
    await Trust.load(trusting),
    {},
    { onSignature: (_, found) => texts.push(found.asText()) },
  );
  expect(texts).toEqual([expect.stringContaining('1.2.840.113549.1.1.11')]);
});

test.each(['png', 'veo', 'veo3', 'ios'])('%s stops when cancelled, and leaves nothing', async (format) => {
  const [out, control] = [newFolder(), new AbortController()];
  const options = { ...trusting, format, out, signal: control.signal, onProgress: () => control.abort() };
  await expect(sign(newFile('a', pixel()), signerOf(person, [ca]), options)).rejects.toMatchObject({
    code: 'cancelled',
  });
  expect(readdirSync(out)).toEqual([]);
});

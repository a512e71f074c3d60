import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { Worker } from 'node:worker_threads';
import { expect, test } from 'vitest';
import { usesCng } from '../../src/core/crypto/provider.ts';
import { verify } from '../../src/core/index.ts';
import { Trust } from '../../src/core/trust/index.ts';
import { fromMessage } from '../../src/core/verify/inspected-message.ts';
import { judge } from '../../src/core/verify/verify-input.ts';
import { entriesOf, signatureXml } from '../support/dcarc.ts';
import { newFile, writeIn } from '../support/files.ts';
import { person, root, signed, trusting } from '../support/formats.ts';
import { pdfOf } from '../support/pdf.ts';
import { pixel } from '../support/png.ts';
import { COMMAND, sealbench } from '../support/run.ts';
import { serve } from '../support/server.ts';
import { authorityUnder, timestampReply } from '../support/timestamp.ts';
import { zip } from '../support/zip.ts';

const at = new Date(Date.now() + 600_000);
const options = { ...trusting, at };

async function samples() {
  const signer = authorityUnder(root);
  const { url } = await serve({ '/': (query) => timestampReply(query, { signer }) });
  const files = {
    'good.dcarcsf': await signed('text', 'dcarcsf'),
    'changed.dcarcsf': zip(entriesOf(signatureXml(person), { content: 'other' })),
    'page.dcarcsf': '<html></html>',
    'stamped.png': await signed(pixel(), 'png', { timestampAuthority: `${url}/`, offline: false }),
    'signed.pdf': await signed(pdfOf(), 'pdf', { timestampAuthority: `${url}/`, offline: false }),
    'a.veo': await signed('text', 'veo'),
    'a.veo.zip': await signed('text', 'veo3'),
    'a.ios': await signed('text', 'ios'),
    'plain.txt': 'text',
  };
  return Object.entries(files).map(([name, bytes]) => newFile(name, bytes));
}

// Where a thread fails, the main one does its work, so a whole batch would not show it.
test('what the built thread finds gives the same report, in each format', async () => {
  const files = await samples();
  const trust = await Trust.load(options);
  const program = path.join(path.dirname(COMMAND), 'inspect-thread.js');
  const thread = new Worker(program, { workerData: { mayFallBack: true, usesCng: usesCng() } });
  await once(thread, 'message');
  for (const file of files) {
    thread.postMessage({ name: file, bytes: readFileSync(file) });
    const [message] = await once(thread, 'message');
    const report = await judge(file, fromMessage(message), trust);
    expect(report).toEqual(await verify(file, options));
    if (/\.(png|pdf)$/.test(file)) expect(report.signatures[0].provenTime).toBeDefined();
  }
  await thread.terminate();
});

test('a batch that is long enough for threads keeps its order, and each file its report', async () => {
  const folder = path.dirname(newFile('changed', zip(entriesOf(signatureXml(person), { content: 'other' }))));
  const good = await signed('text', 'dcarcsf');
  const others = { good, plain: 'text', zipped: zip([{ name: 'a.dcarcsf', data: good }]) };
  for (const [name, bytes] of Object.entries(others)) writeIn(folder, name, bytes);
  const names = ['good', 'changed', 'plain', 'good', 'absent', 'zipped', 'changed'];
  const flags = ['--json', '--offline', '--at', at.toISOString()];
  const linesOf = async (paths) => (await sealbench(['verify', ...paths, ...flags], { cwd: folder })).lines;
  const repeated = (list) => Array(220).fill(list).flat();
  const alone = await linesOf(names);
  expect(new Set(alone.map(({ verdict }) => verdict)).size).toBe(4);
  expect(await linesOf(repeated(names))).toEqual(repeated(alone));
});

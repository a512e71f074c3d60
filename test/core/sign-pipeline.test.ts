import { readdirSync, statSync } from 'node:fs';
import { open } from 'node:fs/promises';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { expect, onTestFinished, test, vi } from 'vitest';
import { SealbenchError, signAll } from '../../src/core/index.ts';
import { text } from '../support/content.ts';
import { unzip } from '../support/dcarc.ts';
import { collect, newFolder, writeIn } from '../support/files.ts';
import { ca, person, trusting } from '../support/formats.ts';
import { signerOf } from '../support/pki.ts';
import { until } from '../support/run.ts';

const COUNT = 12;

/** Every third file is large, so that later ones are ready before it. */
function batch() {
  const [folder, out] = [newFolder(), newFolder()];
  const files = Array.from({ length: COUNT }, (_, index) =>
    writeIn(folder, `${10 + index}.txt`, text(index % 3 === 1 ? 1_200_000 : 100, index)),
  );
  return { files, out, options: { ...trusting, out } };
}

/** Notes each call, and fails if two overlap. `onCall` is given the call's number. */
function slowCard(onCall = () => undefined) {
  const key = signerOf(person, [ca]);
  const calls = [];
  let isBusy = false;
  const watched =
    (name) =>
    async (...args) => {
      expect(isBusy).toBe(false);
      isBusy = true;
      await Promise.all([onCall(calls.push(name)), sleep(2)]);
      isBusy = false;
      return key[name](...args);
    };
  return { calls, signer: { ...key, unlock: watched('unlock'), sign: watched('sign') } };
}

test.each(['dcarcsf', 'veo'])(
  'a card gets one request at a time, and results keep their order: %s',
  async (format) => {
    const { files, options } = batch();
    const { calls, signer } = slowCard();
    const outcomes = await collect(signAll(files, signer, { ...options, format }));
    expect(outcomes.map(({ file, report }) => [file, report?.verdict])).toEqual(
      files.map((file) => [file, 'valid']),
    );
    expect(calls.join()).toMatch(new RegExp(`^(unlock(,sign)+,?){${COUNT}}$`));
  },
);

test('later files are prepared while the card signs, and none of them has its name', async () => {
  const { files, out, options } = batch();
  let seen;
  const { signer } = slowCard(async (call) => {
    if (call !== 4) return;
    await until(() => readdirSync(out).length > 3, 'the next files');
    seen = readdirSync(out).filter((name) => !name.endsWith('.partial'));
  });
  const outcomes = await collect(signAll(files, signer, options));
  expect(seen).toEqual(['10.txt.dcarcsf']);
  for (const { file, report } of outcomes)
    expect(String((await unzip(report.file)).filename)).toBe(path.basename(file));
});

test.each([1, 2, 7, 8])('nothing more is asked of a card after call %i fails', async (failing) => {
  const { files, out, options } = batch();
  const { calls, signer } = slowCard((call) => {
    if (call === failing) throw new SealbenchError('pin-wrong', 'The PIN is wrong.');
  });
  const outcomes = await collect(signAll(files, signer, options));
  const whole = Math.floor((failing - 1) / 2);
  expect(calls).toHaveLength(failing);
  expect(outcomes.map(({ error }) => error?.code)).toEqual(
    files.map((_, index) => (index < whole ? undefined : 'pin-wrong')),
  );
  expect(readdirSync(out)).toHaveLength(whole);
});

test('a file that fails its own check gets no name, and the others do', async () => {
  const { files, out, options } = batch();
  const key = signerOf(person, [ca]);
  let count = 0;
  const sign = (message, hash) => key.sign(++count === 4 ? Buffer.from('other') : message, hash);
  const outcomes = await collect(signAll(files, { ...key, sign }, options));
  expect(outcomes.map(({ error }) => error?.code)).toEqual(
    files.map((_, index) => (index === 3 ? 'output-not-verified' : undefined)),
  );
  expect(readdirSync(out)).toEqual(files.toSpliced(3, 1).map((file) => `${path.basename(file)}.dcarcsf`));
});

test('each file is on the disk before it has its name', async () => {
  const { files, out, options } = batch();
  const handle = await open(files[0]);
  await handle.close();
  const handles = Object.getPrototypeOf(handle);
  const { sync } = handles;
  const flushed = new Set();
  const spy = vi.spyOn(handles, 'sync').mockImplementation(async function () {
    await Promise.all([sync.call(this), sleep(10)]);
    const { ino } = await this.stat();
    const named = readdirSync(out).filter((name) => !name.endsWith('.partial'));
    if (named.every((name) => statSync(path.join(out, name)).ino !== ino)) flushed.add(ino);
  });
  onTestFinished(() => spy.mockRestore());
  const outcomes = await collect(signAll(files, signerOf(person, [ca]), options));
  expect(outcomes.filter(({ report }) => flushed.has(statSync(report.file).ino))).toHaveLength(COUNT);
});

test.each([1, 4, 9])('cancelling at call %i leaves only the files that were reported', async (last) => {
  const { files, out, options } = batch();
  const controller = new AbortController();
  const { calls, signer } = slowCard((call) => call === last && controller.abort());
  const outcomes = await collect(signAll(files, signer, { ...options, signal: controller.signal }));
  expect([calls.length, outcomes.at(-1).error.code]).toEqual([last, 'cancelled']);
  expect(readdirSync(out)).toEqual(
    outcomes.flatMap(({ report }) => (report ? path.basename(report.file) : [])),
  );
});

test('a caller who stops finds only the files that were reported', async () => {
  const { files, out, options } = batch();
  const { calls, signer } = slowCard();
  for await (const { file } of signAll(files, signer, options)) if (file === files[2]) break;
  const asked = calls.length;
  expect(readdirSync(out)).toEqual(['10', '11', '12'].map((name) => `${name}.txt.dcarcsf`));
  await sleep(20);
  expect(calls).toHaveLength(asked);
});

import { readFileSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sign, verify } from '../../src/core/index.ts';
import { newFile, newFolder } from '../support/files.ts';
import { data, listOf, signatureOver } from '../support/ios.ts';
import { describeWith, SHARED, VIRTUAL_CARD } from '../support/needs.ts';
import { cacOf, signerOf, smallPki } from '../support/pki.ts';
import { CARD_PIN, useVirtualReader } from '../support/virtual-card.ts';
import { NO_CARD, openWindow, REPORT_CSV } from '../support/window.ts';

const { ca, person } = smallPki();
const image = () => newFile('chart.png', readFileSync(path.join(SHARED, 'data/images/basn2c08.png')));

async function chooseFormat(window, name) {
  await window.page.getByText('Other formats').click();
  await window.page.getByRole('combobox', { name: 'Format' }).selectOption(name);
}

describeWith(['Electron', 'a display', ...VIRTUAL_CARD], 'the other formats with a CAC in the window', () => {
  const insertCard = useVirtualReader();
  const cac = cacOf('TEST.CARD.HOLDER.1234567890', ca);

  test.each([
    ['png', image, 'chart.signed.png', { 'Comment (signed)': 'For March', 'Comment (not signed)': 'A note' }],
    [
      'veo',
      () => newFile('cost.csv', REPORT_CSV),
      'cost.csv.veo',
      { Title: 'For March', 'Agency number': '473' },
    ],
    ['ios', () => newFile('cost.csv', REPORT_CSV), 'cost.csv.ios', { 'Comment (signed)': 'For March' }],
  ])('signs %s, shows what it carries, and saves the original', async (format, makeSource, name, fields) => {
    const card = await insertCard(cac);
    const source = makeSource();
    const window = await openWindow({ args: [source] });
    await chooseFormat(window, format);
    for (const [label, text] of Object.entries(fields))
      await window.page.getByLabel(label, { exact: true }).fill(text);
    await window.audit(`${format}-choices`);
    await window.click('Continue');
    await window.enterPin(CARD_PIN);
    await window.sees(`Saved as ${name}`);
    expect(card.events('signed').length).toBeGreaterThan(0);
    expect(await verify(path.join(path.dirname(source), name))).toMatchObject({
      format,
      integrity: 'intact',
      signatures: [{ sha256: cac['9c'].sha256 }],
    });

    await window.click('Check as a reviewer would');
    await window.tab('Metadata and comments');
    const row = (text) => window.page.getByRole('row', { name: text }).first().innerText();
    expect(await row('For March')).toMatch(/\sSigned$/);
    if (format === 'png') expect(await row('A note')).toMatch(/Not signed$/);
    await window.audit(`${format}-details`);
    const out = path.join(newFolder(), 'original');
    await window.pick('Save the content', out);
    await window.sees('Saved original');
    expect(readFileSync(out)).toEqual(readFileSync(source));
  });
});

describeWith(['Electron', 'a display', '../shared'], 'the other formats in the window', () => {
  test('offers a format only where it fits every file, with .dcarcsf chosen', async () => {
    const window = await openWindow({ args: [...NO_CARD, image()] });
    const format = window.page.getByRole('combobox', { name: 'Format' });
    const offered = () =>
      format.locator('option').evaluateAll((options) => options.map(({ value }) => value));
    await window.page.getByText('Other formats').click();
    expect([await format.inputValue(), await offered()]).toEqual([
      'dcarcsf',
      ['dcarcsf', 'png', 'veo', 'veo3', 'ios'],
    ]);
    await window.pick('Add files', newFile('cost.csv', REPORT_CSV));
    await expect.poll(offered, { timeout: 30_000 }).toEqual(['dcarcsf', 'veo', 'veo3', 'ios']);
  });

  test('signs in the format that was showing, once a file that cannot be signed is left out', async () => {
    const window = await openWindow({ args: [...NO_CARD, image()] });
    await chooseFormat(window, 'png');
    await window.pick('Add files', newFile('what?.csv', REPORT_CSV));
    await window.sees('Rename the file');
    expect(await window.page.getByRole('combobox', { name: 'Format' }).inputValue()).toBe('dcarcsf');
    await window.click('Continue with 1 file');
    expect(await window.page.getByText('Will be saved').locator('..').innerText()).toContain(
      'chart.png.dcarcsf',
    );
  });

  test('adds a signature to a signed object, and shows both signers', async () => {
    const { file } = await sign(newFile('cost.csv', REPORT_CSV), signerOf(person), {
      format: 'veo',
      offline: true,
    });
    const window = await openWindow({ args: [...NO_CARD, '--sign', file] });
    await chooseFormat(window, 'veo');
    await window.sees('Earlier signatures');
    await window.click('Continue');
    await window.page.getByLabel('Practice signature').check();
    await window.page.getByRole('button', { name: 'Sign', exact: true }).click();
    await window.click('Check as a reviewer would');
    await window.heading('Signature 2');
    await window.sees('Air vehicle');
    await window.tab('Certificates');
    await window.page.getByRole('combobox', { name: 'Signature' }).selectOption({ index: 1 });
    await window.sees('which no authority vouches for');
    await window.audit('two-signatures');
  });

  test('shows each document of an object, and offers to save only what a signature covers', async () => {
    const [covered, loose] = [
      data('cost.csv', Buffer.from(REPORT_CSV)),
      data('extra.txt', Buffer.from('Slipped in later')),
    ];
    const object = listOf(covered, loose, ...signatureOver([covered], person));
    const window = await openWindow({ args: [newFile('two.ios', object)] });
    await window.heading('Cannot be confirmed');
    await window.sees('Air vehicle');
    const save = window.page.getByRole('button', { name: 'Save the content' });
    expect(await save.count()).toBe(1);
    await window.page.getByRole('combobox', { name: 'Showing' }).selectOption({ index: 1 });
    await window.sees('Slipped in later');
    await window.sees('No signature vouches for this content');
    expect(await save.count()).toBe(0);
    await window.audit('uncovered');
  });

  test('marks the document and the metadata of a changed object as not signed', async () => {
    const metadata = { title: 'For March' };
    const { file } = await sign(newFile('cost.csv', REPORT_CSV), signerOf(person), {
      format: 'veo',
      metadata,
      offline: true,
    });
    writeFileSync(file, readFileSync(file, 'utf8').replace('For March', 'For April'));
    const window = await openWindow({ args: [file] });
    await window.heading('Invalid');
    await window.sees('No signature vouches for this content');
    await window.tab('Metadata and comments');
    const covers = await window.page.locator('tr > :last-child').allInnerTexts();
    expect(new Set(covers.map((text) => text.trim()))).toEqual(new Set(['Not signed']));
  });
});

import { appendFileSync, existsSync, readFileSync, rmSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sign, verify } from '../../src/core/index.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, person, trusting } from '../support/formats.ts';
import { describeWith } from '../support/needs.ts';
import { signerOf } from '../support/pki.ts';
import { homeTrusting } from '../support/trust.ts';
import { NO_CARD, openWindow, REPORT_CSV, signForPractice } from '../support/window.ts';

describeWith(['Electron', 'a display'], "an author's folder in the window", () => {
  test('pairs originals with their copies, signs what is due, and asks before it replaces', async () => {
    const folder = newFolder();
    const [same, changed, broken, fresh] = ['Cost', 'Narrative', 'Schedule', 'Variance'].map((name) =>
      writeIn(folder, `${name}.csv`, REPORT_CSV),
    );
    for (const file of [same, changed]) await sign(file, signerOf(person, [ca]), trusting);
    appendFileSync(changed, '1.5,Added,1,1,1');
    writeIn(folder, 'Schedule.csv.dcarcsf', 'ruined');
    const untouched = readFileSync(`${same}.dcarcsf`);
    const window = await openWindow({ args: NO_CARD, home: await homeTrusting(ca) });
    const states = async () =>
      (await window.page.locator('td:nth-child(2)').allInnerTexts()).map((text) => text.trim());

    await window.pick('Open a folder', folder);
    await window.heading('Checked 4 files');
    expect(await states()).toEqual([
      'Changed since it was signed',
      'Signed copy is broken',
      'Not signed yet',
      'Signed and the same',
    ]);
    await window.audit('folder');
    await window.click('Sign 3 files');
    await window.heading('Replace 2 signed files?');
    await window.audit('folder-replace');
    await window.click('Sign only the 1 new file');
    await signForPractice(window);
    await window.click('Back to the folder');
    expect(readFileSync(`${broken}.dcarcsf`, 'utf8')).toBe('ruined');

    await window.click('Sign 2 files');
    await window.click('Go on and replace');
    await signForPractice(window, 'Sign 2 files and replace');
    await window.click('Back to the folder');
    await window.sees('Signed and the same: 4');
    expect(readFileSync(`${same}.dcarcsf`)).toEqual(untouched);
    expect((await verify(`${changed}.dcarcsf`, window)).content.size).toBe(readFileSync(changed).length);

    appendFileSync(fresh, 'edited while the table shows');
    await window.page.evaluate(() => dispatchEvent(new Event('focus')));
    await window.sees('Changed since it was signed: 1');

    await window.click('Start');
    await window.sees('No card software was found');
    await window.audit('home-recent');
    await window.click(path.basename(folder));
    await window.heading('Checked 4 files');
    const gone = newFile('Gone.csv', REPORT_CSV);
    await window.open(gone);
    await window.click('Start');
    rmSync(gone);
    await window.click('Gone.csv');
    await window.sees('is no longer there');
    await window.click('Clear the list');
    await window.page.getByRole('heading', { name: 'Recent' }).waitFor({ state: 'hidden' });
    expect(existsSync(path.join(window.home, 'recent.json'))).toBe(false);
  });
});

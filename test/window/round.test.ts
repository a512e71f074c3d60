import { appendFileSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { expect, test } from 'vitest';
import { sign, verify } from '../../src/core/index.ts';
import { pdf } from '../support/documents.ts';
import { newFile, newFolder, writeIn } from '../support/files.ts';
import { ca, person, signed, trusting } from '../support/formats.ts';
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
    await window.click('Sign only the new file');
    await signForPractice(window);
    await window.click('Back to the folder');
    expect(readFileSync(`${broken}.dcarcsf`, 'utf8')).toBe('ruined');

    await window.click('Narrative.csv.dcarcsf');
    await window.sees('Narrative.csv: Changed since it was signed');
    await window.audit('folder-stale');
    await window.click('Sign the original again');
    await window.heading('Replace 1 signed file?');
    await window.click('Close');
    await window.click('All 4 files');

    // What was signed for practice is still due.
    await window.click('Sign 3 files');
    await window.click('Go on and replace');
    await signForPractice(window, 'Sign 3 files and replace');
    await window.click('Back to the folder');
    await window.sees('Signed for practice only: 3');
    await window.sees('Signed and the same: 1');
    expect(readFileSync(`${same}.dcarcsf`)).toEqual(untouched);
    expect((await verify(`${changed}.dcarcsf`, window)).content.size).toBe(readFileSync(changed).length);

    appendFileSync(fresh, 'edited while the table shows');
    await window.page.evaluate(() => dispatchEvent(new Event('focus')));
    await window.sees('Changed since it was signed: 1');

    writeIn(folder, 'Late.csv', REPORT_CSV);
    await window.click('Check again');
    await window.heading('Checked 5 files');
    await window.click('Keep the signed files in the repository');
    await window.sees('4 records');

    await window.click('Start');
    await window.sees('No card software was found');
    await window.audit('home-recent');
    await window.click(path.basename(folder));
    await window.heading('Checked 5 files');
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

  test('pairs PDFs that are signed inside, signs new ones that way, and lets a second person sign', async () => {
    const folder = newFolder();
    const [same, changed] = ['Analysis', 'Narrative', 'Variance'].map((name) =>
      writeIn(folder, `${name}.pdf`, pdf()),
    );
    const signer = signerOf(person, [ca]);
    for (const file of [same, changed]) await sign(file, signer, { ...trusting, format: 'pdf' });
    writeFileSync(changed, pdf({ drawing: '0 0 9 9 re f' }));
    // It came signed by the program manager, and was then packaged.
    await sign(writeIn(folder, 'Cover.pdf', await signed(pdf(), 'pdf')), signer, trusting);
    const window = await openWindow({ args: [...NO_CARD, folder], home: await homeTrusting(ca) });
    await window.heading('Checked 5 files');
    for (const state of [
      'Changed since it was signed: 1',
      'Signed and the same: 2',
      'Original with a signature: 1',
    ])
      await window.sees(state);
    await window.audit('folder-pdf');
    await window.click('Sign 2 files…');
    await window.click('Go on and replace');
    await signForPractice(window, 'Sign 2 files and replace');
    await window.click('Back to the folder');
    await window.sees('Signed for practice only: 2');
    await window.sees('Variance.signed.pdf');

    await window.click('Analysis.signed.pdf');
    await window.click('More');
    await window.click('Sign it too');
    await window.sees('The signature that it already has: Cannot be confirmed');
    await window.audit('pdf-in-sign');
    await signForPractice(window);
    await window.sees('Saved as');
    await window.snapshot('pdf-signed-too');
    const { signatures } = await verify(path.join(folder, 'Analysis.signed.signed.pdf'), window);
    expect(signatures).toHaveLength(2);
  });

  test('warns of an edited original wherever its package is opened without it', async () => {
    const folder = newFolder();
    const [same, changed] = ['Cost', 'Narrative'].map((name) => writeIn(folder, `${name}.csv`, REPORT_CSV));
    for (const file of [same, changed]) await sign(file, signerOf(person, [ca]), trusting);
    appendFileSync(changed, '1.5,Added,1,1,1');
    const warning = '"Narrative.csv", beside this file, is not what was signed';
    const window = await openWindow({ args: [...NO_CARD, `${changed}.dcarcsf`] });
    await window.sees(warning);
    await window.open(`${changed}.dcarcsf`);
    await window.sees(warning);
    await window.audit('package-in-sign');
    await window.answer([`${same}.dcarcsf`, `${changed}.dcarcsf`]);
    await window.menu('check');
    await window.heading('Checked 2 files');
    const rows = await window.page.locator('tbody tr').allInnerTexts();
    expect(rows.map((row) => row.includes(warning))).toEqual([true, false]);
    expect(rows[0]).toContain('Not established');
    await window.audit('packages-alone');
  });
});

// The manual's pictures. "npm run screenshots" runs this, and keeps them.
import path from 'node:path';
import { test } from 'vitest';
import { approvedPki } from '../support/approved.ts';
import { datasetZip, programTables } from '../support/cost-dataset.ts';
import { newFolder, writeIn } from '../support/files.ts';
import { mpp } from '../support/mpp.ts';
import { describeWith, SOFTHSM } from '../support/needs.ts';
import { programOf, STATUS_DATE } from '../support/schedules.ts';
import { PIN, softHsmWith } from '../support/softhsm.ts';
import { openWindow } from '../support/window.ts';

describeWith(['Electron', 'a display', 'the native addon', 'SoftHSM'], "the manual's pictures", () => {
  test('show a file on its way from the start screen to the repository', async () => {
    const pki = await approvedPki();
    const source = writeIn(newFolder(), 'Cost dataset, November.zip', datasetZip(programTables()));
    const window = await openWindow({
      ...pki,
      args: ['--module', SOFTHSM],
      env: softHsmWith({ 'ECA token': [pki.person] }),
    });
    async function picture(name, text) {
      await window.sees(text);
      // The test's temporary folder would only puzzle a reader.
      await window.page.evaluate((folder) => {
        const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) texts.currentNode.data = texts.currentNode.data.replace(folder, 'Documents');
      }, path.dirname(source));
      await window.page.mouse.move(0, 0);
      await window.snapshot(name);
    }

    await window.resize(1366, 850);
    await picture('start', 'Expires on');
    await window.pick('Sign files', source);
    await picture('sign-preview', 'Air vehicle');
    await window.click('Continue');
    await picture('readme-sign', 'Approved: ECA Medium Hardware');
    await window.enterPin(PIN);
    await picture('sign-done', 'Upload the .dcarcsf file');
    await window.click('Check as a reviewer would');
    await window.heading('Valid');
    await picture('check-verdict', 'Air vehicle');
    await window.click('More');
    await window.click('Keep in the repository');
    await window.click(path.basename(source));
    await window.heading('Valid when received');
    await picture('check-record', 'Air vehicle');
    await window.open(
      writeIn(
        path.dirname(source),
        'Schedule, February.mpp',
        mpp(programOf(60), { statusDate: STATUS_DATE }),
      ),
    );
    await picture('schedule', 'Requirements of Airframe');
  });
});

import { expect, test } from 'vitest';
import { newFile } from '../support/files.ts';
import { mpp } from '../support/mpp.ts';
import { describeWith } from '../support/needs.ts';
import { openPreview } from '../support/preview-window.ts';
import { programOf, STATUS_DATE } from '../support/schedules.ts';

describeWith(['Electron', 'a display'], 'the schedule view', () => {
  test('shows a long outline by keyboard, searches it, and falls back with the reason', async () => {
    const tasks = programOf(3000);
    Object.assign(tasks[5], { name: 'First flight <b>\u202e', start: tasks[5].finish, isMilestone: true });
    tasks[10].isInactive = true;
    tasks[2296].name = 'Build the radome';
    const shown = await openPreview(newFile('March.mpp', mpp(tasks, { statusDate: STATUS_DATE })));
    const { page, pane } = shown;
    await shown.resize(1280, 720);
    await shown.sees('Status date Feb 26, 2027');
    await shown.sees('3,000 tasks');
    await shown.sees('Not shown: times of day');
    await shown.sees('First flight <b>\\u202e');
    expect(await shown.rowWith(/Critical design of Airframe 1\s/)).toEqual([
      '4',
      'Jan 11, 2027',
      'Feb 26, 2027',
      '100%',
    ]);
    await shown.audit('preview-schedule');

    await pane.getByRole('searchbox').focus();
    await page.keyboard.press('Tab');
    await page.keyboard.press('End');
    await shown.inView('Qualification of Training 100');
    expect(await pane.getByRole('row').count()).toBeLessThan(150);

    await page.keyboard.press('Shift+Tab');
    await page.keyboard.type('RADOME build');
    await shown.sees('1 of 3,000 tasks');
    await expect
      .poll(async () => (await pane.getByRole('rowheader').allTextContents()).map((text) => text.trim()))
      .toEqual(['Level 1: Avionics 77', 'Level 2: Build the radome']);
    await page.keyboard.type('z');
    await shown.sees('No task matches');
    await pane.getByRole('searchbox').fill('');
    await pane.getByRole('combobox').selectOption('1 level');
    await shown.sees('500 of 3,000 tasks');

    await shown.resize(1280, 720, 2);
    await shown.audit('preview-schedule-zoomed');
    await shown.resize(1280, 720);
    await shown.open(newFile('Locked.mpp', mpp(tasks, { password: 1 })));
    await shown.sees('protected by a password');
    await shown.snapshot('preview-schedule-locked');
  });
});

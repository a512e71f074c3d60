import path from 'node:path';
import { clipboard, nativeTheme } from 'electron';
import { cardReadiness, diagnosisSections } from '../../core/doctor/sections.ts';
import { changeSettings, loadConfiguration } from '../../core/settings/index.ts';
import { assertNotFixed, readPolicy } from '../../core/settings/policy.ts';
import type { SettingName } from '../../core/settings/values.ts';
import { quote, visible } from '../../core/base/text.ts';
import type { Diagnostics, SettingsRequests } from '../../contract/bridge.ts';
import type { Services } from './services.ts';
import { askToOpen, confirm } from '../window/dialogs.ts';
import { badRequest } from '../window/ipc.ts';
import type { HandlersOf } from '../../contract/request-types.ts';

export function settingsHandlers(services: Services): HandlersOf<SettingsRequests> {
  const { window, worker } = services;
  const modules = async (): Promise<string[]> => (await loadConfiguration()).settings.modules;
  let diagnostics: Diagnostics | undefined;

  return {
    async readSettings() {
      const { settings, policy } = await loadConfiguration();
      return { values: settings, fixed: Object.keys(policy.values) as SettingName[] };
    },

    async changeSettings(changes) {
      await changeSettings(changes);
      if (changes.recentFiles === false) await services.recent.clear();
      if (changes.theme) nativeTheme.themeSource = changes.theme;
    },

    async addDriver() {
      assertNotFixed(await readPolicy(), 'modules', 'no other driver can be used');
      const [file] = await askToOpen(window, 'driver');
      if (file === undefined) return null;
      await changeSettings({ modules: [...new Set([...(await modules()), file])] });
      return `Added the driver ${quote(path.basename(file))}.`;
    },

    removeDriver: async (index) =>
      changeSettings({ modules: (await modules()).filter((_module, place) => place !== index) }),

    async chooseOutputFolder() {
      const [outputFolder] = await askToOpen(window, 'folder');
      if (outputFolder === undefined) return null;
      await changeSettings({ outputFolder });
      return 'Signed files will be saved there.';
    },

    clearOutputFolder: () => changeSettings({ outputFolder: null }),
    listTrust: () => worker.call('listTrust', undefined),

    async importBundle() {
      assertNotFixed(await readPolicy(), 'bundles', 'no other bundle can be imported');
      const [file] = await askToOpen(window, 'bundle');
      return file === undefined ? null : worker.call('importBundle', [file]);
    },

    async importLists(from) {
      const paths = await askToOpen(window, from === 'folder' ? 'listFolder' : 'lists');
      return paths.length === 0 ? null : worker.call('importBundle', paths);
    },

    pruneLists: async () => `Removed ${await worker.call('pruneLists', undefined)} of the lists.`,

    async addRoot() {
      assertNotFixed(await readPolicy(), 'roots', 'no other root can be trusted');
      const [file] = await askToOpen(window, 'root');
      if (file === undefined) return null;
      const { name, sha256 } = await worker.call('findRoot', file);
      const warning = `Whoever holds its key can make signatures that Sealbench will call valid, though never ECA or DoD. Compare this SHA-256 fingerprint with one from a source that you trust:\n\n${sha256}`;
      if (!(await confirm(window, `Trust ${quote(name)} as a root?`, warning, 'Trust it'))) return null;
      await worker.call('addRoot', { file, sha256 });
      return `${quote(name)} is now trusted.`;
    },

    removeCertificate: async (sha256) => `Removed ${quote(await worker.call('removeCertificate', sha256))}.`,

    async diagnose() {
      const diagnosis = await (await services.cards()).diagnose();
      diagnosis.runtime = `Electron ${process.versions.electron}, Chromium ${process.versions.chrome}, Node ${process.versions.node}`;
      return (diagnostics = {
        isReady: !diagnosis.cardProblem,
        readiness: cardReadiness(diagnosis),
        sections: diagnosisSections(diagnosis),
      });
    },

    copyDiagnostics() {
      if (!diagnostics) throw badRequest();
      const lines = diagnostics.sections.flatMap(({ title, fields }) => [
        title,
        ...fields.map(([name, value]) => `  ${name}: ${value}`),
        '',
      ]);
      return clipboard.writeText([...lines, diagnostics.readiness].map(visible).join('\n'));
    },
  };
}

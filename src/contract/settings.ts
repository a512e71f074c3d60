// The part of the bridge for the settings and the diagnostics. Types only.
import type { Section } from '../core/doctor/sections.ts';
import type { SettingName, Settings } from '../core/settings/values.ts';
import type { TrustListing } from '../core/trust/store/manage.ts';

export type { SettingName, TrustListing };
export type { StoredCertificate } from '../core/trust/store/manage.ts';

export interface SettingsView {
  values: Settings;
  /** Those that the administrator's policy fixes. */
  fixed: SettingName[];
}

/** Settings that hold paths are changed by way of dialogs instead. */
export type SettingChanges = Partial<
  Pick<
    Settings,
    'require' | 'offline' | 'proxy' | 'timestampAuthority' | 'pdfFormat' | 'theme' | 'recentFiles'
  >
>;

export interface Diagnostics {
  isReady: boolean;
  readiness: string;
  sections: Section[];
}

/** A request that may open a dialog answers null where the user cancels it, and else says what was done. */
export interface SettingsRequests {
  readSettings(none: null): SettingsView;
  changeSettings(changes: SettingChanges): void;
  addDriver(none: null): string | null;
  removeDriver(index: number): void;
  chooseOutputFolder(none: null): string | null;
  clearOutputFolder(none: null): void;
  listTrust(none: null): TrustListing;
  importBundle(none: null): string | null;
  importLists(from: 'files' | 'folder'): string | null;
  pruneLists(none: null): string;
  addRoot(none: null): string | null;
  removeCertificate(sha256: string): string | null;
  diagnose(none: null): Diagnostics;
  /** Puts the last diagnostics on the clipboard. */
  copyDiagnostics(none: null): void;
}

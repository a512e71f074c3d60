<script lang="ts">
  import { onMount } from 'svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import Tabs from '../components/Tabs.svelte';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import AddressSetting from './AddressSetting.svelte';
  import DriverSetting from './DriverSetting.svelte';
  import { SettingsEditor } from './editor.svelte.ts';
  import Setting from './Setting.svelte';
  import TrustSettings from './TrustSettings.svelte';

  const TABS = ['Trust', 'Signing', 'Network', 'Appearance'] as const;
  const THEMES = { system: 'As the system is set', light: 'Light', dark: 'Dark' } as const;

  let isOpen: boolean = true;
  let hasChanged: boolean = false;
  const editor: SettingsEditor = new SettingsEditor(() => {
    // A change can still be on its way when the sheet closes.
    if (isOpen) hasChanged = true;
    else shell.settingsVersion++;
  });
  let tab: (typeof TABS)[number] = $state('Trust');

  onMount(() => {
    void editor.load();
    return (): void => {
      isOpen = false;
      if (hasChanged) shell.settingsVersion++;
    };
  });
</script>

<Sheet title="Settings" onclose={() => (shell.sheet = undefined)}>
  {#if editor.view}
    {@const { values } = editor.view}
    <Tabs label="Groups of settings" tabs={TABS} bind:current={tab}>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
      <div class="page" role="group" aria-label="{tab} settings" tabindex="0">
        {#if tab === 'Trust'}
          <TrustSettings {editor} {values} />
        {:else if tab === 'Signing'}
          <Setting title="Where signed files are saved" isFixed={editor.isFixed('outputFolder')}>
            <p><bdi>{values.outputFolder ?? 'Beside each original'}</bdi></p>
            <div class="row">
              <button onclick={() => editor.apply(ask('chooseOutputFolder', null))}>Choose a folder…</button>
              {#if values.outputFolder !== null}
                <button onclick={() => editor.apply(ask('clearOutputFolder', null))}>
                  Save beside each original
                </button>
              {/if}
            </div>
          </Setting>
          <DriverSetting {editor} modules={values.modules} />
        {:else if tab === 'Network'}
          <Setting
            title="Connections"
            explanation="Sealbench connects only to ask about certificates and for timestamps. It never sends your files, and reports nothing about you."
            isFixed={editor.isFixed('offline')}
          >
            <label class="choice">
              <input
                type="checkbox"
                checked={values.offline}
                onchange={({ currentTarget }) => editor.set({ offline: currentTarget.checked })}
              />
              Work offline. Whether a certificate is revoked may then be unknown.
            </label>
          </Setting>
          <AddressSetting
            {editor}
            name="proxy"
            title="Proxy"
            explanation="Leave it empty to use the system's own."
            placeholder="http://proxy.example:8080"
          />
          <AddressSetting
            {editor}
            name="timestampAuthority"
            title="Timestamp authority"
            explanation="An RFC 3161 service that proves when a file was received, or an image signed. A .dcarcsf cannot carry a timestamp."
            placeholder="None"
          />
        {:else}
          <Setting
            title="Theme"
            explanation="The system's high contrast colours are always followed. The View menu zooms."
            isFixed={editor.isFixed('theme')}
          >
            <div>
              {#each ['system', 'light', 'dark'] as const as theme (theme)}
                <label class="choice">
                  <input
                    type="radio"
                    name="theme"
                    checked={values.theme === theme}
                    onchange={() => editor.set({ theme })}
                  />
                  {THEMES[theme]}
                </label>
              {/each}
            </div>
          </Setting>
          <Setting title="Recent files" isFixed={editor.isFixed('recentFiles')}>
            <label class="choice">
              <input
                type="checkbox"
                checked={values.recentFiles}
                onchange={({ currentTarget }) => editor.set({ recentFiles: currentTarget.checked })}
              />
              List them on the start page. Turning this off deletes the list.
            </label>
          </Setting>
        {/if}
      </div>
    </Tabs>
  {/if}
  {#if editor.problem}<Notice tone="bad" urgent>{editor.problem.message}</Notice>{/if}
  <div role="status">
    {#if editor.news}<Notice tone="neutral">{editor.news}</Notice>{/if}
  </div>
</Sheet>

<style>
  .page {
    flex: 1;
    min-height: 0;
    margin: 0 -0.3rem;
    padding: 0.5rem 0.3rem 0;
    overflow-y: auto;
  }
</style>

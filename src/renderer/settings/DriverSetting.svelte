<script lang="ts">
  import { ask } from '../requests.ts';
  import type { SettingsEditor } from './editor.svelte.ts';
  import Setting from './Setting.svelte';

  const { editor, modules }: { editor: SettingsEditor; modules: string[] } = $props();
</script>

<Setting
  title="Card drivers"
  explanation="Sealbench finds ActivClient, SafeNet, OpenSC, Yubico, CACKey and Windows' own certificate store by itself. If your token came with another PKCS#11 driver, name it here. Only those named are then used."
  isFixed={editor.isFixed('modules')}
>
  {#each modules as module, index (index)}
    <p class="row">
      <bdi>{module}</bdi>
      <button
        class="link small"
        aria-label="Remove {module}"
        onclick={() => editor.apply(ask('removeDriver', index))}
      >
        Remove
      </button>
    </p>
  {:else}
    <p>Found automatically</p>
  {/each}
  <div class="row"><button onclick={() => editor.apply(ask('addDriver', null))}>Add a driver…</button></div>
</Setting>

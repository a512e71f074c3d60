<script lang="ts">
  import type { TrustListing } from '../../contract/bridge.ts';
  import { ask } from '../requests.ts';
  import { counted } from '../words.ts';
  import type { SettingsEditor } from './editor.svelte.ts';
  import Setting from './Setting.svelte';

  const { editor }: { editor: SettingsEditor } = $props();

  const KINDS = { crl: 'List', 'delta-crl': 'Update', 'ocsp-response': 'OCSP answer' } as const;
  /** More would push the other settings out of sight. */
  const MAX_UNFOLDED = 6;

  const all: TrustListing['lists'] = $derived(editor.trust?.lists ?? []);
  const lists: TrustListing['lists'] = $derived(all.filter(({ isReplaced }) => !isReplaced));
  const replaced: number = $derived(all.length - lists.length);
  const outOfDate: number = $derived(lists.filter(({ isOutOfDate }) => isOutOfDate).length);
</script>

{#snippet rows()}
  <ul>
    {#each lists as { role, name, age, sha256, isOutOfDate } (sha256)}
      <li>
        <bdi title="SHA-256 {sha256}">{name}</bdi>
        <span class="small" class:quiet={!isOutOfDate}>{KINDS[role]} {age}</span>
        <button
          class="link small"
          aria-label="Remove the {KINDS[role]} of {name}"
          onclick={() => editor.apply(ask('removeCertificate', sha256))}
        >
          Remove
        </button>
      </li>
    {/each}
  </ul>
{/snippet}

<Setting
  title="Revocation lists"
  explanation="If this computer cannot reach a list, the check names its address. Fetch it elsewhere, and import it here: lists, OCSP answers, or a ZIP of them."
  isFixed={false}
>
  <div class="row">
    <button onclick={() => editor.apply(ask('importLists', 'files'))}>Import lists…</button>
    <button onclick={() => editor.apply(ask('importLists', 'folder'))}>Import a folder…</button>
    {#if replaced > 0}
      <button onclick={() => editor.apply(ask('pruneLists', null))}>
        Remove {counted(replaced, 'replaced list')}
      </button>
    {/if}
  </div>
  {#if lists.length > MAX_UNFOLDED}
    <details>
      <summary>{counted(lists.length, 'list')}, {outOfDate} out of date</summary>
      {@render rows()}
    </details>
  {:else if lists.length > 0}
    {@render rows()}
  {/if}
</Setting>

<style>
  li {
    display: flex;
    align-items: center;
    gap: 1rem;
    padding: 0.15rem 0;
    border-bottom: 1px solid var(--line);
  }

  li bdi {
    flex: 1;
  }
</style>

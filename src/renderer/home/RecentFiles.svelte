<script lang="ts">
  import { onMount } from 'svelte';
  import type { ChosenFile } from '../../contract/bridge.ts';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';

  let recent: ChosenFile[] = $state.raw([]);

  onMount(load);
  shell.onSettingsChange(load);

  async function load(): Promise<void> {
    recent = (await ask('listRecent', null)).result ?? [];
  }

  async function clear(): Promise<void> {
    shell.problem = (await ask('clearRecent', null)).problem ?? null;
    await load();
    document.querySelector('h1')?.focus();
  }
</script>

{#if recent.length > 0}
  <section class="stack" aria-labelledby="recent-title">
    <div class="row">
      <h2 id="recent-title">Recent</h2>
      <button class="link small" onclick={clear}>Clear the list</button>
    </div>
    <ul>
      {#each recent as { id, name, folder } (id)}
        <li>
          <button class="link" onclick={() => shell.openAgain(id)}><bdi>{name || folder}</bdi></button>
          <span class="quiet small" title={folder}><bdi>{folder}</bdi></span>
        </li>
      {/each}
    </ul>
  </section>
{/if}

<style>
  .row {
    justify-content: space-between;
  }

  li {
    display: flex;
    align-items: baseline;
    gap: 0.7rem;
  }

  li button {
    flex: none;
    max-width: 70%;
    overflow-wrap: anywhere;
  }

  li span {
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }
</style>

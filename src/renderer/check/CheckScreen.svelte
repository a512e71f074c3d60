<script lang="ts">
  import type { CheckResult } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import Notice from '../components/Notice.svelte';
  import { shell } from '../shell.svelte.ts';
  import type { CheckItem } from './check-item.svelte.ts';
  import type { CheckList } from './check-list.svelte.ts';
  import CheckTable from './CheckTable.svelte';
  import Inspector from './Inspector.svelte';
  import { pairStateOf } from './pairs.ts';
  import SignDue from './SignDue.svelte';

  const { list }: { list: CheckList } = $props();

  /** The row to return the keyboard to. */
  let lastInspected: CheckItem | undefined = $state.raw();

  shell.onSettingsChange(() => list.checkAgain());

  function showTable(): void {
    lastInspected = list.inspected;
    list.inspected = undefined;
  }
</script>

{#if list.inspected}
  {#each [list.inspected] as item (item.file.id + String(shell.settingsVersion))}
    <Inspector
      file={item.file}
      onresult={(result: CheckResult) => {
        list.record(result);
      }}
    >
      {#snippet back()}
        {#if list.hasTable}<button onclick={showTable}>
            <Icon name="back" />
            {list.items.length > 1 ? `All ${list.items.length} files` : 'Back'}
          </button>{/if}
      {/snippet}
      {#snippet notice()}
        {@const { label, tone, advice, isDue } = pairStateOf(item)}
        {#if item.pair && isDue}
          <Notice {tone}>
            <div class="stack">
              <p><strong><bdi>{item.pair.original.name}</bdi>: {label}.</strong> {advice}</p>
              <div><SignDue {list} only={item} /></div>
            </div>
          </Notice>
        {/if}
      {/snippet}
    </Inspector>
  {/each}
{:else}
  <CheckTable {list} {lastInspected} />
{/if}

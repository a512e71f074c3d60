<!-- Signs what is missing or stale in an author's folder, and asks before a signed copy is replaced. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { ChosenFile, FormatName } from '../../contract/bridge.ts';
  import Sheet from '../components/Sheet.svelte';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { CheckItem } from './check-item.svelte.ts';
  import type { CheckList } from './check-list.svelte.ts';
  import { dueFiles, type DueFiles } from './pairs.ts';

  /** With `only`, for that one file of the list. */
  const { list, only }: { list: CheckList; only?: CheckItem } = $props();

  const MAX_NAMED: number = 8;

  let pdfFormat: FormatName = $state('dcarcsf');
  const groups: DueFiles[] = $derived(dueFiles(only ? [only] : list.items, pdfFormat));
  let asked: DueFiles | undefined = $state.raw();

  onMount(async (): Promise<void> => {
    pdfFormat = (await ask('readSettings', null)).result?.values.pdfFormat ?? pdfFormat;
  });

  function labelOf({ files, format }: DueFiles): string {
    if (only) return 'Sign the original again';
    const way = format === 'dcarcsf' ? '.dcarcsf' : format.toUpperCase();
    return `Sign ${counted(files.length, 'file')}${groups.length > 1 ? ` as ${way}` : ''}`;
  }

  function sign(files: ChosenFile[], { format }: DueFiles): void {
    shell.signAs(files, format, list.origin);
  }
</script>

{#each groups as group (group.format)}
  <button
    class:primary={list.hasPairs && !only}
    onclick={() => {
      if (group.replaced.length > 0) asked = group;
      else sign(group.files, group);
    }}
  >
    {labelOf(group)}…
  </button>
{/each}

{#if asked}
  {@const group: DueFiles = asked}
  {@const { replaced, missing } = group}
  <Sheet small title="Replace {counted(replaced.length, 'signed file')}?" onclose={() => (asked = undefined)}>
    <ul>
      {#each replaced.slice(0, MAX_NAMED) as { id, name } (id)}<li><bdi>{name}</bdi></li>{/each}
      {#if replaced.length > MAX_NAMED}<li>and {counted(replaced.length - MAX_NAMED, 'other')}</li>{/if}
    </ul>
    <p class="quiet">
      The earlier version and its signatures will be lost. If you sent it to someone, keep a copy first.
      Nothing is replaced until you have seen the files and signed them.
    </p>
    <div class="row">
      <button
        class="primary"
        onclick={() => {
          sign(group.files, group);
        }}
      >
        Go on and replace
      </button>
      {#if missing.length > 0}
        <button
          onclick={() => {
            sign(missing, group);
          }}
        >
          Sign only the {missing.length === 1 ? 'new file' : counted(missing.length, 'new file')}
        </button>
      {/if}
    </div>
  </Sheet>
{/if}

<!-- Signs what is missing or stale in an author's folder, and asks before a signed copy is replaced. -->
<script lang="ts">
  import type { ChosenFile } from '../../contract/bridge.ts';
  import Sheet from '../components/Sheet.svelte';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { CheckList } from './check-list.svelte.ts';
  import { dueFiles, type DueFiles } from './pairs.ts';

  const { list }: { list: CheckList } = $props();

  const MAX_NAMED: number = 8;

  const groups: DueFiles[] = $derived(dueFiles(list.items));
  let asked: DueFiles | undefined = $state.raw();

  function sign(files: ChosenFile[], { format }: DueFiles): void {
    shell.signDue(files, format, list.origin);
  }
</script>

{#each groups as group (group.format)}
  <button
    class:primary={list.hasPairs}
    onclick={() => {
      if (group.replaced.length > 0) asked = group;
      else sign(group.files, group);
    }}
  >
    Sign {counted(group.files.length, 'file')}{groups.length > 1 ? ` as ${group.format}` : ''}…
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
          Sign only the {counted(missing.length, 'new file')}
        </button>
      {/if}
    </div>
  </Sheet>
{/if}

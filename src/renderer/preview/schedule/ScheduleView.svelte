<!-- Any schedule: its heading, a search, the outline with its Gantt bars, and what is left out. -->
<script lang="ts">
  import type { SchedulePage, TaskFilter } from '../../../contract/bridge.ts';
  import Placeholder from '../../components/Placeholder.svelte';
  import { counted, dayInWords, inDigits } from '../../words.ts';
  import type { Reader } from '../reader.ts';
  import Waiting from '../controls/Waiting.svelte';
  import TaskTable from './TaskTable.svelte';

  const MAX_SEARCH_LENGTH = 200;
  const MAX_LEVEL_CHOICES = 9;

  const { reader }: { reader: Reader } = $props();

  let search: string = $state('');
  let depth: number = $state(0);
  let shown: { page: SchedulePage; filter: TaskFilter } | undefined = $state.raw();

  $effect(() => {
    const filter = { search: search.trim(), depth };
    let isWanted = true;
    void reader.get('previewSchedule', filter).then((page) => {
      if (isWanted && page) shown = { page, filter };
    });
    return (): void => {
      isWanted = false;
    };
  });
</script>

{#if !shown}
  <Waiting />
{:else}
  {@const { page, filter } = shown}
  <div class="heading">
    <div class="facts">
      {#if page.marking}<p class="marking">{page.marking}</p>{/if}
      <h3>{page.name || 'Schedule'}</h3>
      <p class="small">
        {#if page.statusDate}
          <span class="status">Status date {dayInWords(page.statusDate)}</span>
        {:else}
          No status date
        {/if}
        ·
        <span role="status">
          {page.matches < page.tasks ? `${inDigits(page.matches)} of ` : ''}{counted(page.tasks, 'task')}
        </span>
      </p>
    </div>
    {#if page.levels > 1}
      <select aria-label="Levels of the outline" bind:value={depth} disabled={filter.search !== ''}>
        <option value={0}>All levels</option>
        {#each { length: Math.min(page.levels - 1, MAX_LEVEL_CHOICES) }, index (index)}
          <option value={index + 1}>{counted(index + 1, 'level')}</option>
        {/each}
      </select>
    {/if}
    <input
      type="search"
      aria-label="Search the tasks"
      placeholder="Search the tasks"
      maxlength={MAX_SEARCH_LENGTH}
      bind:value={search}
    />
  </div>
  {#if page.rows === 0}
    <Placeholder title={page.tasks === 0 ? 'This schedule has no tasks' : 'No task matches'} />
  {:else}
    {#key shown}
      <TaskTable {page} load={(block: number) => reader.get('previewTasks', { ...filter, block })} />
    {/key}
  {/if}
  <p class="left-out quiet small">{page.leftOut} A signature covers the whole file.</p>
{/if}

<style>
  .heading {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4rem 0.6rem;
    padding: 0.5rem 0.8rem;
    border-bottom: 1px solid var(--line);
  }

  .facts {
    flex: 1 1 14rem;
    min-width: 0;
    overflow-wrap: anywhere;
  }

  h3 {
    font-size: 1.05rem;
  }

  .marking {
    font-size: 0.85rem;
    font-weight: 600;
  }

  .status {
    padding-left: 0.35rem;
    border-left: 2px solid var(--caution);
  }

  .left-out {
    flex: none;
    padding: 0.35rem 0.8rem;
    border-top: 1px solid var(--line);
  }
</style>

<script lang="ts">
  import type { SchedulePage, TaskRow } from '../../../contract/bridge.ts';
  import { dayInWords } from '../../words.ts';
  import BlockScroller from '../controls/BlockScroller.svelte';
  import GanttBar from './GanttBar.svelte';
  import { Timeline } from './timeline.ts';

  interface Props {
    page: SchedulePage;
    load: (block: number) => Promise<TaskRow[] | undefined>;
  }

  const MAX_INDENT = 10;
  const MAX_ID_WIDTH = 14;

  const { page, load }: Props = $props();

  const timeline: Timeline = $derived(new Timeline(page));
  const status: string | undefined = $derived(
    page.statusDate ? `${timeline.endOf(page.statusDate)}%` : undefined,
  );
</script>

<BlockScroller label="Tasks" count={Math.ceil(page.rows / page.rowsPerBlock)} {load}>
  {#snippet children(blocks: { index: number; content: TaskRow[] }[])}
    <table aria-label="Tasks" aria-rowcount={page.rows + 1} style:--status={status}>
      <thead>
        <tr aria-rowindex={1}>
          <th scope="col" style:width="{Math.min(Math.max(page.longestId, 2), MAX_ID_WIDTH) + 2.5}ch">ID</th>
          <th scope="col">Task</th>
          <th scope="col" class="day">Start</th>
          <th scope="col" class="day">Finish</th>
          <th scope="col" class="percent">Done</th>
          <th scope="col" class="scale" aria-hidden="true">
            {#each page.span ? timeline.marks() : [] as { label, place } (place)}
              {#if place < 86}<span style:left="{place}%">{label}</span>{/if}
            {/each}
          </th>
        </tr>
      </thead>
      {#each blocks as { index, content } (index)}
        <tbody data-block={index}>
          {#each content as task, offset (offset)}
            <tr aria-rowindex={index * page.rowsPerBlock + offset + 2} class:summary={task.isSummary}>
              <td class="id">{task.id}</td>
              <th scope="row" style:padding-left="{0.4 + 0.8 * Math.min(task.level - 1, MAX_INDENT)}rem">
                <span class="spoken">Level {task.level}{task.isMilestone ? ', milestone' : ''}:</span>
                <span class:inactive={task.remark === 'inactive'}>{task.name || '(no name)'}</span>
                {#if task.remark}<small>{task.remark}</small>{/if}
              </th>
              <td class="day">{task.start && dayInWords(task.start)}</td>
              <td class="day">{task.finish && dayInWords(task.finish)}</td>
              <td class="percent">{task.percent === null ? '' : `${task.percent}%`}</td>
              <td class="gantt" class:status aria-hidden="true"><GanttBar {task} {timeline} /></td>
            </tr>
          {/each}
        </tbody>
      {/each}
    </table>
  {/snippet}
</BlockScroller>

<style>
  table {
    width: 100%;
    min-width: 46rem;
    border-spacing: 0;
    table-layout: fixed;
    font-size: 0.9rem;
    font-variant-numeric: tabular-nums;
  }

  th,
  td {
    padding: 0.22rem 0.4rem;
    border-bottom: 1px solid var(--line);
    text-align: left;
    vertical-align: top;
    font-weight: inherit;
    overflow-wrap: anywhere;
  }

  thead th {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--ground);
    font-weight: 600;
  }

  .summary th {
    font-weight: 600;
  }

  .id {
    color: var(--quiet);
  }

  .day,
  .percent {
    width: 7rem;
    text-align: right;
    white-space: nowrap;
  }

  .percent {
    width: 4.2rem;
  }

  .inactive {
    text-decoration: line-through;
  }

  small {
    color: var(--caution);
  }

  .scale,
  .gantt {
    width: 29%;
    border-left: 1px solid var(--line);
  }

  .scale span {
    position: absolute;
    bottom: 0;
    padding: 0 0 0.25rem 0.2rem;
    border-left: 1px solid var(--edge);
    color: var(--quiet);
    font-size: 0.7rem;
    font-weight: 400;
    white-space: nowrap;
  }

  .gantt {
    position: relative;
  }

  .status::after {
    content: '';
    position: absolute;
    inset: 0 auto -1px var(--status);
    border-left: 2px solid var(--caution);
  }
</style>

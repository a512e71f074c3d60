<!-- One task on the timeline. It draws only what the cells beside it say. -->
<script lang="ts">
  import type { TaskRow } from '../../../contract/bridge.ts';
  import type { Timeline } from './timeline.ts';

  const { task, timeline }: { task: TaskRow; timeline: Timeline } = $props();
</script>

{#if task.start && task.finish}
  {@const left = timeline.startOf(task.start)}
  {@const right = timeline.endOf(task.finish)}
  {#if task.isMilestone && task.start === task.finish}
    <span class="milestone" class:done={task.percent === 100} style:left="{(left + right) / 2}%"></span>
  {:else}
    <span
      class="bar"
      class:summary={task.isSummary}
      style:left="{left}%"
      style:width="{Math.max(right - left, 0)}%"
    >
      <span style:width="{task.percent ?? 0}%"></span>
    </span>
  {/if}
{/if}

<style>
  .bar,
  .milestone {
    --ink: var(--accent);
    position: absolute;
    top: 0.55rem;
    height: 0.75rem;
    border: 1px solid var(--ink);
    background: var(--accent-wash);
    forced-color-adjust: none;
  }

  .bar {
    display: flex;
    min-width: 3px;
    border-radius: 2px;
  }

  .summary {
    --ink: var(--quiet);
    top: 0.7rem;
    height: 0.45rem;
    border-radius: 0;
    background: var(--line);
  }

  .milestone {
    width: 0.7rem;
    height: 0.7rem;
    transform: translateX(-50%) rotate(45deg);
  }

  .bar span,
  .done {
    background: var(--ink);
  }

  @media (forced-colors: active) {
    .bar,
    .milestone {
      --ink: CanvasText;
      background: Canvas;
    }

    .done {
      background: CanvasText;
    }
  }
</style>

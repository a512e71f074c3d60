<script lang="ts">
  import type { CurvePoint } from '../../../contract/bridge.ts';
  import Chart from './Chart.svelte';
  import { SERIES } from './chart.ts';
  import { figureInWords } from './figure-words.ts';

  const { points }: { points: CurvePoint[] } = $props();

  /** The reporting period is the last with an earned value. */
  const status: number = $derived(points.findLastIndex(({ bcwp }) => bcwp !== null));

  function showStatus(scroller: HTMLElement): void {
    const row = scroller.querySelector<HTMLElement>('[aria-current]');
    scroller.scrollTop = (row?.offsetTop ?? 0) - 4 * (row?.offsetHeight ?? 0);
  }
</script>

<div class="curves">
  <Chart {points} {status} />
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="table" role="group" aria-label="Values of the curves" tabindex="0" use:showStatus>
    <table aria-label="Cumulative dollars by period">
      <thead>
        <tr>
          <th scope="col">Period</th>
          {#each SERIES as { name } (name)}<th scope="col">{name}</th>{/each}
        </tr>
      </thead>
      <tbody>
        {#each points as point, place (point.period)}
          <tr aria-current={place === status ? 'date' : undefined}>
            <th scope="row">{point.period} <span class="quiet">{point.end}</span></th>
            {#each SERIES as { figure } (figure)}<td>{figureInWords(figure, point[figure])}</td>{/each}
          </tr>
        {/each}
      </tbody>
    </table>
  </div>
</div>

<style>
  .curves {
    display: grid;
    grid-template-columns: minmax(0, 1fr);
    gap: 0.6rem;
  }

  @container (min-width: 52rem) {
    .curves {
      grid-template-columns: minmax(0, 1fr) max-content;
    }
  }

  .table {
    position: relative;
    max-height: 178px;
    border: 1px solid var(--line);
    border-radius: 6px;
    overflow: auto;
    scrollbar-gutter: stable;
  }

  [aria-current] {
    background: var(--accent-wash);
  }
</style>

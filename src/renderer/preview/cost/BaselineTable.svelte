<!-- From the sum of the detail to the performance measurement baseline that the dataset states. -->
<script lang="ts">
  import type { BaselineRow } from '../../../contract/bridge.ts';
  import { figureInWords, MEASURES } from './figure-words.ts';

  const { rows }: { rows: BaselineRow[] } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div role="group" aria-label="Performance measurement baseline" tabindex="0">
  <table>
    <thead>
      <tr>
        <th scope="col">Performance measurement baseline (PMB), in dollars</th>
        {#each MEASURES as measure (measure)}<th scope="col">{measure.toUpperCase()}</th>{/each}
      </tr>
    </thead>
    <tbody>
      {#each rows as { name, measures, isSum, disagrees = [] } (name)}
        <tr class:sum={isSum}>
          <th scope="row">{name}</th>
          {#each MEASURES as measure (measure)}
            <td>
              {#if disagrees.includes(measure)}<small>differs</small>{/if}
              {figureInWords(measure, measures[measure])}
            </td>
          {/each}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  div {
    overflow-x: auto;
  }

  .sum {
    font-weight: 600;
  }

  small {
    padding: 0 0.3rem;
    border-radius: 3px;
    background: var(--caution-wash);
    color: var(--caution);
  }
</style>

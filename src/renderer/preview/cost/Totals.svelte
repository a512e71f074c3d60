<script lang="ts">
  import type { Figures } from '../../../contract/bridge.ts';
  import { figureInWords, INDICATORS, isUnfavorable, MEANINGS, MEASURES } from './figure-words.ts';

  const { figures }: { figures: Figures } = $props();
</script>

<div class="totals" role="group" aria-label="Totals">
  {#each [MEASURES, INDICATORS] as group (group)}
    <dl class:measures={group === MEASURES}>
      {#each group as figure (figure)}
        <div>
          <dt><strong>{figure.toUpperCase()}</strong> <span class="quiet">{MEANINGS[figure]}</span></dt>
          <dd class:unfavorable={isUnfavorable(figure, figures[figure])}>
            {figureInWords(figure, figures[figure], '$')}
          </dd>
        </div>
      {/each}
    </dl>
  {/each}
</div>

<style>
  .totals {
    border: 1px solid var(--line);
    border-radius: 6px;
    overflow: hidden;
  }

  dl {
    display: flex;
    flex-wrap: wrap;
  }

  dl div {
    flex: 1 1 9.5rem;
    padding: 0.3rem 0.7rem;
  }

  dt {
    font-size: 0.8rem;
  }

  dd {
    font-size: 1.05rem;
    font-weight: 600;
    line-height: 1.3;
    white-space: nowrap;
  }

  .measures {
    background: var(--accent-wash);
  }

  .measures dd {
    font-size: 1.25rem;
  }
</style>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Standing } from '../../contract/bridge.ts';
  import { takeFocus } from '../focus.ts';
  import Icon from './Icon.svelte';

  interface Props {
    standing: Standing;
    summary: string;
    /** Across the window, and not inside a panel. */
    wide?: boolean;
    /** Stands at the end. */
    children?: Snippet;
  }

  const { standing, summary, wide = false, children }: Props = $props();
  const id: string = $props.id();
</script>

<div class="verdict {standing.tone}" class:wide>
  <span><Icon name={standing.tone} size={wide ? 36 : 28} /></span>
  <div>
    <h2 tabindex="-1" aria-describedby={id} use:takeFocus>{standing.label}</h2>
    <p {id}>{summary}</p>
  </div>
  {@render children?.()}
</div>

<style>
  .verdict {
    display: flex;
    gap: 0.7rem;
    padding: 0.8rem 0.9rem;
    border: 1px solid transparent;
    border-radius: 6px;
    background: var(--wash);
  }

  .wide {
    flex-wrap: wrap;
    align-items: center;
    gap: 0.4rem 0.9rem;
    padding: 0.65rem 1.2rem;
    border-width: 0 0 2px;
    border-color: var(--tone);
    border-radius: 0;
  }

  div div {
    flex: 1 1 14rem;
  }

  span {
    display: flex;
  }

  span,
  h2 {
    color: var(--tone);
  }
</style>

<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Tone } from '../../contract/bridge.ts';
  import Icon from './Icon.svelte';

  const { tone, urgent = false, children }: { tone: Tone; urgent?: boolean; children: Snippet } = $props();
</script>

<div class="notice {tone}" role={urgent ? 'alert' : undefined}>
  <span><Icon name={tone} /></span>
  <div>{@render children()}</div>
</div>

<style>
  .notice {
    display: flex;
    gap: 0.6rem;
    padding: 0.65rem 0.8rem;
    border: 1px solid transparent;
    border-radius: 6px;
    background: var(--wash);
  }

  .notice > div {
    flex: 1;
    min-width: 0;
  }

  span {
    display: flex;
    padding-top: 0.1rem;
    color: var(--tone);
  }
</style>

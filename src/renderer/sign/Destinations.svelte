<script lang="ts">
  import type { Destination, Plan } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import { counted } from '../words.ts';

  const { plan, onmove }: { plan: Plan; onmove: () => void } = $props();

  const NAMED: number = 5;

  const [first, second]: (Destination | undefined)[] = $derived(plan.destinations);
  const isOneFolder: boolean = $derived(plan.destinations.every(({ folder }) => folder === first?.folder));
  const taken: string[] = $derived(plan.destinations.filter((each) => each.taken).map(({ name }) => name));
</script>

<div class="stack">
  {#if taken.length > 0}
    <Notice tone="caution">
      This replaces the existing <bdi>{taken.slice(0, NAMED).join(', ')}</bdi>{taken.length > NAMED
        ? ` and ${counted(taken.length - NAMED, 'other')}`
        : ''}.
    </Notice>
  {/if}
  <p class="small">
    <span class="quiet">Will be saved</span>
    {#if first && !second}<span class="quiet">as</span> <bdi>{first.name}</bdi>{/if}
    {#if isOneFolder}<span class="quiet">in <bdi>{first?.folder}</bdi></span>{:else}beside each original{/if}
    {#if !plan.isFixed}<button type="button" class="link" onclick={onmove}>Change…</button>{/if}
  </p>
</div>

<style>
  div {
    margin-top: auto;
  }
</style>

<!-- A body that scrolls, over actions that stay in view. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  const { children, actions }: { children: Snippet; actions: Snippet } = $props();
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div class="body" role="group" aria-label="Details" tabindex="0">{@render children()}</div>
<div class="actions">{@render actions()}</div>

<style>
  div {
    display: flex;
    padding: 1rem 1.4rem;
  }

  .body {
    flex: 1;
    flex-direction: column;
    gap: 0.85rem;
    min-height: 0;
    position: relative;
    outline-offset: -2px;
    overflow-y: auto;
  }

  .body > :global(h3) {
    margin-bottom: -0.5rem;
  }

  .actions {
    flex-wrap: wrap;
    padding-block: 0.8rem;
    gap: 0.6rem;
    border-top: 1px solid var(--line);
  }

  .actions :global(.primary) {
    flex: 1 0 auto;
  }
</style>

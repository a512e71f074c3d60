<script lang="ts">
  import type { Fact } from '../../contract/bridge.ts';

  const { facts }: { facts: Fact[] } = $props();
</script>

<dl>
  {#each facts as { name, value, exact }, index (index)}
    <dt class="quiet">{name}</dt>
    <dd class:exact><bdi>{value}</bdi></dd>
  {/each}
</dl>

<style>
  dl {
    display: grid;
    grid-template-columns: var(--names, 6.4rem) minmax(0, 1fr);
    align-items: baseline;
    gap: 0.35rem 0.6rem;
  }

  .exact {
    font: 0.82rem/1.6 var(--monospace);
  }
</style>

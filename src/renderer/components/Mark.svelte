<!-- An outcome by its icon and its words, so that colour is never the only sign. -->
<script lang="ts">
  import type { Standing } from '../../contract/bridge.ts';
  import Icon from './Icon.svelte';

  const { label, tone }: Standing = $props();
</script>

<span class={tone}><Icon name={tone === 'neutral' ? 'none' : tone} size={17} /> {label}</span>

<style>
  span {
    display: inline-flex;
    align-items: center;
    gap: 0.35rem;
    color: var(--tone);
    font-weight: 600;
    overflow-wrap: normal;
    vertical-align: top;
  }

  .neutral {
    color: var(--quiet);
    font-weight: 400;
  }
</style>

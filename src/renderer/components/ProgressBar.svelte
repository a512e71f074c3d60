<script lang="ts">
  import { onMount } from 'svelte';
  import type { Events, Task } from '../../contract/bridge.ts';
  import { bridge } from '../requests.ts';
  import { sizeInWords } from '../words.ts';

  const { task, label }: { task: Task; label: string } = $props();

  let progress: Events['progress'] | undefined = $state.raw();
  onMount(() =>
    bridge.on('progress', (latest) => {
      if (latest.task === task) progress = latest;
    }),
  );
</script>

{#if progress && progress.done < progress.total}
  <progress aria-label={label} value={progress.done} max={progress.total}></progress>
  <p class="quiet small">
    {progress.phase === 'signing' ? 'Packed' : 'Read'}
    {sizeInWords(progress.done)} of {sizeInWords(progress.total)}
  </p>
{:else}
  <progress aria-label={label}></progress>
{/if}

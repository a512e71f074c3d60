<script lang="ts">
  import { onMount } from 'svelte';
  import type { Events, Task } from '../../contract/bridge.ts';
  import { bridge } from '../requests.ts';
  import { sizeInWords } from '../words.ts';

  interface Props {
    task: Task;
    label: string;
    /** For a batch, whose bar counts files. */
    files?: { done: number; total: number } | undefined;
  }

  const { task, label, files }: Props = $props();

  /** In a batch, the bytes of smaller files would only flicker. */
  const LARGE_FILE_BYTES: number = 20 << 20;

  let progress: Events['progress'] | undefined = $state.raw();
  onMount(() =>
    bridge.on('progress', (latest) => {
      if (latest.task === task) progress = files && latest.total < LARGE_FILE_BYTES ? undefined : latest;
    }),
  );
</script>

{#if progress && progress.done < progress.total}
  <progress aria-label={label} value={progress.done} max={progress.total}></progress>
  <p class="quiet small">
    {progress.phase === 'signing' ? 'Packed' : 'Read'}
    {sizeInWords(progress.done)} of {sizeInWords(progress.total)}
  </p>
{:else if files}
  <progress aria-label={label} value={files.done} max={files.total}></progress>
{:else}
  <progress aria-label={label}></progress>
{/if}

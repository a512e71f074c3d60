<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Task } from '../../contract/bridge.ts';
  import { takeFocus } from '../focus.ts';
  import { ask } from '../requests.ts';
  import Panel from './Panel.svelte';
  import ProgressBar from './ProgressBar.svelte';

  interface Props {
    task: Task;
    title: string;
    /** For a batch. */
    files?: { done: number; total: number } | undefined;
    children?: Snippet;
  }

  const { task, title, files, children }: Props = $props();
</script>

<Panel>
  <h2 tabindex="-1" use:takeFocus>{title}</h2>
  <ProgressBar {task} {files} label={title} />
  {@render children?.()}
  {#snippet actions()}
    <button onclick={() => ask('cancel', task)}>Cancel</button>
  {/snippet}
</Panel>

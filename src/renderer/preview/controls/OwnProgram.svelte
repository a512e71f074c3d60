<script lang="ts">
  import type { Problem } from '../../../contract/bridge.ts';
  import Notice from '../../components/Notice.svelte';
  import type { Reader } from '../reader.ts';

  const { reader, isProminent = false }: { reader: Reader; isProminent?: boolean } = $props();

  let isOpening = false;
  let news: string = $state('');
  let problem: Problem | undefined = $state.raw();

  async function onclick(): Promise<void> {
    if (isOpening) return;
    isOpening = true;
    [news, problem] = ['Opening a read-only copy…', undefined];
    problem = await reader.openInOwnProgram();
    news = problem ? '' : 'Opened a read-only copy.';
    isOpening = false;
  }
</script>

<div class="row" class:small={!isProminent}>
  <button class:link={!isProminent} {onclick}>Open in its own program</button>
  <span class="quiet" role="status">{news}</span>
  {#if problem}<Notice tone="bad" urgent>{problem.message}</Notice>{/if}
</div>

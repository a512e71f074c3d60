<!-- How far receiving has come, or what came of it. -->
<script lang="ts">
  import type { Tone } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import { ask } from '../requests.ts';
  import { counted } from '../words.ts';
  import type { Records } from './records.svelte.ts';

  const { records }: { records: Records } = $props();

  const TROUBLES_SHOWN: number = 4;

  const keptCount: number = $derived(records.receipts.filter(({ problem }) => !problem).length);
  const troubles: string[] = $derived([
    ...(records.interruption ? [records.interruption.message] : []),
    ...records.receipts.flatMap((receipt) => {
      if (receipt.problem) return `${receipt.name} was not kept. ${receipt.problem.message}`;
      return receipt.warning === null
        ? []
        : `${receipt.name} was kept without a timestamp. ${receipt.warning}`;
    }),
  ]);
  const tone: Tone = $derived(
    keptCount < records.expected ? 'bad' : troubles.length > 0 ? 'caution' : 'neutral',
  );
</script>

{#if records.isReceiving}
  <Notice tone="neutral">
    Receiving file {Math.min(records.receipts.length + 1, records.expected)} of {records.expected}…
    <button class="link" onclick={() => ask('cancel', 'receive')}>Stop</button>
  </Notice>
{:else if records.expected > 0}
  <Notice {tone} urgent>
    <strong>
      Received {keptCount < records.expected ? `${keptCount} of ` : ''}{counted(records.expected, 'file')}.
    </strong>
    {#each troubles.slice(0, TROUBLES_SHOWN) as trouble, index (index)}<p>{trouble}</p>{/each}
    {#if troubles.length > TROUBLES_SHOWN}<p>And {troubles.length - TROUBLES_SHOWN} more.</p>{/if}
  </Notice>
{/if}

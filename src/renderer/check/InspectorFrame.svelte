<!-- What a signed file's screen and a record's have in common: the verdict above, and the file's parts beside a panel. -->
<script lang="ts">
  import { onDestroy, type Snippet } from 'svelte';
  import type { Inspected } from '../../contract/bridge.ts';
  import Placeholder from '../components/Placeholder.svelte';
  import Verdict from '../components/Verdict.svelte';
  import Working from '../components/Working.svelte';
  import Workspace from '../components/Workspace.svelte';
  import { ask, type Outcome } from '../requests.ts';
  import type { Inspection } from './inspection.svelte.ts';
  import InspectorTabs from './InspectorTabs.svelte';

  interface Props {
    inspection: Inspection<Inspected>;
    /** The headings while it is under way, and where it fails. */
    words: { working: string; failed: string };
    ondocument: (place: number) => unknown;
    /** The way back to a list. */
    back: Snippet;
    /** The panel, once there is an answer. */
    children: Snippet;
  }

  const { inspection, words, ondocument, back, children }: Props = $props();
  const reply: Outcome<Inspected> | undefined = $derived(inspection.reply);

  onDestroy(() => {
    inspection.abandon();
    void ask('forgetContent', null);
  });
</script>

<Workspace>
  {#snippet banner()}
    {#if reply}
      <Verdict
        wide
        standing={reply.result?.standing ?? { label: words.failed, tone: 'bad' }}
        summary={reply.result ? reply.result.report.summary : reply.problem.message}
      >
        {@render back()}
      </Verdict>
    {/if}
  {/snippet}
  {#snippet document()}
    {#if reply?.result}
      <InspectorTabs inspected={reply.result} isSwitching={inspection.isSwitching} {ondocument} />
    {:else}
      <Placeholder title={reply ? 'There is nothing to show' : 'Opening…'} />
    {/if}
  {/snippet}

  {#if reply}{@render children()}{:else}<Working task="inspect" title={words.working} />{/if}
</Workspace>

<!-- What to do where there is no card to sign with, by the cause. -->
<script lang="ts">
  import type { Problem } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';

  const { problem }: { problem: Problem | null } = $props();

  const HELP: Partial<Record<Problem['code'], [title: string, advice: string]>> = {
    'no-card': [
      'Insert your card',
      'Put your CAC or ECA token in the reader. It will appear here by itself.',
    ],
    'no-reader': [
      'Plug in your reader or token',
      'It will appear here by itself. If it is plugged in already, try another USB port, or ask your help desk whether the Smart Card service is running.',
    ],
    'card-removed': ['The card was removed', 'Put it back, and it will appear here by itself.'],
  };

  const [title, advice]: [string, string] = $derived(
    (problem && HELP[problem.code]) ?? [
      problem?.code.startsWith('driver-') ? "The card's software is not working" : 'No card is ready',
      problem?.message ?? 'The card holds no certificate that can sign. Insert the card that you sign with.',
    ],
  );
</script>

<div role="status">
  <Icon name="card" size={30} />
  <p><strong>{problem?.code === 'driver-missing' ? 'No card software was found' : title}</strong> {advice}</p>
</div>

<style>
  div {
    display: flex;
    gap: 0.8rem;
    padding: 0.8rem;
    border: 1px dashed var(--edge);
    border-radius: 6px;
  }

  strong {
    display: block;
  }
</style>

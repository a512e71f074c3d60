<!-- The verification repeated from the stored evidence, beside today's. -->
<script lang="ts">
  import type { Judged, Report } from '../../contract/bridge.ts';
  import Mark from '../components/Mark.svelte';
  import Notice from '../components/Notice.svelte';
  import type { Reply } from '../requests.ts';

  const { proof, stored }: { proof: Reply<'proveRecord'> | undefined; stored: Report } = $props();

  /** What is new since the stored report, and matters. */
  function newsIn({ report }: Judged): string[] {
    return report.findings
      .filter(
        ({ code, severity }) => severity !== 'info' && !stored.findings.some((found) => found.code === code),
      )
      .map(({ message }) => message);
  }
</script>

{#snippet column(title: string, judged: Judged | undefined)}
  <div>
    <dt class="quiet small">{title}</dt>
    <dd><Mark {...judged?.standing ?? { label: proof ? 'Not checked' : 'Checking…', tone: 'neutral' }} /></dd>
  </div>
{/snippet}

<dl aria-live="polite">
  {@render column('Then, by the evidence', proof?.result?.then)}
  {@render column('Today', proof?.result?.today)}
</dl>
{#if proof?.problem}
  <Notice tone="bad" urgent>{proof.problem.message}</Notice>
{:else if proof}
  {@const { then, today } = proof.result}
  {#if then.report.verdict !== stored.verdict}
    <Notice tone="bad" urgent>
      <strong>The stored evidence does not give the recorded verdict.</strong>
      {then.report.summary}
    </Notice>
  {/if}
  {#each newsIn(then) as message, index (index)}<p class="small">{message}</p>{/each}
  {#each newsIn(today) as message, index (index)}<p class="quiet small">Today: {message}</p>{/each}
{/if}

<style>
  dl {
    display: grid;
    grid-template-columns: 1fr 1fr;
    border: 1px solid var(--line);
    border-radius: 6px;
  }

  div {
    padding: 0.45rem 0.7rem;
  }

  div + div {
    border-left: 1px solid var(--line);
  }
</style>

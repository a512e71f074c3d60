<script lang="ts">
  import type { Snippet } from 'svelte';
  import type { Inspected } from '../../contract/bridge.ts';
  import Facts from '../components/Facts.svelte';
  import Findings from '../components/Findings.svelte';
  import Mark from '../components/Mark.svelte';

  const { inspected, children }: { inspected: Inspected; children?: Snippet } = $props();
  const { report, signatures, checks, contentFacts }: Inspected = $derived(inspected);
</script>

{#each signatures as { facts }, index (index)}
  {#if signatures.length > 1}<h3>Signature {index + 1}</h3>{/if}
  <Facts {facts} />
{/each}
<Findings findings={report.findings} />
{@render children?.()}
{#if checks.length > 0}
  <h3 id="checks">Checks</h3>
  <ul aria-labelledby="checks">
    {#each checks as { title, result, tone } (title)}<li>{title} <Mark label={result} {tone} /></li>{/each}
  </ul>
{/if}
{#if contentFacts.length > 0}
  <h3>Content</h3>
  <Facts facts={contentFacts} />
{/if}
{#each report.findings.filter(({ severity }) => severity === 'info') as { message }, index (index)}
  <p class="quiet small">{message}</p>
{/each}

<style>
  li {
    display: grid;
    grid-template-columns: 1fr 8.2rem;
    padding: 0.16rem 0;
    border-top: 1px solid var(--line);
  }
</style>

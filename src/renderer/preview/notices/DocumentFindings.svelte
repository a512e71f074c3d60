<!-- What was found in a document. A long list scrolls, so that the document stays in sight. -->
<script lang="ts">
  import type { DocumentFinding } from '../../../contract/bridge.ts';
  import Notice from '../../components/Notice.svelte';
  import { inDigits } from '../../words.ts';

  const { findings }: { findings: DocumentFinding[] } = $props();
</script>

<Notice tone={findings.some(({ severity }) => severity === 'warning') ? 'caution' : 'neutral'}>
  {#if findings.length === 1}
    {findings[0]?.message} <small>{findings[0]?.basis}</small>
  {:else}
    <details open>
      <summary>
        <strong>{inDigits(findings.length)} things to look at.</strong> They do not affect a signature.
      </summary>
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
      <ul tabindex="0" aria-label="Warnings">
        {#each findings as { message, basis }, index (index)}
          <li>
            {message}
            {#if basis !== findings[index - 1]?.basis}<small>{basis}</small>{/if}
          </li>
        {/each}
      </ul>
    </details>
  {/if}
</Notice>

<style>
  summary {
    color: inherit;
  }

  ul {
    max-height: 18vh;
    padding-left: 1.1rem;
    list-style: disc;
    overflow-y: auto;
  }
</style>

<!-- What a reader should know before trusting the preview. -->
<script lang="ts">
  import type { Concern, DocumentFinding } from '../../../contract/bridge.ts';
  import Notice from '../../components/Notice.svelte';
  import { CONCERN_WORDS } from '../../../documents/concern-words.ts';
  import DocumentFindings from './DocumentFindings.svelte';

  interface Props {
    mismatch?: string;
    findings?: DocumentFinding[];
    concerns: Concern[];
    partial: string;
  }

  const { mismatch, findings = [], concerns, partial }: Props = $props();

  const found: [string, string][] = $derived(
    Object.entries(CONCERN_WORDS)
      .filter(([concern]) => concerns.includes(concern as Concern))
      .map(([, words]) => words),
  );
  const names: string = $derived(new Intl.ListFormat('en-US').format(found.map(([name]) => name)));
</script>

<div class="cautions" role="status">
  {#if mismatch}
    <Notice tone="caution">{mismatch}</Notice>
  {/if}
  {#if findings.length > 0}
    <DocumentFindings {findings} />
  {/if}
  {#if found.length > 0}
    <Notice tone="caution">
      <details>
        <summary>This file has {names}. <span>What this means</span></summary>
        <ul>
          {#each found as [name, meaning] (name)}
            <li><strong>{name.charAt(0).toUpperCase()}{name.slice(1)}.</strong> {meaning}</li>
          {/each}
        </ul>
        <p>A signature covers the whole file, whether it is shown or not.</p>
      </details>
    </Notice>
  {/if}
  {#if partial}
    <Notice tone="neutral">This preview is partial. {partial} A signature covers the whole file.</Notice>
  {/if}
</div>

<style>
  .cautions {
    display: grid;
    flex: none;
  }

  .cautions > :global(*) {
    margin-bottom: 0.5rem;
  }

  summary {
    color: inherit;
    list-style: none;
  }

  span {
    color: var(--accent);
    text-decoration: underline;
    text-underline-offset: 2px;
    white-space: nowrap;
  }

  ul {
    margin: 0.4rem 0;
    padding-left: 1.1rem;
    list-style: disc;
  }
</style>

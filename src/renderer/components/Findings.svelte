<!-- Findings that call for attention, with a way to mend those that the user can. -->
<script lang="ts">
  import type { Report } from '../../contract/bridge.ts';
  import { shell } from '../shell.svelte.ts';
  import Notice from './Notice.svelte';

  const { findings, urgent = false }: { findings: Report['findings']; urgent?: boolean } = $props();

  const MENDED_IN_SETTINGS: string[] = ['issuer-missing', 'root-untrusted', 'revocation-unknown'];

  const shown: Report['findings'] = $derived(findings.filter(({ severity }) => severity !== 'info'));
  /** With no network each certificate of a chain has one, and together they would fill the panel. */
  const folded: Report['findings'] = $derived.by(() => {
    const unknown = shown.filter(({ code }) => code === 'revocation-unknown');
    return unknown.length > 1 ? unknown : [];
  });
</script>

{#snippet settings()}
  <button type="button" class="link" onclick={() => (shell.sheet = 'settings')}>Open Settings</button>
{/snippet}

{#each shown as found, index (index)}
  {#if !folded.includes(found)}
    <Notice tone={found.severity === 'error' ? 'bad' : 'caution'} {urgent}>
      {found.message}
      {#if MENDED_IN_SETTINGS.includes(found.code)}{@render settings()}{/if}
    </Notice>
  {:else if found === folded[0]}
    <Notice tone="caution" {urgent}>
      It is not known whether a certificate was revoked. Try again with a network, or import the revocation
      lists. {@render settings()}
      <details>
        <summary class="small">Which lists, and why</summary>
        <div class="stack small">
          {#each folded as { message }, place (place)}<p>{message}</p>{/each}
        </div>
      </details>
    </Notice>
  {/if}
{/each}

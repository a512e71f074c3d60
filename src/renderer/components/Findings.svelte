<!-- Findings that call for attention, with a way to mend those that the user can. -->
<script lang="ts">
  import type { Report } from '../../contract/bridge.ts';
  import { shell } from '../shell.svelte.ts';
  import Notice from './Notice.svelte';

  const { findings, urgent = false }: { findings: Report['findings']; urgent?: boolean } = $props();

  const MENDED_IN_SETTINGS: string[] = ['issuer-missing', 'root-untrusted', 'revocation-unknown'];
</script>

{#each findings.filter(({ severity }) => severity !== 'info') as { code, severity, message }, index (index)}
  <Notice tone={severity === 'error' ? 'bad' : 'caution'} {urgent}>
    {message}
    {#if MENDED_IN_SETTINGS.includes(code)}
      <button type="button" class="link" onclick={() => (shell.sheet = 'settings')}>Open Settings</button>
    {/if}
  </Notice>
{/each}

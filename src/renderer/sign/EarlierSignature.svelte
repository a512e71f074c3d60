<!-- The verdict on a file that is given to be signed, and carries a signature already. -->
<script lang="ts">
  import type { CheckResult } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import { shell } from '../shell.svelte.ts';
  import { NOT_CHECKED, originalWarningOf } from '../words.ts';
  import type { SignItem } from './item.svelte.ts';

  const { item, isWrapped }: { item: SignItem; isWrapped: boolean } = $props();
  const verdict: CheckResult | undefined = $derived(item.verdict);
</script>

{#if !verdict}
  <p class="quiet" role="status">This file seems to carry a signature. Checking it…</p>
{:else}
  {@const { label, tone } = verdict.judged?.standing ?? NOT_CHECKED}
  {@const warning = originalWarningOf(verdict)}
  {#if warning !== undefined}<Notice tone="caution" urgent>{warning}</Notice>{/if}
  <Notice {tone} urgent>
    <div class="stack">
      <p><strong>The signature that it already has: {label}</strong></p>
      <p>{verdict.judged?.report.summary ?? verdict.problem?.message}</p>
      {#if isWrapped}
        <p>
          Signing it again would only wrap it in a second package. To replace the signature, sign the
          original.
        </p>
      {/if}
      <button
        class="link"
        style:justify-self="start"
        onclick={() => {
          shell.open('check', [item.file]);
        }}
      >
        See the full check
      </button>
    </div>
  </Notice>
{/if}

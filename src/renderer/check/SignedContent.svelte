<script lang="ts">
  import type { Inspected } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import Placeholder from '../components/Placeholder.svelte';
  import FilePreview from '../preview/FilePreview.svelte';

  interface Props {
    inspected: Inspected;
    isSwitching: boolean;
    ondocument: (place: number) => unknown;
  }

  const { inspected, isSwitching, ondocument }: Props = $props();
  const { report, content, document, isSignedContent }: Inspected = $derived(inspected);
</script>

{#if report.documents && report.documents.length > 1}
  <label class="row">
    Showing
    <select
      value={document}
      onchange={({ currentTarget }) => {
        ondocument(Number(currentTarget.value));
      }}
    >
      {#each report.documents as { label, name, signedBy }, place (place)}
        <option value={place}>
          {label}{name === null ? '' : `: ${name}`}{signedBy.length === 0 ? ' (not signed)' : ''}
        </option>
      {/each}
    </select>
  </label>
{/if}
{#if isSwitching}
  <Placeholder title="Opening…" />
{:else if 'handle' in content}
  <div class:unprotected={!isSignedContent}>
    {#if !isSignedContent}
      <Notice tone="bad"><strong>No signature vouches for this content.</strong> Do not rely on it.</Notice>
    {/if}
    {#key content.handle}<FilePreview file={content.handle} />{/key}
  </div>
{:else}
  <Placeholder title="There is no signed content to show" detail={content.absence} />
{/if}

<style>
  div {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0.6rem;
    min-height: 0;
  }

  .unprotected {
    padding: 0.5rem;
    border: 2px dashed var(--bad);
    border-radius: 8px;
  }
</style>

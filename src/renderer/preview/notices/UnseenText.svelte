<!-- Text that is signed with a Word document or a PDF, and that its pages do not let anyone read. -->
<script lang="ts">
  import type { UnseenText } from '../../../contract/bridge.ts';
  import Notice from '../../components/Notice.svelte';
  import type { Reader } from '../reader.ts';

  const { reader }: { reader: Reader } = $props();

  const found: Promise<UnseenText | undefined> = $derived(reader.get('previewUnseenText', {}));
</script>

<div class="unseen" role="status">
  {#await found then unseen}
    {#if unseen && unseen.passages.length > 0}
      <Notice tone="caution">
        <strong>This file has text that cannot be seen.</strong> A signature covers it too.
        <!-- svelte-ignore a11y_no_noninteractive_tabindex (it scrolls) -->
        <ul tabindex="0" aria-label="Text that cannot be seen">
          {#each unseen.passages as { why, text }, index (index)}
            <li><span class="small">{why}:</span> <q><bdi>{text}</bdi></q></li>
          {/each}
        </ul>
        {unseen.partial ?? ''}
      </Notice>
    {:else if unseen?.partial}
      <Notice tone="neutral">{unseen.partial}</Notice>
    {/if}
  {/await}
</div>

<style>
  .unseen {
    display: grid;
    flex: none;
  }

  .unseen > :global(*) {
    margin-bottom: 0.5rem;
  }

  ul {
    max-height: 5.5rem;
    margin: 0.2rem 0 0;
    overflow-y: auto;
    overflow-wrap: anywhere;
  }
</style>

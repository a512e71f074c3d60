<!-- The size, the fingerprint and the bytes themselves: what can be shown of any file. -->
<script lang="ts">
  import Icon from '../components/Icon.svelte';
  import { inGroups, sizeInWords } from '../words.ts';
  import BlockScroller from './BlockScroller.svelte';
  import { hexLines } from './hex.ts';
  import type { Reader } from './reader.ts';

  const BLOCK_SIZE = 2048;

  const { reader, size, refusal }: { reader: Reader; size: number; refusal?: string } = $props();

  async function load(block: number): Promise<string | undefined> {
    const start = block * BLOCK_SIZE;
    const bytes = await reader.get('previewBytes', { start, length: BLOCK_SIZE });
    return bytes && hexLines(bytes, start, size);
  }
</script>

<div class="about">
  {#if refusal}
    <span class="quiet"><Icon name="file" size={40} /></span>
  {/if}
  <div>
    {#if refusal}
      <strong>Sealbench cannot show this file</strong>
      <p>{refusal}</p>
    {/if}
    <dl>
      <dt class="quiet">Size</dt>
      <dd>{sizeInWords(size)}{size < 1024 ? '' : ` (${size.toLocaleString('en-US')} bytes)`}</dd>
      <dt class="quiet">SHA-256</dt>
      {#await reader.get('previewFingerprint', {})}
        <dd class="quiet">Working it out…</dd>
      {:then fingerprint}
        <dd class:fingerprint>{fingerprint ? inGroups(fingerprint) : 'Not available'}</dd>
      {/await}
    </dl>
  </div>
</div>
<BlockScroller label="Bytes of the file, in hexadecimal" count={Math.ceil(size / BLOCK_SIZE)} {load}>
  {#snippet children(blocks)}
    <div class="bytes">
      {#each blocks as { index, content } (index)}
        <pre data-block={index}>{content}</pre>
      {/each}
    </div>
  {/snippet}
</BlockScroller>

<style>
  .about {
    display: flex;
    gap: 0.9rem;
    padding: 1rem 1.1rem;
    border-bottom: 1px solid var(--line);
  }

  .about + :global(*) {
    min-height: 6rem;
  }

  strong {
    font-size: 1.1rem;
  }

  p {
    margin: 0.1rem 0 0.6rem;
  }

  dl {
    display: grid;
    grid-template-columns: max-content minmax(0, 1fr);
    align-items: baseline;
    gap: 0.15rem 0.9rem;
  }

  .fingerprint,
  pre {
    font: 0.86rem/1.6 var(--monospace);
  }

  .bytes {
    width: max-content;
    padding: 0.8rem 1.1rem;
    color: var(--quiet);
  }
</style>

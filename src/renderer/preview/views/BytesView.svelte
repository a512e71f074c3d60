<!-- The size, the fingerprint and the bytes themselves: what can be shown of any file. -->
<script lang="ts">
  import type { Fact } from '../../../contract/bridge.ts';
  import Facts from '../../components/Facts.svelte';
  import Icon from '../../components/Icon.svelte';
  import { inDigits, sizeInWords } from '../../words.ts';
  import BlockScroller from '../controls/BlockScroller.svelte';
  import { hexLines } from './hex.ts';
  import OwnProgram from '../controls/OwnProgram.svelte';
  import type { Reader } from '../reader.ts';

  const BLOCK_SIZE = 2048;

  interface Props {
    reader: Reader;
    size: number;
    refusal?: string;
    isOpenable?: boolean;
  }

  const { reader, size, refusal, isOpenable }: Props = $props();

  const exactSize: string = $derived(sizeInWords(size) + (size < 1024 ? '' : ` (${inDigits(size)} bytes)`));

  async function load(block: number): Promise<string | undefined> {
    const start = block * BLOCK_SIZE;
    const bytes = await reader.get('previewBytes', { start, length: BLOCK_SIZE });
    return bytes && hexLines(bytes, start, size);
  }
</script>

{#snippet facts(fingerprint: Fact)}
  <Facts facts={[{ name: 'Size', value: exactSize }, fingerprint]} --names="max-content" />
{/snippet}

<div class="about">
  {#if refusal}
    <span class="quiet"><Icon name="file" size={40} /></span>
  {/if}
  <div>
    {#if refusal}
      <strong>Sealbench cannot show this file</strong>
      <p>{refusal}</p>
      {#if isOpenable}<div class="open"><OwnProgram {reader} isProminent /></div>{/if}
    {/if}
    {#await reader.get('previewFingerprint', {})}
      {@render facts({ name: 'SHA-256', value: 'Working it out…' })}
    {:then fingerprint}
      {@render facts(fingerprint ?? { name: 'SHA-256', value: 'Not available' })}
    {/await}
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

  p,
  .open {
    margin: 0.1rem 0 0.6rem;
  }

  pre {
    font: 0.86rem/1.6 var(--monospace);
  }

  .bytes {
    width: max-content;
    padding: 0.8rem 1.1rem;
    color: var(--quiet);
  }
</style>

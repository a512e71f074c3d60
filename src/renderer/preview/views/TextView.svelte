<script lang="ts">
  import type { PreviewView, Syntax } from '../../../contract/bridge.ts';
  import BlockScroller from '../controls/BlockScroller.svelte';
  import type { Reader } from '../reader.ts';

  interface Props {
    reader: Reader;
    view: PreviewView & { kind: 'text' };
    /** A block far down may be the first to tell the encoding. */
    onencoding: (encoding: string) => void;
  }

  /** Tags and keys are tinted, so that the values stand out. */
  const MARKUP: Partial<Record<Syntax, RegExp>> = { xml: /(<[^<>]*>)/, json: /("[^"\n]{0,200}"\s?:)/ };

  const { reader, view, onencoding }: Props = $props();

  async function load(block: number): Promise<string[] | undefined> {
    const text = await reader.get('previewText', { formatted: view.formatted, block });
    if (text?.encoding) onencoding(text.encoding);
    const markup = MARKUP[view.syntax];
    return text && (markup ? text.body.split(markup) : [text.body]);
  }

  /** A block has thousands of pieces and never changes, so a template would cost more than it gives. */
  function fill(block: HTMLElement, pieces: string[]): void {
    pieces.forEach((piece, at) => {
      if (at % 2) block.appendChild(document.createElement('span')).textContent = piece;
      else if (piece) block.append(piece);
    });
  }
</script>

<BlockScroller label="Text of the file" count={view.blocks} {load}>
  {#snippet children(blocks)}
    <div class="text">
      {#each blocks as { index, content } (index)}
        <pre data-block={index} use:fill={content}></pre>
      {/each}
    </div>
  {/snippet}
</BlockScroller>

<style>
  .text {
    padding: 0.9rem 1.1rem;
  }

  pre {
    min-height: 1.55em;
    font: 0.92rem/1.55 var(--monospace);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
    tab-size: 4;
  }

  pre :global(span) {
    color: var(--accent);
  }
</style>

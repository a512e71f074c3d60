<!-- Draws only the rows in and next to the view. The others stand as empty blocks of about their height. -->
<script lang="ts" generics="Item">
  import { onDestroy, type Snippet } from 'svelte';
  import { SvelteMap, SvelteSet } from 'svelte/reactivity';

  interface Props {
    items: readonly Item[];
    /** What holds a block of rows: `tbody` in a table. */
    tag?: 'tbody' | 'div';
    /** Drawn wherever it is, so that the keyboard can be sent to it. */
    kept?: Item;
    row: Snippet<[item: Item, place: number]>;
  }

  const { items, tag = 'div', kept, row }: Props = $props();

  const BLOCK_ROWS: number = 20;
  const GUESSED_ROW_PIXELS: number = 52;

  const inView: SvelteSet<number> = new SvelteSet([0]);
  const heights: SvelteMap<number, number> = new SvelteMap();
  let focused: number | undefined = $state();
  const keptBlock: number = $derived(kept === undefined ? -1 : Math.floor(items.indexOf(kept) / BLOCK_ROWS));

  const observer: IntersectionObserver = new IntersectionObserver((entries) => {
    for (const { target, isIntersecting, boundingClientRect } of entries) {
      const block = Number((target as HTMLElement).dataset.block);
      if (isIntersecting) inView.add(block);
      else if (inView.delete(block)) heights.set(block, boundingClientRect.height);
    }
  });
  onDestroy(() => {
    observer.disconnect();
  });

  function observe(element: Element): void {
    observer.observe(element);
  }

  function isDrawn(block: number): boolean {
    return block === keptBlock || block === focused || [-1, 0, 1].some((step) => inView.has(block + step));
  }
</script>

{#each { length: Math.ceil(items.length / BLOCK_ROWS) }, block (block)}
  {@const first = block * BLOCK_ROWS}
  {@const rows = items.slice(first, first + BLOCK_ROWS)}
  <svelte:element this={tag} data-block={block} use:observe onfocusin={() => (focused = block)}>
    {#if isDrawn(block)}
      {#each rows as item, offset (item)}{@render row(item, first + offset)}{/each}
    {:else}
      <svelte:element
        this={tag === 'tbody' ? 'tr' : 'div'}
        aria-hidden="true"
        style:height="{heights.get(block) ?? rows.length * GUESSED_ROW_PIXELS}px"
      />
    {/if}
  </svelte:element>
{/each}

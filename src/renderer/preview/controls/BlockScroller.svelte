<!--
  Scrolls through any number of blocks while holding only those near the view. Blank space stands for the rest,
  shrunk where need be, because a browser cannot scroll a gigabyte of lines. Each block's element has data-block.
-->
<script lang="ts" generics="Content extends string | object">
  import { onMount, type Snippet, tick } from 'svelte';

  interface Block {
    index: number;
    content: Content;
  }

  interface Props {
    label: string;
    count: number;
    /** Undefined after a failure, which it has reported. */
    load: (index: number) => Promise<Content | undefined>;
    children: Snippet<[Block[]]>;
  }

  const MAX_HEIGHT = 4_000_000;

  const { label, count, load, children }: Props = $props();

  let scroller: HTMLElement | undefined = $state();
  let shown: Block[] = $state.raw([]);
  /** The space that stands for one block. */
  let unit: number = $state(0);
  let destination: 'start' | 'end' | undefined = 'start';
  let isFollowing = false;

  const first: number = $derived(shown[0]?.index ?? 0);
  const last: number = $derived(shown.at(-1)?.index ?? -1);

  async function follow(): Promise<void> {
    if (isFollowing) return;
    isFollowing = true;
    while (scroller && (await step(scroller)));
    isFollowing = false;
  }

  /** False once there is nothing more to do. */
  async function step(view: HTMLElement): Promise<boolean> {
    const range = view.scrollHeight - view.clientHeight;
    if (view.clientHeight === 0 && shown.length > 0) return false;
    if (view.scrollTop === 0 && first > 0) destination ??= 'start';
    if (range > 0 && view.scrollTop >= range - 1 && last < count - 1) destination ??= 'end';
    if (destination) return jump(view, destination === 'start' ? 0 : count - 1);

    const seen = blocksInView(view).map(indexOf);
    if (seen.length === 0) return range > 0 && jump(view, Math.floor((view.scrollTop / range) * (count - 1)));
    const [from, to] = [Math.max(Math.min(...seen) - 1, 0), Math.min(Math.max(...seen) + 1, count - 1)];
    if (from >= first && to <= last) return false;
    const blocks = await gather(from, to);
    const anchor = blocksInView(view).find((element) => indexOf(element) >= from && indexOf(element) <= to);
    if (blocks && anchor) {
      const before = anchor.getBoundingClientRect().top;
      await show(view, blocks);
      const shift = anchor.getBoundingClientRect().top - before;
      if (Math.abs(shift) >= 1) view.scrollTop += shift;
    }
    return blocks !== undefined;
  }

  async function jump(view: HTMLElement, index: number): Promise<boolean> {
    const [goal, top] = [destination, view.scrollTop];
    const blocks = await gather(Math.max(index - 1, 0), Math.min(index + 1, count - 1));
    if (!blocks) return false;
    const isOvertaken = goal !== destination || (!goal && top !== view.scrollTop);
    if (isOvertaken) return true;
    await show(view, blocks);
    const block = view.querySelector(`[data-block="${index}"]`);
    if (goal) view.scrollTop = goal === 'start' ? 0 : view.scrollHeight;
    else if (block) view.scrollTop += block.getBoundingClientRect().top - view.getBoundingClientRect().top;
    if (goal === destination) destination = undefined;
    return blocksInView(view).length > 0;
  }

  async function gather(from: number, to: number): Promise<Block[] | undefined> {
    const blocks = await Promise.all(
      Array.from({ length: to - from + 1 }, async (_, offset): Promise<Block | undefined> => {
        const index = from + offset;
        const held = shown.find((block) => block.index === index);
        if (held) return held;
        const content = await load(index);
        return content === undefined ? undefined : { index, content };
      }),
    );
    return blocks.every((block) => block !== undefined) ? blocks : undefined;
  }

  async function show(view: HTMLElement, blocks: Block[]): Promise<void> {
    shown = blocks;
    await tick();
    unit ||= Math.min(view.querySelector('[data-block]')?.clientHeight ?? 0, MAX_HEIGHT / count);
    await tick();
  }

  function blocksInView(view: HTMLElement): HTMLElement[] {
    const { top, bottom } = view.getBoundingClientRect();
    return [...view.querySelectorAll<HTMLElement>('[data-block]')].filter((element) => {
      const box = element.getBoundingClientRect();
      return box.bottom >= top && box.top <= bottom;
    });
  }

  function indexOf(element: HTMLElement): number {
    return Number(element.dataset.block);
  }

  function onkeydown(event: KeyboardEvent): void {
    if (event.key !== 'Home' && event.key !== 'End') return;
    event.preventDefault();
    destination = event.key === 'Home' ? 'start' : 'end';
    void follow();
  }

  onMount(() => void follow());
</script>

<svelte:window onresize={follow} />

<!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions (the keyboard must be able to scroll it) -->
<div
  class="scroller"
  role="group"
  aria-label={label}
  tabindex="0"
  bind:this={scroller}
  onscroll={follow}
  {onkeydown}
>
  <div style:height="{first * unit}px"></div>
  {@render children(shown)}
  <div style:height="{(count - 1 - last) * unit}px"></div>
</div>

<style>
  .scroller {
    position: relative;
    flex: 1;
    min-height: 0;
    overflow: auto;
    overflow-anchor: none;
    outline-offset: -2px;
  }
</style>

<script lang="ts">
  import { tick } from 'svelte';
  import type { Standing } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import Mark from '../components/Mark.svelte';
  import VisibleRows from '../components/VisibleRows.svelte';
  import { placeAfter } from '../focus.ts';
  import { sizeInWords } from '../words.ts';
  import type { SignBatch } from './batch.svelte.ts';
  import type { SignItem } from './item.svelte.ts';

  const { batch }: { batch: SignBatch } = $props();

  let list: HTMLElement;

  function markOf(item: SignItem): Standing | undefined {
    const { result, source, verdict } = item;
    if (result)
      return result.output
        ? { label: 'Signed', tone: result.signed.standing.tone }
        : { label: 'Not signed', tone: 'bad' };
    if (batch.obstacleOf(item)) return { label: 'Cannot be signed', tone: 'bad' };
    const doubts = {
      Changed: item.hasChanged,
      Empty: source?.size === 0,
      'Open elsewhere': source?.isOpenElsewhere,
    };
    const label = Object.entries(doubts).find(([, holds]) => holds)?.[0];
    if (label !== undefined) return { label, tone: 'caution' };
    if (!source?.seemsSigned) return undefined;
    const { standing } = verdict?.judged ?? {};
    return {
      label: `Has a signature: ${standing?.label ?? 'not checked'}`,
      tone: standing?.tone === 'bad' ? 'bad' : 'caution',
    };
  }

  async function move(event: KeyboardEvent, place: number): Promise<void> {
    const target = placeAfter(event, place, batch.items.length);
    if (target === undefined) return;
    batch.shown = batch.items[target];
    await tick();
    list.querySelector<HTMLElement>('[aria-current=true]')?.focus();
  }
</script>

<nav aria-label="Files to sign">
  <div role="list" bind:this={list}>
    <VisibleRows items={batch.items} kept={batch.shown}>
      {#snippet row(item: SignItem, place: number)}
        {@const mark = markOf(item)}
        <div role="listitem" aria-setsize={batch.items.length} aria-posinset={place + 1}>
          <button
            aria-current={item === batch.shown}
            tabindex={item === batch.shown ? 0 : -1}
            title={item.file.folder}
            onclick={() => (batch.shown = item)}
            onkeydown={(event) => move(event, place)}
          >
            <Icon name="file" />
            <span class="text">
              <bdi>{item.file.name}</bdi>
              <span class="quiet small">
                {#if mark}<Mark {...mark} />{:else if item.source}{sizeInWords(
                    item.source.size,
                  )}{item.wasShown ? '' : ' · not looked at'}{/if}
              </span>
            </span>
          </button>
        </div>
      {/snippet}
    </VisibleRows>
  </div>
</nav>

<style>
  nav {
    flex: none;
    width: min(15rem, 20vw);
    padding: 0.5rem;
    border-right: 1px solid var(--line);
    background: var(--surface);
    overflow-y: auto;
  }

  button {
    align-items: start;
    justify-content: start;
    width: 100%;
    padding: 0.45rem 0.5rem;
    border-color: transparent;
    font-weight: 400;
    line-height: 1.3;
    text-align: left;
    overflow-wrap: anywhere;
    outline-offset: -2px;
  }

  [aria-current='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
  }

  .text {
    display: grid;
    gap: 0.15rem;
  }

  @media (max-width: 820px) {
    nav {
      width: auto;
      max-height: 11rem;
    }
  }
</style>

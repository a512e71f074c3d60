<!-- The WBS, its control accounts and their work packages. It is one stop for Tab; the arrow keys move within it. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import Icon from '../../components/Icon.svelte';
  import { inDigits } from '../../words.ts';
  import type { Reader } from '../reader.ts';
  import { figureInWords, INDICATORS, isUnfavorable, MEASURES } from './figure-words.ts';
  import { WbsLines } from './wbs-lines.svelte.ts';

  const { reader, roots }: { reader: Reader; roots: number } = $props();

  const FIGURES = [...MEASURES, ...INDICATORS];
  const KINDS: Record<string, string | undefined> = {
    'control-account': 'Control account',
    'work-package': 'Work package',
  };

  // svelte-ignore state_referenced_locally (it is made anew for each file)
  const tree = new WbsLines(reader);
  let current: number = $state(0);
  let body: HTMLTableSectionElement | undefined = $state();

  function toggle(place: number): void {
    const line = tree.lines[place];
    current = place;
    if (tree.isOpen(place)) tree.close(place);
    else if (line) void tree.open(line);
  }

  function onkeydown(event: KeyboardEvent, place: number): void {
    const isOpen = tree.isOpen(place);
    const moves: Record<string, number | 'toggle' | undefined> = {
      ArrowDown: place + 1,
      ArrowUp: place - 1,
      ArrowRight: isOpen ? place + 1 : 'toggle',
      ArrowLeft: isOpen ? 'toggle' : tree.parentOf(place),
      Home: 0,
      End: tree.lines.length - 1,
      Enter: 'toggle',
      ' ': 'toggle',
    };
    const move = moves[event.key];
    if (move === undefined) return;
    event.preventDefault();
    if (move === 'toggle') toggle(place);
    else if (tree.lines[move]) body?.rows[(current = move)]?.focus();
  }

  onMount(() => void tree.start(roots));
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it sideways) -->
<div class="tree" role="group" aria-label="Work breakdown structure" tabindex="0">
  <!-- svelte-ignore a11y_no_noninteractive_element_to_interactive_role (ARIA allows this role on a table) -->
  <table role="treegrid" aria-label="WBS" aria-readonly="true">
    <thead>
      <tr>
        <th scope="col">WBS, in dollars</th>
        {#each FIGURES as figure (figure)}<th scope="col" class={figure}>{figure.toUpperCase()}</th>{/each}
      </tr>
    </thead>
    <tbody bind:this={body}>
      {#each tree.lines as { path, siblings, row }, place (path.join())}
        {@const before = path.at(-1) ?? 0}
        <tr
          tabindex={place === current ? 0 : -1}
          aria-level={path.length}
          aria-posinset={before + 1}
          aria-setsize={siblings}
          aria-expanded={row?.children ? tree.isOpen(place) : undefined}
          onclick={() => {
            toggle(place);
          }}
          onkeydown={(event) => {
            onkeydown(event, place);
          }}
        >
          <th scope="row" colspan={row ? 1 : FIGURES.length + 1}>
            <div style:padding-left="{(path.length - 1) * 0.6}rem">
              <span class="arrow"><Icon name="back" size={14} /></span>
              {#if row}
                <span>
                  {#if KINDS[row.kind]}<small class="quiet">{KINDS[row.kind]}</small>{/if}
                  <bdi class="quiet">{row.id}</bdi> <bdi>{row.name}</bdi>
                </span>
              {:else}
                <span class="more">Show more of the remaining {inDigits(siblings - before)}</span>
              {/if}
            </div>
          </th>
          {#if row}
            {#each FIGURES as figure (figure)}
              <td class={figure} class:unfavorable={isUnfavorable(figure, row.figures[figure])}>
                {figureInWords(figure, row.figures[figure])}
              </td>
            {/each}
          {/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .tree {
    overflow-x: auto;
  }

  /* BAC less EAC, which stand beside it, so it gives way first. */
  @container (max-width: 60rem) {
    .vac {
      display: none;
    }
  }

  /* Large figures scroll sideways under their names. */
  @container (min-width: 40rem) {
    tr th:first-child {
      position: sticky;
      left: 0;
      z-index: 1;
    }

    tbody th {
      background: inherit;
    }
  }

  tbody tr {
    background: var(--surface);
  }

  th div {
    display: flex;
    min-width: 11rem;
    white-space: normal;
  }

  small {
    display: block;
  }

  tr[aria-level='1'] {
    font-weight: 600;
  }

  tbody tr:hover {
    background: var(--accent-wash);
  }

  tr:focus-visible {
    outline-offset: -2px;
  }

  tr:focus-visible th {
    position: static;
  }

  .arrow {
    display: flex;
    margin: 0.1rem 0.15rem auto 0;
    visibility: hidden;
    rotate: 180deg;
  }

  [aria-expanded],
  .more {
    cursor: pointer;
  }

  [aria-expanded] .arrow {
    visibility: visible;
  }

  [aria-expanded='true'] .arrow {
    rotate: 270deg;
  }

  .more {
    color: var(--accent);
    text-decoration: underline;
  }
</style>

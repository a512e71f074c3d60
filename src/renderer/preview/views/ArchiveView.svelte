<script lang="ts">
  import { untrack } from 'svelte';
  import type { ArchiveMember } from '../../../contract/bridge.ts';
  import Icon from '../../components/Icon.svelte';
  import Placeholder from '../../components/Placeholder.svelte';
  import { placeAfter } from '../../focus.ts';
  import { sizeInWords } from '../../words.ts';

  interface Props {
    members: ArchiveMember[];
    /** The member that the user has just come back from. */
    visited?: ArchiveMember;
    onopen: (member: ArchiveMember) => void;
  }

  const { members, visited, onopen }: Props = $props();

  /** The list is one stop for Tab, however long it is; the arrow keys move within it. */
  let current: number = $derived(
    Math.max(
      members.findIndex(({ position }) => position === visited?.position),
      0,
    ),
  );
  let list: HTMLElement | undefined = $state();

  function focusCurrent(): void {
    list?.querySelectorAll('button')[current]?.focus();
  }

  function onkeydown(event: KeyboardEvent): void {
    const next = placeAfter(event, current, members.length);
    if (next === undefined) return;
    current = next;
    focusCurrent();
  }

  $effect(() => {
    if (visited) untrack(focusCurrent);
  });
</script>

{#if members.length === 0}
  <Placeholder title="This archive is empty" />
{:else}
  <ul aria-label="Files inside" bind:this={list}>
    {#each members as member, index (member.position)}
      <li>
        <button
          tabindex={index === current ? 0 : -1}
          onclick={() => {
            onopen(member);
          }}
          {onkeydown}
        >
          <Icon name="file" />
          <bdi>{member.name}</bdi>
          <span class="quiet small">{sizeInWords(member.size)}</span>
        </button>
      </li>
    {/each}
  </ul>
{/if}

<style>
  ul {
    flex: 1;
    min-height: 0;
    overflow: auto;
  }

  li {
    border-bottom: 1px solid var(--line);
  }

  button {
    display: flex;
    align-items: center;
    gap: 0.6rem;
    width: 100%;
    padding: 0.5rem 1rem;
    border: 0;
    border-radius: 0;
    color: var(--accent);
    font-weight: 400;
    text-align: left;
    outline-offset: -2px;
  }

  bdi {
    flex: 1;
    overflow-wrap: anywhere;
  }
</style>

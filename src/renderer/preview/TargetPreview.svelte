<!-- Reads one file or member, and says so where that fails. -->
<script lang="ts">
  import { onDestroy } from 'svelte';
  import type { ArchiveMember, PreviewTarget, Problem } from '../../contract/bridge.ts';
  import Placeholder from '../components/Placeholder.svelte';
  import OutlineView from './OutlineView.svelte';
  import OwnProgram from './controls/OwnProgram.svelte';
  import { Reader } from './reader.ts';
  import Waiting from './controls/Waiting.svelte';

  interface Props {
    target: PreviewTarget;
    visited?: ArchiveMember;
    onopen: (member: ArchiveMember) => void;
    onchanged?: () => void;
  }

  const { target, visited, onopen, onchanged }: Props = $props();

  let problem: Problem | undefined = $state.raw();
  let isShown = true;

  // svelte-ignore state_referenced_locally (it is made anew for each target)
  const reader = new Reader(target, (failure) => {
    if (!isShown || problem?.code === 'file-changed') return;
    problem = failure;
    if (failure.code === 'file-changed') onchanged?.();
  });
  const opening = reader.get('openPreview', {});

  onDestroy(() => (isShown = false));
</script>

{#await opening}
  <Waiting />
{:then outline}
  {#if !outline || (problem && problem.code !== 'content-unavailable')}
    <div role="alert">
      <Placeholder
        title={problem?.code === 'file-changed' ? 'This file has changed' : 'Sealbench cannot show this file'}
        detail={problem?.message}
      />
      {#if problem?.code === 'content-unavailable' && target.members.length === 0}<OwnProgram
          {reader}
          isProminent
        />{/if}
    </div>
  {:else if outline.size === 0}
    <Placeholder title="This file is empty" detail="It holds 0 bytes." />
  {:else}
    <OutlineView {reader} {outline} failure={problem?.message} {visited} {onopen} />
  {/if}
{/await}

<style>
  div {
    display: grid;
    justify-items: center;
    margin: auto;
  }
</style>

<!-- Shows a file by its handle, and the members of an archive. It is made anew for another file. -->
<script lang="ts">
  import type { ArchiveMember } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import { takeFocus } from '../focus.ts';
  import TargetPreview from './TargetPreview.svelte';

  const { file, onchanged }: { file: string; onchanged?: () => void } = $props();

  /** The members that were opened, from the outermost archive inward. */
  let trail: ArchiveMember[] = $state.raw([]);
  let visited: ArchiveMember | undefined = $state.raw();

  function onopen(member: ArchiveMember): void {
    visited = undefined;
    trail = [...trail, member];
  }

  function goBack(): void {
    visited = trail.at(-1);
    trail = trail.slice(0, -1);
  }
</script>

<div class="preview">
  {#key trail}
    {#if trail.length > 0}
      <div class="trail">
        <button class="link" onclick={goBack} use:takeFocus>
          <Icon name="back" />All files inside
        </button>
        <strong><bdi>{trail.map(({ name }) => name).join(' › ')}</bdi></strong>
      </div>
    {/if}
    <TargetPreview
      target={{ file, members: trail.map(({ position }) => position) }}
      {visited}
      {onopen}
      {onchanged}
    />
  {/key}
</div>

<style>
  .preview {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
    min-height: 0;
    overflow: hidden auto;
  }

  .trail {
    display: flex;
    flex-wrap: wrap;
    align-items: center;
    gap: 0.2rem 1rem;
    padding-bottom: 0.5rem;
  }

  button {
    padding-right: 0.3rem;
    outline-offset: -2px;
  }
</style>

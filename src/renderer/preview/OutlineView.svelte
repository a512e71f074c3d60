<!-- One file or member: its cautions, the chosen view, and what it is. -->
<script lang="ts">
  import type {
    ArchiveMember,
    Concern,
    PreviewOutline,
    PreviewView,
    TableOutline,
  } from '../../contract/bridge.ts';
  import { counted, sizeInWords } from '../words.ts';
  import ArchiveView from './views/ArchiveView.svelte';
  import BytesView from './views/BytesView.svelte';
  import Cautions from './notices/Cautions.svelte';
  import Choices from './controls/Choices.svelte';
  import CostView from './cost/CostView.svelte';
  import FrameView from './views/FrameView.svelte';
  import ImageView from './views/ImageView.svelte';
  import OwnProgram from './controls/OwnProgram.svelte';
  import type { Reader } from './reader.ts';
  import ScheduleView from './schedule/ScheduleView.svelte';
  import TableView from './views/TableView.svelte';
  import TextView from './views/TextView.svelte';
  import UnseenText from './notices/UnseenText.svelte';
  import WorkbookView from './views/WorkbookView.svelte';

  interface Props {
    reader: Reader;
    outline: PreviewOutline;
    /** Why a later request failed. */
    failure?: string;
    visited?: ArchiveMember;
    onopen: (member: ArchiveMember) => void;
  }

  const VIEW_NAMES: Record<PreviewView['kind'], string> = {
    'cost-dataset': 'Summary',
    schedule: 'Schedule',
    text: 'Text',
    table: 'Table',
    metadata: 'Metadata',
    workbook: 'Sheets',
    pdf: 'Pages',
    docx: 'Pages',
    image: 'Image',
    archive: 'Files',
  };

  const { reader, outline, failure, visited, onopen }: Props = $props();

  // svelte-ignore state_referenced_locally (whoever comes back from a member finds the list again)
  let chosen: number = $state(visited ? outline.views.findIndex(({ kind }) => kind === 'archive') : 0);
  let table: TableOutline | undefined = $state.raw();
  let omission: string | undefined = $state();
  let concerns: Concern[] = $derived(outline.concerns);
  let encoding: string | undefined = $derived(outline.encoding);
  let refusal: string | undefined = $derived(outline.refusal ?? failure);

  const views: PreviewView[] = $derived(refusal === undefined ? outline.views : []);
  /** Undefined for the bytes. */
  const view: PreviewView | undefined = $derived(views[chosen]);
  const partial: string = $derived(
    [
      outline.partial,
      omission,
      table?.partial,
      view?.kind === 'table' && table?.partial && 'Choose Text to see more.',
    ]
      .filter(Boolean)
      .join(' '),
  );
  const rows: string | undefined = $derived(
    view?.kind === 'table' && table && !table.partial ? counted(table.rows, 'row') : undefined,
  );

  function nameOf(choice: PreviewView): { name: string } {
    return { name: choice.kind === 'text' && choice.formatted ? 'Formatted' : VIEW_NAMES[choice.kind] };
  }

  function onchoose(index: number): void {
    chosen = index;
    table = omission = undefined;
  }

  function ontable(shown: TableOutline): void {
    table = shown;
  }

  function onconcern(concern: Concern): void {
    if (!concerns.includes(concern)) concerns = [...concerns, concern];
  }

  function onrefused(reason: string): void {
    refusal = reason;
  }
</script>

<Cautions mismatch={outline.mismatch} findings={outline.findings} {concerns} {partial} />
{#if views.some(({ kind }) => kind === 'pdf' || kind === 'docx')}<UnseenText {reader} />{/if}
<div class="sheet" class:bytes={!view}>
  {#key view}
    {#if !view}
      <BytesView {reader} size={outline.size} {refusal} isOpenable={outline.isOpenable} />
    {:else if view.kind === 'cost-dataset'}
      <CostView {reader} />
    {:else if view.kind === 'text'}
      <TextView {reader} {view} onencoding={(found: string) => (encoding = found)} />
    {:else if view.kind === 'schedule'}
      <ScheduleView {reader} />
    {:else if view.kind === 'table'}
      <TableView {reader} label="Table of the file" {ontable} />
    {:else if view.kind === 'metadata'}
      <TableView {reader} label="Metadata of the file" {ontable} />
    {:else if view.kind === 'workbook'}
      <WorkbookView {reader} {view} {ontable} />
    {:else if view.kind === 'image'}
      <ImageView {reader} size={outline.size} mediaType={view.mediaType} {onrefused} />
    {:else if view.kind === 'archive'}
      <ArchiveView members={view.members} {visited} {onopen} />
    {:else}
      <FrameView
        {reader}
        kind={view.kind}
        size={outline.size}
        onpartial={(words: string) => (omission = words)}
        {onconcern}
        {onrefused}
      />
    {/if}
  {/key}
</div>
<div class="about">
  <p class="quiet small">
    {[outline.type, rows ?? outline.detail, encoding, sizeInWords(outline.size)].filter(Boolean).join(' · ')}
  </p>
  {#if outline.isOpenable && refusal === undefined}<OwnProgram {reader} />{/if}
  {#if views.length > 0}
    <Choices label="Show as" choices={[...views.map(nameOf), { name: 'Bytes' }]} {chosen} {onchoose} />
  {/if}
</div>

<style>
  .sheet {
    display: flex;
    flex: 1 0 9rem;
    flex-direction: column;
    min-height: 0;
    border: 1px solid var(--line);
    border-radius: 6px;
    background: var(--surface);
    overflow: hidden;
  }

  .bytes {
    flex-basis: 19rem;
  }

  .about {
    display: flex;
    flex: none;
    flex-wrap: wrap;
    align-items: center;
    justify-content: space-between;
    gap: 0.2rem 1rem;
    min-height: 2.3rem;
    padding-top: 0.5rem;
  }

  .about p {
    margin-right: auto;
  }
</style>

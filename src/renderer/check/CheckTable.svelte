<script lang="ts">
  import type { Standing, Tone } from '../../contract/bridge.ts';
  import { offer } from '../commands.svelte.ts';
  import Mark from '../components/Mark.svelte';
  import MenuButton from '../components/MenuButton.svelte';
  import Notice from '../components/Notice.svelte';
  import TablePage from '../components/TablePage.svelte';
  import VisibleRows from '../components/VisibleRows.svelte';
  import { takeFocusIf } from '../focus.ts';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { CheckItem } from './check-item.svelte.ts';
  import type { CheckList } from './check-list.svelte.ts';
  import CheckRow from './CheckRow.svelte';
  import { pairStateOf } from './pairs.ts';
  import { reportActions, saveReport } from './report-actions.ts';
  import SavedNotice from './SavedNotice.svelte';
  import { Saving } from './saving.svelte.ts';
  import SignDue from './SignDue.svelte';

  const { list, lastInspected }: { list: CheckList; lastInspected: CheckItem | undefined } = $props();

  const WORST_FIRST: Tone[] = ['bad', 'caution', 'good', 'neutral'];

  const saving: Saving = new Saving();
  const done: Standing[] = $derived(list.items.map(standingOf).filter(({ label }) => label !== 'Waiting'));
  const isComplete: boolean = $derived(done.length === list.items.length);
  const handles: string[] = $derived(list.items.map(({ file }) => file.id));
  const tally: (Standing & { count: number })[] = $derived.by(() => {
    const counts: Record<string, Standing & { count: number }> = {};
    for (const standing of done) (counts[standing.label] ??= { ...standing, count: 0 }).count++;
    return Object.values(counts).sort((a, b) => rank(a) - rank(b));
  });
  /** Rows stay where they are while results arrive. Then those that need attention come first. */
  const rows: CheckItem[] = $derived(
    isComplete ? list.items.toSorted((a, b) => urgency(a) - urgency(b)) : list.items,
  );

  offer(
    'save-report',
    () => saveReport(saving, handles, 'pdf'),
    () => isComplete,
  );

  function checkAgain(): Promise<void> {
    return list.wholeOrigin === undefined ? list.checkAgain() : shell.openAgain(list.wholeOrigin);
  }

  /** What an author has yet to sign is nothing to keep. */
  function keepAll(): void {
    const kept = list.items.filter((item) => !isAwaitingSignature(item));
    shell.openRepository(kept.map(({ file }) => file));
  }

  function isAwaitingSignature({ pair, result }: CheckItem): boolean {
    return list.hasPairs && !pair && result?.judged?.report.verdict === 'unsigned';
  }

  function standingOf(item: CheckItem): Standing {
    return list.hasPairs ? pairStateOf(item) : item.standing;
  }

  /** A copy that is the same as its original may still be invalid. */
  function urgency(item: CheckItem): number {
    const own = rank(standingOf(item));
    if (isAwaitingSignature(item)) return own - 0.5;
    return Math.min(own, rank(item.standing), item.originalWarning === undefined ? Infinity : 0.5);
  }

  function rank({ tone }: Standing): number {
    return WORST_FIRST.indexOf(tone);
  }
</script>

<!-- The user may have edited a report meanwhile. -->
<svelte:window
  onfocus={() => {
    if (isComplete) list.compare();
  }}
/>

<TablePage
  label="Files"
  columns={['File', ...(list.hasPairs ? ['Signed copy'] : []), 'Verdict', 'Signer', 'Approval', 'In short']}
  rowCount={rows.length}
>
  {#snippet head()}
    <div class="row tally">
      <h2 tabindex="-1" use:takeFocusIf={!lastInspected}>
        {isComplete ? 'Checked' : `Checked ${done.length} of`}
        {counted(list.items.length, 'file')}
      </h2>
      {#each tally as { label, tone, count } (label)}<Mark label="{label}: {count}" {tone} />{/each}
      <span class="spoken" role="status">{isComplete ? 'All files are checked.' : ''}</span>
    </div>
    {#if list.isChecking}<progress aria-label="Files checked" value={done.length} max={list.items.length}
      ></progress>{/if}
    {#if list.problem && list.problem.code !== 'cancelled'}<Notice tone="bad" urgent>
        {list.problem.message}
      </Notice>{/if}
    <SavedNotice {saving} />
  {/snippet}
  <VisibleRows items={rows} tag="tbody" kept={lastInspected}>
    {#snippet row(item: CheckItem, place: number)}
      <CheckRow
        {item}
        {place}
        pairState={list.hasPairs ? pairStateOf(item) : undefined}
        takesFocus={item === lastInspected}
        onopen={() => (list.inspected = item)}
      />
    {/snippet}
  </VisibleRows>
  {#snippet foot()}
    {#if isComplete}<SignDue {list} />{/if}
    <button onclick={() => shell.chooseMore('check')}>Add files…</button>
    <button onclick={keepAll}>Keep {list.hasPairs ? 'the signed files' : 'all'} in the repository</button>
    {#if list.isChecking}
      <button onclick={() => ask('cancel', 'table')}>Stop</button>
    {:else if list.items.some(({ result }) => !result)}
      <button onclick={() => list.checkRest()}>Check the rest</button>
    {:else}
      <button onclick={checkAgain}>Check again</button>
    {/if}
    <MenuButton label="Save report" disabled={!isComplete} actions={reportActions(saving, handles)} />
  {/snippet}
</TablePage>

<style>
  .tally {
    column-gap: 1.3rem;
  }
</style>

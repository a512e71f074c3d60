<script lang="ts">
  import type { CheckResult, Standing, Tone } from '../../contract/bridge.ts';
  import { offer } from '../commands.svelte.ts';
  import Mark from '../components/Mark.svelte';
  import MenuButton from '../components/MenuButton.svelte';
  import Notice from '../components/Notice.svelte';
  import TablePage from '../components/TablePage.svelte';
  import { takeFocusIf } from '../focus.ts';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted, NOT_CHECKED } from '../words.ts';
  import { type CheckItem, type CheckList, ROWS_AT_ONCE } from './check-list.svelte.ts';
  import { reportActions, saveReport } from './report-actions.ts';
  import SavedNotice from './SavedNotice.svelte';
  import { Saving } from './saving.svelte.ts';

  const { list, lastInspected }: { list: CheckList; lastInspected: CheckItem | undefined } = $props();

  const WORST_FIRST: Tone[] = ['bad', 'caution', 'good', 'neutral'];

  const saving: Saving = new Saving();
  const done: Standing[] = $derived(list.items.flatMap(({ result }) => (result ? standingOf(result) : [])));
  const isComplete: boolean = $derived(done.length === list.items.length);
  const handles: string[] = $derived(list.items.map(({ file }) => file.id));
  const tally: (Standing & { count: number })[] = $derived.by(() => {
    const counts: Record<string, Standing & { count: number }> = {};
    for (const standing of done) (counts[standing.label] ??= { ...standing, count: 0 }).count++;
    return Object.values(counts).sort((a, b) => rank(a) - rank(b));
  });
  /** Rows stay where they are while results arrive. Then those that need attention come first. */
  const rows: CheckItem[] = $derived(
    isComplete
      ? list.items.toSorted((a, b) => rank(standingOf(a.result)) - rank(standingOf(b.result)))
      : list.items,
  );

  offer(
    'save-report',
    () => saveReport(saving, handles, 'pdf'),
    () => isComplete,
  );

  function standingOf(result: CheckResult | undefined): Standing {
    return result ? (result.judged?.standing ?? NOT_CHECKED) : { label: 'Waiting', tone: 'neutral' };
  }

  function rank({ tone }: Standing): number {
    return WORST_FIRST.indexOf(tone);
  }
</script>

<TablePage label="Files" columns={['File', 'Verdict', 'Signer', 'Approval', 'In short']}>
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
  {#each rows.slice(0, list.rowCount) as item (item)}
    {@const report = item.result?.judged?.report}
    {@const signatures = report?.integrity === 'intact' ? report.signatures : []}
    <tr>
      <td class="name">
        <button
          class="link"
          title={item.file.folder}
          use:takeFocusIf={item === lastInspected}
          onclick={() => (list.inspected = item)}
        >
          <bdi>{item.file.name}</bdi>
        </button>
      </td>
      <td class="verdict"><Mark {...standingOf(item.result)} /></td>
      <td><bdi>{signatures.map(({ name }) => name).join(', ')}</bdi></td>
      <td>{signatures.map(({ assurance }) => assurance ?? 'None').join(', ')}</td>
      <td class="quiet small">{report?.summary ?? item.result?.problem?.message}</td>
    </tr>
  {/each}
  {#snippet foot()}
    <button onclick={() => shell.chooseMore('check')}>Add files…</button>
    <button
      onclick={() => {
        shell.openRepository(list.items.map(({ file }) => file));
      }}
    >
      Keep all in the repository
    </button>
    {#if list.isChecking}
      <button onclick={() => ask('cancel', 'table')}>Stop</button>
    {:else if !isComplete}
      <button onclick={() => list.checkRest()}>Check the rest</button>
    {/if}
    {#if rows.length > list.rowCount}
      <button onclick={() => (list.rowCount += ROWS_AT_ONCE)}>
        Show more ({list.rowCount} of {rows.length} shown)
      </button>
    {/if}
    <MenuButton label="Save report" disabled={!isComplete} actions={reportActions(saving, handles)} />
  {/snippet}
</TablePage>

<style>
  .tally {
    column-gap: 1.3rem;
  }

  .name {
    width: 26%;
  }

  .verdict {
    white-space: nowrap;
  }
</style>

<script lang="ts">
  import type { RecordRow } from '../../contract/bridge.ts';
  import SavedNotice from '../check/SavedNotice.svelte';
  import { Saving } from '../check/saving.svelte.ts';
  import Mark from '../components/Mark.svelte';
  import MenuButton from '../components/MenuButton.svelte';
  import Notice from '../components/Notice.svelte';
  import Placeholder from '../components/Placeholder.svelte';
  import TablePage from '../components/TablePage.svelte';
  import { takeFocusIf } from '../focus.ts';
  import { ask, type Reply } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted, inDigits } from '../words.ts';
  import AuditNotice from './AuditNotice.svelte';
  import Receiving from './Receiving.svelte';
  import RecordFilters from './RecordFilters.svelte';
  import { PAGE_SIZE, type Records } from './records.svelte.ts';

  let { records, lastOpened = $bindable() }: { records: Records; lastOpened: string | undefined } = $props();

  const saving: Saving = new Saving();
  let audit: Promise<Reply<'auditRepository' | 'backUpRepository'>> | undefined = $state.raw();
  const rows: RecordRow[] = $derived(records.page?.rows ?? []);
  const total: number = $derived(records.page?.total ?? 0);
  const isFiltered: boolean = $derived(Object.values(records.search).some(Boolean));

  $effect(() => void records.load());

  async function receive(kind: 'files' | 'folder'): Promise<void> {
    const { result } = await ask('chooseToReceive', kind);
    if (!result) return;
    shell.problem = result.problem;
    records.add(result.files);
  }
</script>

<TablePage label="Records" columns={['File', 'Verdict when received', 'Signer', 'Approval', 'Received']}>
  {#snippet head()}
    <h2 class="spoken" tabindex="-1" use:takeFocusIf={lastOpened === undefined}>Records</h2>
    <RecordFilters {records} />
    <Receiving {records} />
    {#if records.problem}<Notice tone="bad" urgent>{records.problem.message}</Notice>{/if}
    {#if records.page?.damaged.length}
      <Notice tone="bad" urgent>
        These records were changed or damaged, and are not shown: {records.page.damaged.join(', ')}. Audit the
        repository to learn more.
      </Notice>
    {/if}
    {#if audit}<AuditNotice {audit} />{/if}
    <SavedNotice {saving} />
  {/snippet}
  <tbody>
    {#each rows as { id, name, received, standing, remark, signers, approval } (id)}
      <tr>
        <td>
          <button
            class="link"
            use:takeFocusIf={id === lastOpened}
            onblur={() => (lastOpened = '')}
            onclick={() => (records.opened = { id, name })}
          >
            <bdi>{name}</bdi>
          </button>
        </td>
        <td class="whole"><Mark {...standing} /> <span class="quiet small">{remark}</span></td>
        <td><bdi>{signers}</bdi></td>
        <td>{approval}</td>
        <td class="quiet whole">{received}</td>
      </tr>
    {/each}
  </tbody>
  {#snippet after()}
    {#if records.page && total === 0}
      <div class="empty">
        {#if isFiltered}
          <Placeholder title="No record matches" detail="Try fewer words or filters." />
        {:else}
          <Placeholder
            title="Nothing has been received yet"
            detail="Drop files here. Each is checked, and kept with the evidence, so that years later you can still show how it stood today."
          />
        {/if}
      </div>
    {/if}
  {/snippet}
  {#snippet foot()}
    <button class="primary" onclick={() => receive('files')}>Receive files…</button>
    <button onclick={() => receive('folder')}>Receive a folder…</button>
    <span class="quiet count" role="status">
      {total > PAGE_SIZE
        ? `${inDigits(records.offset + 1)} to ${inDigits(Math.min(records.offset + PAGE_SIZE, total))} of `
        : ''}{counted(total, 'record')}
    </span>
    {#if total > PAGE_SIZE}
      <button disabled={records.offset === 0} onclick={() => (records.offset -= PAGE_SIZE)}>Newer</button>
      <button disabled={records.offset + PAGE_SIZE >= total} onclick={() => (records.offset += PAGE_SIZE)}>
        Older
      </button>
    {/if}
    <MenuButton
      label="More"
      actions={[
        {
          label: 'Export this list as CSV…',
          run: () => saving.run(() => ask('exportRecords', $state.snapshot(records.search))),
        },
        { label: 'Audit the repository', run: () => (audit = ask('auditRepository', null)) },
        { label: 'Back it up…', run: () => (audit = ask('backUpRepository', null)) },
      ]}
    />
  {/snippet}
</TablePage>

<style>
  .whole {
    white-space: nowrap;
  }

  .count {
    flex: 1;
    text-align: right;
    white-space: nowrap;
  }

  .empty {
    display: flex;
    padding: 4rem 1rem;
  }
</style>

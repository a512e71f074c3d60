<script lang="ts">
  import { onMount } from 'svelte';
  import type { RecordPart, RecordView } from '../../contract/bridge.ts';
  import { Inspection } from '../check/inspection.svelte.ts';
  import InspectorFrame from '../check/InspectorFrame.svelte';
  import { reportActions, saveReport } from '../check/report-actions.ts';
  import ReportDetails from '../check/ReportDetails.svelte';
  import SavedNotice from '../check/SavedNotice.svelte';
  import { Saving } from '../check/saving.svelte.ts';
  import { offer } from '../commands.svelte.ts';
  import Facts from '../components/Facts.svelte';
  import Icon from '../components/Icon.svelte';
  import MenuButton from '../components/MenuButton.svelte';
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import Working from '../components/Working.svelte';
  import { ask, type Reply } from '../requests.ts';
  import type { Records } from './records.svelte.ts';
  import ThenAndNow from './ThenAndNow.svelte';

  const { id, records, onback }: { id: string; records: Records; onback: () => void } = $props();

  const saving: Saving = new Saving();
  const inspection: Inspection<RecordView> = new Inspection((document) =>
    ask('openRecord', { id, document }),
  );
  let proof: Reply<'proveRecord'> | undefined = $state.raw();
  let isRechecking: boolean = $state(false);
  let isShowing: boolean = true;
  const view: RecordView | undefined = $derived(inspection.reply?.result);

  onMount(() => {
    void load();
    return (): void => {
      isShowing = false;
      void ask('cancel', 'prove');
    };
  });
  offer(
    'save-content',
    () => save('content'),
    () => view?.isSignedContent === true,
  );
  offer(
    'save-package',
    () => save('package'),
    () => !!view,
  );
  offer(
    'save-report',
    () => view && saveReport(saving, [view.handle], 'pdf'),
    () => !!view,
  );

  async function load(): Promise<void> {
    proof = undefined;
    const name = (await inspection.load())?.result?.name;
    if (!isShowing || name === undefined) return;
    records.opened = { id, name };
    proof = await ask('proveRecord', id);
  }

  async function recheck(): Promise<void> {
    isRechecking = true;
    const { problem } = await ask('recheckRecord', id);
    isRechecking = false;
    if (problem) proof = { problem };
    else if (isShowing) await load();
  }

  function save(part: RecordPart): Promise<void> {
    return saving.run(() => ask('saveRecord', { handle: view?.handle ?? '', part }));
  }
</script>

<InspectorFrame
  {inspection}
  words={{ working: 'Opening the record', failed: 'This record cannot be shown' }}
  ondocument={(place: number) => inspection.load(place)}
>
  {#snippet back()}<button onclick={onback}><Icon name="back" /> All records</button>{/snippet}
  {#if isRechecking}
    <Working task="prove" title="Checking again">
      <p>The result is added to the record. What was found on receipt stays as it is.</p>
    </Working>
  {:else}
    <Panel>
      <SavedNotice {saving} />
      {#if view}
        {#if view.report.verdict !== 'unsigned'}<ThenAndNow {proof} stored={view.report} />{/if}
        {#if view.relatives.length > 0}
          <Notice tone="neutral">
            <strong>The same content was also received as:</strong>
            {#each view.relatives as relative (relative.id)}
              <p>
                <button class="link" onclick={() => (records.opened = { id: relative.id, name: 'Opening…' })}>
                  {relative.words}
                </button>
              </p>
            {/each}
          </Notice>
        {/if}
        <ReportDetails inspected={view}>
          <h3>Receipt</h3>
          <Facts facts={view.receipt} />
        </ReportDetails>
      {/if}
      {#snippet actions()}
        {#if !view}
          <button class="primary" onclick={load}>Try again</button>
        {:else}
          {#if view.report.verdict === 'indeterminate'}
            <button class="primary" onclick={recheck}>Check again</button>
          {:else if view.isSignedContent}
            <button class="primary" onclick={() => save('content')}>Save the content…</button>
          {/if}
          <MenuButton
            label="More"
            actions={[
              ...(view.isSignedContent ? [{ label: 'Save the content…', run: () => save('content') }] : []),
              { label: 'Save the file as it was received…', run: () => save('package') },
              { label: 'Export an evidence bundle…', run: () => save('bundle') },
              ...reportActions(saving, [view.handle]),
              { label: 'Check again, and add the result', run: recheck },
            ]}
          />
        {/if}
      {/snippet}
    </Panel>
  {/if}
</InspectorFrame>

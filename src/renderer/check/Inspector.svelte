<script lang="ts">
  import { onMount, type Snippet } from 'svelte';
  import type { CheckResult, ChosenFile, Inspected } from '../../contract/bridge.ts';
  import { offer } from '../commands.svelte.ts';
  import MenuButton from '../components/MenuButton.svelte';
  import Panel from '../components/Panel.svelte';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { NOT_CHECKED } from '../words.ts';
  import { Inspection } from './inspection.svelte.ts';
  import InspectorFrame from './InspectorFrame.svelte';
  import { reportActions, saveReport } from './report-actions.ts';
  import ReportDetails from './ReportDetails.svelte';
  import SavedNotice from './SavedNotice.svelte';
  import { Saving } from './saving.svelte.ts';

  interface Props {
    file: ChosenFile;
    onresult: (result: CheckResult) => void;
    /** The way back to a list. */
    back: Snippet;
    /** What the list knows of the file beyond its report. */
    notice: Snippet;
  }

  const { file, onresult, back, notice }: Props = $props();

  const saving: Saving = new Saving();
  const inspection: Inspection<Inspected> = new Inspection((document) =>
    ask('inspect', { file: file.id, document }),
  );
  const inspected: Inspected | undefined = $derived(inspection.reply?.result);
  const isUnsigned: boolean = $derived(inspected?.report.verdict === 'unsigned');
  /** A package holds one signature. */
  const takesMoreSigners: boolean = $derived(
    inspected?.report.integrity === 'intact' &&
      inspected.report.format !== 'dcarcsf' &&
      !inspected.report.bundle,
  );

  onMount(() => inspect(null));
  offer(
    'save-content',
    () => save('saveContent'),
    () => inspected?.isSignedContent === true,
  );
  offer(
    'save-package',
    () => save('savePackage'),
    () => !!inspected && !isUnsigned,
  );
  offer(
    'save-report',
    () => saveReport(saving, [file.id], 'pdf'),
    () => !!inspected,
  );

  async function inspect(document: number | null): Promise<void> {
    const { result, problem } = (await inspection.load(document)) ?? {};
    if (result) onresult({ file: file.id, judged: result });
    else if (problem && problem.code !== 'cancelled') onresult({ file: file.id, problem });
  }

  function sign(): void {
    const format = inspected?.report.format;
    if (format) shell.signAs([file], format);
    else shell.open('sign', [file]);
  }

  async function save(request: 'saveContent' | 'savePackage'): Promise<void> {
    await saving.run(() => ask(request, file.id));
    if (saving.outcome?.problem?.code === 'file-changed') await inspect(null);
  }
</script>

<InspectorFrame
  {inspection}
  words={{ working: 'Checking the file', failed: NOT_CHECKED.label }}
  ondocument={inspect}
  {back}
>
  <Panel>
    <SavedNotice {saving} />
    {@render notice()}
    {#if inspected}
      <ReportDetails {inspected}>
        {#if inspected.report.verdict === 'indeterminate'}
          <p><button onclick={() => inspect(null)}>Check again</button></p>
        {/if}
      </ReportDetails>
    {/if}
    {#snippet actions()}
      {#if !inspected}
        <button class="primary" onclick={() => inspect(null)}>Try again</button>
        <button onclick={() => shell.choose('check')}>Check other files</button>
      {:else if inspected.isSignedContent}
        <button class="primary" onclick={() => save('saveContent')}>Save the content…</button>
      {:else if isUnsigned}
        <button class="primary" onclick={sign}>Sign this file</button>
      {:else}
        <button class="primary" onclick={() => shell.choose('check')}>Check other files</button>
      {/if}
      {#if inspected}
        <MenuButton
          label="More"
          actions={[
            {
              label: 'Keep in the repository',
              run: () => {
                shell.openRepository([file]);
              },
            },
            ...(takesMoreSigners ? [{ label: 'Sign it too…', run: sign }] : []),
            ...reportActions(saving, [file.id]),
            ...(isUnsigned
              ? []
              : [{ label: 'Save a copy of the signed file…', run: () => save('savePackage') }]),
          ]}
        />
      {/if}
    {/snippet}
  </Panel>
</InspectorFrame>

<script lang="ts">
  import type { ChosenFile, Judged, Report } from '../../contract/bridge.ts';
  import Findings from '../components/Findings.svelte';
  import Mark from '../components/Mark.svelte';
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import Verdict from '../components/Verdict.svelte';
  import VisibleRows from '../components/VisibleRows.svelte';
  import { takeFocus } from '../focus.ts';
  import { ask } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { SignBatch } from './batch.svelte.ts';
  import type { SignItem } from './item.svelte.ts';

  const { batch }: { batch: SignBatch } = $props();

  const signed: Judged[] = $derived(batch.items.flatMap(({ result }) => result?.signed ?? []));
  const outputs: ChosenFile[] = $derived(batch.items.flatMap(({ result }) => result?.output ?? []));
  const leftCount: number = $derived(batch.items.length - outputs.length);
  const isMany: boolean = $derived(batch.items.length > 1);
  /** One failure of the card fails all the rest, and is said once. */
  const reasons: string[] = $derived([
    ...new Set(batch.items.flatMap(({ result }) => result?.problem?.message ?? [])),
  ]);
  /** One signer's files mostly have the same findings. */
  const findings: Report['findings'] = $derived(
    Object.values(
      Object.fromEntries(
        signed.flatMap(({ report }) => report.findings).map((found) => [found.message, found]),
      ),
    ),
  );
  const advice: string = $derived.by(() => {
    if (batch.format !== 'dcarcsf' && batch.format !== 'pdf') return '';
    const kind = batch.format === 'pdf' ? 'signed PDF' : '.dcarcsf file';
    const these = outputs.length > 1 ? `the ${outputs.length} ${kind}s` : `the ${kind}`;
    if (findings.some(({ code }) => code === 'practice')) return `Do not upload ${these}: this was practice.`;
    if (signed.some(({ report }) => report.verdict === 'invalid'))
      return `Do not upload ${these}: see what is wrong below.`;
    if (batch.format === 'dcarcsf' && findings.some(({ code }) => code === 'not-approved'))
      return `Do not upload ${these}: the DCARC specification asks for an ECA or DoD certificate.`;
    if (signed.some(({ report }) => report.approval === 'none'))
      return `Settle the warning below before you upload ${these}: the certificate is not known to be an ECA or DoD one.`;
    const upload = `Upload ${these}, not the original${outputs.length > 1 ? 's' : ''}.`;
    const isConfirmed = signed.every(({ report }) => report.verdict === 'valid');
    return isConfirmed
      ? upload
      : `${upload} First read the warning below: the certificate could not be confirmed here.`;
  });
</script>

<Panel>
  {#if !isMany && signed[0] && outputs[0]}
    <Verdict standing={signed[0].standing} summary={signed[0].report.summary} />
    <p>Saved as <strong><bdi>{outputs[0].name}</bdi></strong> in <bdi>{outputs[0].folder}</bdi>.</p>
  {:else}
    <h2 tabindex="-1" use:takeFocus>
      Signed {leftCount > 0 ? `${outputs.length} of ` : ''}{counted(batch.items.length, 'file')}
    </h2>
  {/if}
  {#if reasons.length === 1}<Notice tone="bad" urgent>{reasons[0]}</Notice>{/if}
  {#if outputs.length > 0 && advice !== ''}<Notice tone="neutral"><strong>{advice}</strong></Notice>{/if}
  <Findings findings={findings.filter(({ code }) => code !== 'practice')} />
  {#if outputs.length > 0}
    <p class="small">
      <button
        class="link"
        onclick={() => {
          shell.open('check', outputs);
        }}
      >
        Check as a reviewer would
      </button>
    </p>
  {/if}
  {#if isMany}
    <div role="list" aria-label="Results">
      <VisibleRows items={batch.items}>
        {#snippet row({ file, result }: SignItem, place: number)}
          <div role="listitem" aria-setsize={batch.items.length} aria-posinset={place + 1}>
            <bdi>{result?.output?.name ?? file.name}</bdi>
            <span class="small">
              <Mark {...result?.signed?.standing ?? { label: 'Not signed', tone: 'bad' }} />
            </span>
            {#if result?.problem && reasons.length > 1}<span class="quiet small">
                {result.problem.message}
              </span>{/if}
          </div>
        {/snippet}
      </VisibleRows>
    </div>
  {/if}
  {#snippet actions()}
    {@const first = outputs[0]}
    {@const { origin } = batch}
    {#if leftCount > 0}
      <button class="primary" onclick={() => batch.signRest()}>
        Sign the other {leftCount === 1 ? 'file' : `${leftCount} files`}
      </button>
    {/if}
    {#if first}<button class:primary={leftCount === 0} onclick={() => ask('showInFolder', first.id)}>
        Show in folder
      </button>{/if}
    {#if origin !== undefined}
      <button onclick={() => shell.openAgain(origin)}>Back to the folder</button>
    {:else if leftCount === 0}<button onclick={() => shell.choose('sign')}>Sign other files</button>{/if}
  {/snippet}
</Panel>

<style>
  [role='listitem'] {
    display: grid;
    padding: 0.45rem 0;
    border-bottom: 1px solid var(--line);
  }
</style>

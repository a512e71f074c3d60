<script lang="ts">
  import type { Problem } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import { takeFocus } from '../focus.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { SignBatch } from './batch.svelte.ts';
  import EarlierSignature from './EarlierSignature.svelte';
  import FormatChooser from './FormatChooser.svelte';
  import type { SignItem } from './item.svelte.ts';
  import PdfChoices from './PdfChoices.svelte';

  const { batch }: { batch: SignBatch } = $props();

  const item: SignItem | undefined = $derived(batch.shown);
  const obstacle: Problem | undefined = $derived(item && batch.obstacleOf(item));
  const isMany: boolean = $derived(batch.items.length > 1);
  const fit: SignItem[] = $derived(batch.fit);
  /** Signing a package again is seldom what was meant. */
  const onlyWraps: boolean = $derived(
    batch.format === 'dcarcsf' && fit.every(({ source }) => source?.isPackage),
  );
  const unseenCount: number = $derived(fit.filter((each) => !each.wasShown && each !== item).length);
  const title: string = $derived.by(() => {
    if (fit.length === 0) return isMany ? 'These files cannot be signed' : 'This file cannot be signed';
    return isMany ? 'Are these the right files?' : 'Is this the right file?';
  });

  function goOn(): Promise<void> {
    // A file that is left out may be all that ruled out the format that was chosen earlier.
    batch.wantedFormat = batch.format;
    batch.keepOnly(fit);
    return batch.goToKeys();
  }
</script>

<Panel>
  <h2 tabindex="-1" use:takeFocus>{title}</h2>
  {#if batch.problem}<Notice tone="bad" urgent>{batch.problem.message}</Notice>{/if}
  {#if obstacle}<Notice tone="bad" urgent>{obstacle.message}</Notice>{/if}
  {#if item?.source}
    {@const { file, source } = item}
    {#if item.hasChanged}
      <Notice tone="caution" urgent>
        <bdi>{file.name}</bdi> has changed since it was shown, and has not been signed. This is how it is now.
      </Notice>
    {/if}
    {#if source.size === 0}
      <Notice tone="caution" urgent>
        This file is empty. If it should hold a report, save or export that again.
      </Notice>
    {/if}
    {#if source.isOpenElsewhere}
      <Notice tone="caution" urgent>
        This file seems to be open in another program. Only what is saved will be signed, so save and close it
        there first.
      </Notice>
    {/if}
    {#if source.seemsSigned}<EarlierSignature
        {item}
        isWrapped={source.isPackage && batch.format === 'dcarcsf'}
      />{/if}
  {/if}
  {#if unseenCount > 0}<p role="status">
      <strong>You have not yet looked at {unseenCount} of them.</strong> Choose a file in the list to see it.
    </p>{/if}
  {#if fit.length > 0}
    <p>
      Your signature will stand for the whole file as it is saved now. If you edit it later, sign it again.
    </p>
    <p class="quiet">
      {isMany
        ? 'The originals stay as they are. Sealbench saves a signed copy of each.'
        : 'The original stays as it is. Sealbench saves a signed copy.'}
    </p>
  {/if}
  {#if batch.offers.some(({ name }) => name === 'pdf')}<PdfChoices {batch} />{/if}
  <div class="row small links">
    <button class="link" onclick={() => shell.chooseMore('sign')}>Add files…</button>
    {#if isMany}
      <button
        class="link"
        onclick={() => {
          batch.keepOnly(batch.items.filter((each) => each !== item));
        }}
      >
        Leave this file out
      </button>
    {/if}
  </div>
  {#if batch.offer}<FormatChooser {batch} offer={batch.offer} />{/if}
  {#snippet actions()}
    {#if fit.length > 0 && onlyWraps}
      <button class="primary" onclick={() => shell.choose('sign')}>Choose the original</button>
      <button disabled={batch.isExamining} onclick={goOn}>Continue</button>
    {:else if fit.length > 0}
      <button
        class="primary"
        disabled={batch.isExamining || batch.placement?.isSettled === false}
        onclick={goOn}
      >
        {fit.length < batch.items.length ? `Continue with ${counted(fit.length, 'file')}` : 'Continue'}
      </button>
    {:else}
      <button class="primary" onclick={() => shell.choose('sign')}>Choose other files</button>
    {/if}
  {/snippet}
</Panel>

<style>
  .links {
    column-gap: 1.1rem;
  }
</style>

<script lang="ts">
  import { onMount } from 'svelte';
  import type { KeyChoice } from '../../contract/bridge.ts';
  import Placeholder from '../components/Placeholder.svelte';
  import Working from '../components/Working.svelte';
  import Workspace from '../components/Workspace.svelte';
  import FilePreview from '../preview/FilePreview.svelte';
  import { showPlacement } from '../preview/placement.svelte.ts';
  import { shell } from '../shell.svelte.ts';
  import type { SignBatch } from './batch.svelte.ts';
  import FileRail from './FileRail.svelte';
  import type { SignItem } from './item.svelte.ts';
  import { Keys } from './keys.svelte.ts';
  import PreviewPanel from './PreviewPanel.svelte';
  import ResultsPanel from './ResultsPanel.svelte';
  import SignForm from './SignForm.svelte';
  import Steps from './Steps.svelte';

  const { batch }: { batch: SignBatch } = $props();

  const STEPS = { preview: 'Preview', key: 'Sign', signing: 'Sign', results: 'Check' } as const;
  const HEAD_START_MILLISECONDS: number = 1500;

  const keys: Keys = new Keys();
  let hasHadTime: boolean = $state(false);
  const wantsCards: boolean = $derived(batch.step === 'preview' ? hasHadTime : batch.step !== 'results');
  let hint: string = $state('');

  showPlacement(() => batch.placement);

  // Cards are looked for while the user reads, once the first page has had the processor to itself.
  onMount(() => {
    const timer = setTimeout(() => (hasHadTime = true), HEAD_START_MILLISECONDS);
    return (): void => {
      clearTimeout(timer);
    };
  });
  $effect(() => (wantsCards ? keys.watch() : undefined));
  $effect(() => {
    if (batch.shown?.source) batch.shown.wasShown = true;
  });

  shell.onSettingsChange(() => {
    if (wantsCards) keys.lookAgain();
    batch.checkSignedAgain();
    if (batch.step === 'key') void batch.goToKeys();
  });

  /** The user was asked to save and close it there, and has come back. */
  function lookAgainIfOpen(): void {
    if (batch.step === 'preview' && batch.shown?.source?.isOpenElsewhere) void batch.showAgain(batch.shown);
  }

  async function sign(key: KeyChoice): Promise<void> {
    const pin = keys.card?.card.pin;
    hint = !pin
      ? ''
      : pin.askedByWindows
        ? 'Windows may ask for your PIN.'
        : pin.pad
          ? "The reader or the card's software will ask for the PIN, perhaps for each file."
          : 'Leave the card in the reader.';
    // The card may go, or have one try fewer. It is looked at again when signing ends.
    if (key.kind === 'card') keys.listing = undefined;
    await batch.sign(key);
    if (batch.step !== 'results' && !keys.listing) keys.lookAgain();
  }
</script>

<svelte:window onfocus={lookAgainIfOpen} />

<Workspace>
  {#snippet rail()}
    {#if batch.items.length > 1}<FileRail {batch} />{/if}
  {/snippet}
  {#snippet document()}
    {@const item: SignItem | undefined = batch.shown}
    {#if item?.source}
      {#key item.source}<FilePreview file={item.file.id} onchanged={() => batch.showAgain(item)} />{/key}
    {:else}
      <Placeholder title={item?.problem ? 'The file cannot be opened' : 'Opening…'} />
    {/if}
  {/snippet}

  <Steps current={STEPS[batch.step]} />
  {#if batch.step === 'results'}
    <ResultsPanel {batch} />
  {:else if batch.step === 'signing'}
    <Working
      task="sign"
      title="Signing"
      files={batch.items.length > 1 ? { done: batch.doneCount, total: batch.items.length } : undefined}
    >
      {#if batch.items.length > 1}
        <p role="status">File {Math.min(batch.doneCount + 1, batch.items.length)} of {batch.items.length}</p>
      {/if}
      <p>{hint}</p>
    </Working>
  {:else if batch.step === 'key'}
    <SignForm {batch} {keys} onsign={sign} />
  {:else}
    <PreviewPanel {batch} />
  {/if}
</Workspace>

<script lang="ts">
  import { untrack } from 'svelte';
  import type { FormatName, FormatOffer, RecordMetadata, Resigning } from '../../contract/bridge.ts';
  import Notice from '../components/Notice.svelte';
  import type { SignBatch } from './batch.svelte.ts';

  const { batch, offer }: { batch: SignBatch; offer: FormatOffer } = $props();

  const WAYS: Record<Resigning, string> = {
    parallel: 'Keep them, and sign beside them',
    sequential: 'Keep them, and sign over them too',
    replace: 'Remove them',
  };
  const COMMENTS = { comment: 'Comment (signed)', unsignedComment: 'Comment (not signed)' } as const;
  const RECORD: [keyof RecordMetadata, string, string][] = [
    ['title', 'Title', "The file's name"],
    ['description', 'Description', ''],
    ['author', 'Author', 'The signer'],
    ['organization', 'Organization', 'From the certificate'],
    ['classification', 'Classification', 'Not Reviewed'],
    ['agency', 'Agency number', '0'],
    ['series', 'Series number', '0'],
    ['folder', 'Folder number', '0'],
  ];

  /** A PDF's two ways have a choice of their own. */
  const isUsual: boolean = $derived(offer.name === 'dcarcsf' || offer.name === 'pdf');
  let isOpen: boolean = $state(untrack(() => !isUsual));
  const chosenWay: Resigning | undefined = $derived(
    offer.resign.find((way) => way === batch.choices.resign) ?? offer.resign[0],
  );
</script>

{#if batch.offers.length > 1}
  <details bind:open={isOpen}>
    <summary class="small">Other formats</summary>
    <div class="stack">
      <label class="field">
        Format
        <select
          value={offer.name}
          onchange={({ currentTarget }) => (batch.wantedFormat = currentTarget.value as FormatName)}
        >
          {#each batch.offers as { name, label } (name)}<option value={name}>{label}</option>{/each}
        </select>
      </label>
      {#if !isUsual}<Notice tone="neutral">
          The DCARC specification asks for a .dcarcsf file. Your contract decides what to send.
        </Notice>{/if}
      {#if offer.resign.length > 0}
        <label class="field">
          Earlier signatures
          <select
            value={chosenWay}
            onchange={({ currentTarget }) => (batch.choices.resign = currentTarget.value as Resigning)}
          >
            {#each offer.resign as way (way)}<option value={way}>{WAYS[way]}</option>{/each}
          </select>
        </label>
      {/if}
      {#each ['comment', 'unsignedComment'] as const as name (name)}
        {#if offer.choices.includes(name) && !isUsual}
          <label class="field">
            {COMMENTS[name]} <input type="text" maxlength="10000" bind:value={batch.choices[name]} />
          </label>
        {/if}
      {/each}
      {#if offer.choices.includes('metadata')}
        <div class="record">
          {#each RECORD as [name, label, placeholder] (name)}
            <label class="field">
              {label}
              <input
                type="text"
                maxlength="10000"
                {placeholder}
                value={batch.choices.metadata?.[name] ?? ''}
                oninput={({ currentTarget }) =>
                  (batch.choices.metadata = { ...batch.choices.metadata, [name]: currentTarget.value })}
              />
            </label>
          {/each}
        </div>
      {/if}
    </div>
  </details>
{/if}

<style>
  .stack {
    padding-top: 0.4rem;
  }

  .record {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: 0.5rem;
  }
</style>

<!-- A PDF can be signed in two ways, and in the second the signature can be shown on a page. -->
<script lang="ts">
  import type { Placement } from '../preview/placement.svelte.ts';
  import type { SignBatch } from './batch.svelte.ts';

  const { batch }: { batch: SignBatch } = $props();

  const WAYS = [
    ['dcarcsf', 'In a .dcarcsf package', 'The DCARC Signed File specification of 2013.'],
    ['pdf', 'In the PDF itself', "It stays a PDF. DoD's guide of 2021 accepts an electronic signature."],
  ] as const;

  const placement: Placement | undefined = $derived(batch.placement);
</script>

<fieldset>
  <legend>
    Where the signature goes <span class="quiet small">
      {batch.isPdfFormatFixed ? 'Set by your administrator.' : 'Your contract decides.'}
    </span>
  </legend>
  {#each WAYS as [format, name, meaning] (format)}
    <label class="choice explained">
      <input
        type="radio"
        name="pdf-format"
        disabled={batch.isPdfFormatFixed}
        checked={batch.format === format}
        onchange={() => {
          batch.choosePdfFormat(format);
        }}
      />
      <span>{name} <span class="quiet small">{meaning}</span></span>
    </label>
  {/each}
</fieldset>

{#if placement}
  <fieldset>
    <legend>How it appears</legend>
    {#each placement.fields as field (field)}
      <label class="choice">
        <input
          type="radio"
          name="place"
          checked={placement.way === field}
          onchange={() => (placement.way = field)}
        />
        <span>
          In the field <q><bdi>{field.name}</bdi></q>{field.page === null
            ? ', which is not shown'
            : `, on page ${field.page}`}
        </span>
      </label>
    {/each}
    <label class="choice">
      <input
        type="radio"
        name="place"
        disabled={!placement.pages}
        checked={placement.way === 'page'}
        onchange={() => (placement.way = 'page')}
      />
      In a box that I place
    </label>
    {#if placement.way === 'page'}
      <div class="box small">
        <label class="row">
          On page
          <input
            type="text"
            inputmode="numeric"
            size="3"
            value={placement.page}
            onchange={({ currentTarget }) => {
              placement.turnTo(Number(currentTarget.value));
              currentTarget.value = String(placement.page);
            }}
          />
          of {placement.pages?.count}
        </label>
        <p>
          Click on a page, or
          <button class="link" onclick={() => placement.pages?.focusMarker()}>
            move it with the arrow keys
          </button>
        </p>
      </div>
    {/if}
    <label class="choice">
      <input
        type="radio"
        name="place"
        checked={placement.way === 'invisible'}
        onchange={() => (placement.way = 'invisible')}
      />
      Invisible
    </label>
  </fieldset>
{:else if batch.format === 'pdf' && batch.items.length > 1}
  <p class="quiet small">
    The signatures will be invisible. To show one on a page, sign that file on its own.
  </p>
{/if}
{#if batch.format === 'pdf' && batch.fit.length > 0}
  <label class="field">
    Reason (optional) <input type="text" maxlength="10000" bind:value={batch.choices.comment} />
  </label>
{/if}

<style>
  fieldset {
    display: grid;
    gap: 0.3rem;
    min-width: 0;
    margin: 0;
    padding: 0;
    border: 0;
  }

  legend {
    padding: 0 0 0.3rem;
    font-weight: 600;
  }

  span span,
  legend span {
    display: block;
    font-weight: 400;
  }

  .explained {
    align-items: baseline;
  }

  .box {
    padding-left: 1.6rem;
  }
</style>

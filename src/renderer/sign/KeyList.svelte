<script lang="ts">
  import type { CardChoice, Problem } from '../../contract/bridge.ts';
  import { shell } from '../shell.svelte.ts';
  import { dayInWords } from '../words.ts';
  import CardHelp from './CardHelp.svelte';
  import CardLogin from './CardLogin.svelte';
  import KeyOption from './KeyOption.svelte';
  import { type Keys, PRACTICE } from './keys.svelte.ts';

  const { keys, onselect }: { keys: Keys; onselect: () => void } = $props();

  const REMOVED: Problem = { code: 'card-removed', message: '' };

  let showsAll: boolean = $state(false);
  const isNarrowed: boolean = $derived(!showsAll && keys.card !== undefined);

  function describe({ id, purpose, issuerName, notAfter, card }: CardChoice): string[] {
    const expiry = `${new Date(notAfter) < new Date() ? 'Expired' : 'Expires'} ${dayInWords(notAfter)}`;
    const isOneOfSeveral = keys.cards.some((other) => other.card.reader !== card.reader);
    const assurance = id === keys.selected ? keys.fitness?.assurance : undefined;
    return [
      `For ${purpose} · issued by ${issuerName}`,
      assurance === undefined
        ? expiry
        : `${expiry} · ${assurance === null ? 'Not known to be ECA or DoD' : `Approved: ${assurance}`}`,
      ...(card.software
        ? ['Kept on this computer, not on a card']
        : isOneOfSeveral
          ? [`${card.label} in ${card.reader}`]
          : []),
    ];
  }

  function select(value: string): void {
    // Arrow keys select as they move, and the rest of the list must not vanish under them.
    showsAll = true;
    keys.selected = value;
    onselect();
  }
</script>

{#if !keys.listing}
  <p class="quiet" role="status">Looking for your card…</p>
{:else if keys.isCardGone}
  <CardHelp problem={REMOVED} />
{:else if keys.cards.length === 0 && !keys.isFile && keys.listing.unlisted.length === 0}
  <CardHelp problem={keys.listing.problem} />
{/if}
{#if !isNarrowed}
  {#each keys.listing?.unlisted ?? [] as choice (choice.id)}<CardLogin {keys} {choice} />{/each}
{/if}
<div class="options" role="radiogroup" aria-label="Certificate">
  {#each keys.cards.filter((card) => !isNarrowed || card === keys.card) as card (card.id)}
    <KeyOption
      value={card.id}
      selected={keys.selected}
      title={card.name}
      details={describe(card)}
      onselect={select}
    />
  {/each}
  {#if !isNarrowed}
    {#if keys.file}
      <KeyOption
        value={keys.file.id}
        selected={keys.selected}
        title={keys.file.name}
        details={['Certificate file']}
        onselect={select}
      />
    {/if}
    <KeyOption
      value={PRACTICE}
      selected={keys.selected}
      title="Practice signature"
      details={['Needs no card. Not for submission.']}
      onselect={select}
    />
  {/if}
</div>
<div class="row links small">
  {#if isNarrowed}
    <button type="button" class="link" onclick={() => (showsAll = true)}>Use another certificate</button>
  {:else}
    <button type="button" class="link" onclick={() => keys.chooseFile()}>Certificate file…</button>
    <button type="button" class="link" onclick={() => (shell.sheet = 'diagnostics')}>
      My card is not listed
    </button>
  {/if}
</div>

<style>
  .options {
    display: grid;
    gap: 0.4rem;
  }

  .links {
    gap: 0 1.1rem;
    margin-top: -0.4rem;
  }
</style>

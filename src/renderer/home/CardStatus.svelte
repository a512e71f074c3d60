<!-- The inserted card, and when its certificate expires. Nothing else about it is checked here. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { CardChoice } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import Mark from '../components/Mark.svelte';
  import { shell } from '../shell.svelte.ts';
  import CardHelp from '../sign/CardHelp.svelte';
  import { Keys } from '../sign/keys.svelte.ts';
  import { expiryOf } from './expiry.ts';

  /** The window is drawn before any driver is loaded. */
  const HEAD_START_MILLISECONDS: number = 600;

  const keys: Keys = new Keys();
  let hasHadTime: boolean = $state(false);
  let visibility: DocumentVisibilityState = $state('visible');
  const isWatching: boolean = $derived(hasHadTime && visibility === 'visible');
  const recommended: CardChoice[] = $derived(keys.cards.filter((card) => card.recommended));

  onMount(() => {
    const timer = setTimeout(() => (hasHadTime = true), HEAD_START_MILLISECONDS);
    return (): void => {
      clearTimeout(timer);
    };
  });
  $effect(() => (isWatching ? keys.watch() : undefined));
  shell.onSettingsChange(() => {
    if (isWatching) keys.lookAgain();
  });
</script>

<svelte:document onvisibilitychange={() => (visibility = document.visibilityState)} />

<section class="stack" aria-labelledby="card-title">
  <h2 id="card-title">Your card</h2>
  {#if !keys.listing}
    <p class="quiet">Looking for your card…</p>
  {:else if keys.cards.length === 0}
    <CardHelp problem={keys.listing.problem} />
    <p class="quiet small">No card at hand? Checking needs none, and you can sign for practice.</p>
  {:else}
    {#each recommended.length > 0 ? recommended : keys.cards as { id, name, issuerName, notAfter, card } (id)}
      <div class="certificate">
        <Icon name="card" size={30} />
        <p>
          <strong><bdi>{name}</bdi></strong>
          <span class="quiet small">
            {card.software ? 'Kept on this computer, issued' : 'Issued'} by <bdi>{issuerName}</bdi>
          </span>
          <Mark {...expiryOf(notAfter)} />
          {#if card.pin.tries === 'locked'}
            <Mark label="Locked. Ask the card's issuer to reset the PIN." tone="bad" />
          {/if}
        </p>
      </div>
    {/each}
  {/if}
</section>

<style>
  .certificate {
    display: flex;
    gap: 0.8rem;
  }

  .certificate p {
    display: grid;
    gap: 0.1rem;
  }
</style>

<!-- Offers to log in to a token that shows no certificate, since some show theirs only then. -->
<script lang="ts">
  import type { Card, Problem, UnlistedChoice } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import Notice from '../components/Notice.svelte';
  import { takeFocus } from '../focus.ts';
  import type { Keys } from './keys.svelte.ts';
  import LastTry from './LastTry.svelte';

  const { keys, choice }: { keys: Keys; choice: UnlistedChoice } = $props();

  let isChosen: boolean = $state(false);
  let isBusy: boolean = $state(false);
  let pin: string = $state('');
  let lastTryAccepted: boolean = $state(false);
  let problem: Problem | undefined = $state.raw();

  const card: Card = $derived(choice.card);
  const isReady: boolean = $derived(
    !isBusy && (card.pin.tries !== 'last' || lastTryAccepted) && (card.pin.pad || pin !== ''),
  );

  function choose(): void {
    isChosen = true;
    keys.turnTo(card);
  }

  async function logIn(): Promise<void> {
    if (!isReady) return;
    const request = { id: choice.id, pin, lastTryAccepted };
    [isBusy, pin, lastTryAccepted, problem] = [true, '', false, undefined];
    problem = await keys.logInToList(card, request);
    // After a success this offer is about to go, and must not be taken twice.
    isBusy = problem === undefined;
  }

  /** Enter would otherwise sign, since this stands inside the form for signing. */
  function logInOnEnter(event: KeyboardEvent): void {
    if (event.key !== 'Enter') return;
    event.preventDefault();
    void logIn();
  }
</script>

<section aria-label={card.label}>
  <Icon name="card" size={30} />
  <div>
    <p>
      <strong>“<bdi>{card.label}</bdi>” shows no certificate</strong>
      Some tokens show theirs only after a login. Log in only if this one is yours.
    </p>
    {#if card.pin.tries === 'locked'}
      <Notice tone="bad" urgent>This card is locked. Ask its issuer to reset the PIN.</Notice>
    {:else if !isChosen}
      <button type="button" onclick={choose}>Log in to look…</button>
    {:else}
      {#if problem}
        <Notice tone={problem.code === 'cancelled' ? 'neutral' : 'bad'} urgent>{problem.message}</Notice>
      {:else if card.pin.tries === 'reduced'}
        <Notice tone="caution">A wrong PIN was entered earlier, so this card has fewer tries left.</Notice>
      {/if}
      {#if card.pin.tries === 'last'}<LastTry bind:accepted={lastTryAccepted} />{/if}
      {#if card.pin.pad}
        <Notice tone="neutral">The reader or the card's software will ask for the PIN.</Notice>
      {:else}
        <label class="field">
          <strong>PIN to log in to <bdi>{card.label}</bdi></strong>
          <input
            type="password"
            autocomplete="off"
            maxlength="1024"
            bind:value={pin}
            onkeydown={logInOnEnter}
            use:takeFocus
          />
        </label>
      {/if}
      <button type="button" disabled={!isReady} onclick={logIn}>{isBusy ? 'Logging in…' : 'Log in'}</button>
    {/if}
  </div>
</section>

<style>
  section {
    display: flex;
    gap: 0.8rem;
    padding: 0.8rem;
    border: 1px dashed var(--edge);
    border-radius: 6px;
  }

  div {
    display: grid;
    flex: 1;
    gap: 0.6rem;
    min-width: 0;
  }

  p strong {
    display: block;
  }

  button {
    justify-self: start;
  }
</style>

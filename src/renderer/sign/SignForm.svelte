<script lang="ts">
  import { onDestroy, untrack } from 'svelte';
  import type { Card, KeyChoice, Problem } from '../../contract/bridge.ts';
  import Findings from '../components/Findings.svelte';
  import Notice from '../components/Notice.svelte';
  import Panel from '../components/Panel.svelte';
  import { takeFocus, takeIdleFocus } from '../focus.ts';
  import { shell } from '../shell.svelte.ts';
  import { counted } from '../words.ts';
  import type { SignBatch } from './batch.svelte.ts';
  import Destinations from './Destinations.svelte';
  import KeyList from './KeyList.svelte';
  import type { Keys } from './keys.svelte.ts';
  import LastTry from './LastTry.svelte';

  const { batch, keys, onsign }: { batch: SignBatch; keys: Keys; onsign: (key: KeyChoice) => void } =
    $props();

  let secret: string = $state('');
  let isShowing: boolean = true;
  let lastTryAccepted: boolean = $state(false);

  const card: Card | undefined = $derived(keys.card?.card);
  const tries: Card['pin']['tries'] | undefined = $derived(card?.pin.tries);
  /** Changes with the selection, and when the selected card comes or goes. */
  const holder: string | undefined = $derived(keys.isCardGone ? undefined : keys.selected);
  const refusal: string | undefined = $derived(keys.fitness?.refusal ?? (card && keys.problem?.message));
  const needsTyping: boolean = $derived(
    refusal === undefined && (card ? !card.pin.pad && tries !== 'locked' : keys.isFile),
  );
  const isCardReady: boolean = $derived(
    card !== undefined &&
      tries !== 'locked' &&
      (tries !== 'last' || lastTryAccepted) &&
      (card.pin.pad || secret !== ''),
  );
  const isReady: boolean = $derived(
    !keys.isChecking && refusal === undefined && (isCardReady || keys.isFile || keys.isPractice),
  );
  const problem: Problem | undefined = $derived(keys.problem ?? batch.problem);
  const action: string = $derived(
    (batch.items.length > 1 ? `Sign ${counted(batch.items.length, 'file')}` : 'Sign') +
      (batch.plan?.destinations.some(({ taken }) => taken) ? ' and replace' : ''),
  );

  $effect(() => {
    startOver(holder);
  });

  onDestroy(() => (isShowing = false));
  shell.onSettingsChange(() => {
    startOver(holder);
  });

  /** What was typed for one card must never reach another. */
  function startOver(selected: string | undefined): void {
    untrack(() => {
      secret = '';
      lastTryAccepted = false;
      void keys.check(selected !== undefined && card ? keys.choice('', false) : undefined, batch.format);
    });
  }

  async function submit(event: SubmitEvent): Promise<void> {
    event.preventDefault();
    const key = isReady && keys.choice(secret, lastTryAccepted);
    if (!key) return;
    if (key.kind === 'file' && !keys.fitness && !(await passesCheck(key))) return;
    secret = '';
    onsign(key);
  }

  /** A certificate file can be read only now. Any doubt about it is shown first, and the next click signs. */
  async function passesCheck(key: KeyChoice): Promise<boolean> {
    await keys.check(key, batch.format);
    return isShowing && keys.fitness?.warnings.length === 0 && keys.fitness.refusal === undefined;
  }
</script>

<form onsubmit={submit}>
  <Panel>
    <h2 tabindex="-1" use:takeFocus>Sign with</h2>
    <KeyList {keys} onselect={() => (batch.problem = undefined)} />

    <div id="pin-state" class="state">
      {#if refusal !== undefined}
        <Notice tone="bad" urgent>
          {refusal}
          {#if keys.problem}<button
              type="button"
              class="link"
              onclick={() => {
                startOver(holder);
              }}
            >
              Try again
            </button>{/if}
        </Notice>
      {:else if problem && problem.code !== 'card-removed'}
        <Notice tone={problem.code === 'cancelled' ? 'neutral' : 'bad'} urgent>{problem.message}</Notice>
      {:else if tries === 'locked'}
        <Notice tone="bad" urgent>
          This card is locked. For a CAC, have the PIN reset at an ID card office; for an ECA token, ask its
          issuer.
        </Notice>
      {:else if tries === 'reduced'}
        <Notice tone="caution">A wrong PIN was entered earlier, so this card has fewer tries left.</Notice>
      {:else if problem && card}
        <Notice tone="neutral" urgent>Nothing was signed, because the card was taken out. Try again.</Notice>
      {/if}
      {#if tries === 'last'}<LastTry bind:accepted={lastTryAccepted} />{/if}
    </div>

    {#if needsTyping}
      {#key holder}
        <label class="field">
          <strong>{card ? 'PIN for' : 'Password for'} <bdi>{card?.label ?? keys.file?.name}</bdi></strong>
          <input
            type="password"
            aria-describedby="pin-state"
            autocomplete="off"
            maxlength="1024"
            bind:value={secret}
            use:takeIdleFocus
          />
        </label>
      {/key}
    {:else if card?.pin.pad && !card.software && refusal === undefined}
      <Notice tone="neutral">
        {card.pin.askedByWindows
          ? 'Windows will ask for the PIN. It does not tell Sealbench how many tries are left.'
          : "The reader or the card's software will ask for the PIN."}
      </Notice>
    {/if}

    {#if keys.isChecking}<p class="quiet" role="status">Checking the certificate…</p>{/if}
    <Findings findings={keys.fitness?.warnings ?? []} urgent />
    {#if keys.fitness?.warnings.length && refusal === undefined && tries !== 'locked'}<p class="small">
        You can still sign.
      </p>{/if}
    {#if batch.plan}<Destinations plan={batch.plan} onmove={() => batch.move()} />{/if}
    {#snippet actions()}
      <button
        type="button"
        onclick={() => {
          batch.back();
        }}
      >
        Back
      </button>
      <button class="primary" disabled={!isReady}>{action}</button>
    {/snippet}
  </Panel>
</form>

<style>
  form,
  .state {
    display: contents;
  }

  [type='password'] {
    letter-spacing: 0.15em;
  }
</style>

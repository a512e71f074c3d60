<script lang="ts">
  import logo from '../../resources/icon.svg?raw';
  import type { Intent } from '../contract/bridge.ts';
  import Icon from './components/Icon.svelte';
  import { takeFocus } from './focus.ts';
  import { shell } from './shell.svelte.ts';

  const TASKS: { intent: Intent | 'repository'; title: string; detail: string }[] = [
    {
      intent: 'sign',
      title: 'Sign files',
      detail: 'See your reports, then sign them with your CAC or ECA token.',
    },
    {
      intent: 'check',
      title: 'Check signed files',
      detail: 'Open a .dcarcsf to learn who signed it and whether it changed.',
    },
    {
      intent: 'repository',
      title: 'Repository',
      detail: 'Keep received files, with the proof that they were good on the day.',
    },
  ];

  function start(intent: Intent | 'repository'): void {
    if (intent === 'repository') shell.openRepository();
    else void shell.choose(intent);
  }
</script>

<main>
  <!-- eslint-disable-next-line svelte/no-at-html-tags -- our own icon, put in by the build -->
  <span class="logo" aria-hidden="true">{@html logo}</span>
  <h1 tabindex="-1" use:takeFocus>Sealbench</h1>
  <p class="quiet">Sign and check reports for the EVM Central Repository.</p>
  <div>
    {#each TASKS as { intent, title, detail } (intent)}
      <button
        onclick={() => {
          start(intent);
        }}
      >
        <span class="badge"><Icon name={intent} size={28} /></span>
        <strong>{title}</strong>
        <span class="quiet">{detail}</span>
      </button>
    {/each}
  </div>
  <p class="quiet">Or drop files anywhere in this window.</p>
  <p class="quiet small">No card at hand? Choose “Sign files” and try a practice signature.</p>
</main>

<style>
  main {
    margin: auto;
    padding: 0 1.5rem 3.5rem;
    text-align: center;
  }

  .logo {
    display: block;
    width: 4.5rem;
    margin: 0 auto 0.4rem;
  }

  h1 {
    font-size: 2.2rem;
    font-weight: 600;
    letter-spacing: -0.02em;
  }

  div {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 1.2rem;
    margin: 2rem 0 1.6rem;
  }

  button {
    display: grid;
    align-content: start;
    justify-content: start;
    gap: 0.3rem;
    width: 19rem;
    padding: 1.6rem;
    border-color: var(--line);
    border-radius: 10px;
    font-weight: 400;
    text-align: left;
  }

  button:hover:enabled {
    border-color: var(--accent);
    filter: none;
  }

  .badge {
    display: flex;
    justify-self: start;
    margin-bottom: 0.7rem;
    padding: 0.7rem;
    border-radius: 10px;
    background: var(--accent-wash);
    color: var(--accent);
  }

  strong {
    font-size: 1.2rem;
  }
</style>

<script lang="ts">
  import logo from '../../../resources/icon.svg?raw';
  import type { Intent } from '../../contract/bridge.ts';
  import Icon from '../components/Icon.svelte';
  import { takeFocus } from '../focus.ts';
  import { shell } from '../shell.svelte.ts';
  import CardStatus from './CardStatus.svelte';
  import RecentFiles from './RecentFiles.svelte';

  const TASKS: { intent: Intent | 'repository'; title: string; detail: string }[] = [
    {
      intent: 'sign',
      title: 'Sign files',
      detail: 'See your reports, then sign them with your CAC or ECA token.',
    },
    {
      intent: 'check',
      title: 'Check signed files',
      detail: 'Open a .dcarcsf or a PDF to learn who signed it and whether it changed.',
    },
    {
      intent: 'repository',
      title: 'Repository',
      detail: 'Keep received files, with the verdict and the evidence of that day.',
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
  <div class="tasks">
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
  <p class="quiet">
    <button class="link" onclick={() => shell.chooseFolder()}>Open a folder</button> to see what still needs signing,
    or drop files anywhere in this window.
  </p>
  <div class="status"><CardStatus /><RecentFiles /></div>
</main>

<style>
  main {
    flex: 1;
    padding: 0 1.5rem 1.5rem;
    overflow-y: auto;
    text-align: center;
  }

  .logo {
    display: block;
    width: 3.5rem;
    margin: 0 auto 0.4rem;
  }

  h1 {
    font-size: 2.2rem;
    font-weight: 600;
    letter-spacing: -0.02em;
  }

  .tasks {
    display: flex;
    flex-wrap: wrap;
    justify-content: center;
    gap: 1.2rem;
    margin: 1.4rem 0 1rem;
  }

  .tasks button {
    display: grid;
    align-content: start;
    justify-content: start;
    gap: 0.3rem;
    width: 19rem;
    padding: 1.2rem 1.4rem;
    border-color: var(--line);
    border-radius: 10px;
    font-weight: 400;
    text-align: left;
  }

  .tasks button:hover:enabled {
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

  .status {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(min(20rem, 100%), 28rem));
    justify-content: center;
    gap: 1.2rem 3.4rem;
    margin-top: 1.6rem;
    text-align: left;
  }

  .status :global(h2) {
    font-size: 1rem;
  }

  strong {
    font-size: 1.2rem;
  }
</style>

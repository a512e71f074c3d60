<!-- A modal dialog. The browser keeps the keyboard inside it, and closes it on Escape. -->
<script lang="ts">
  import type { Snippet } from 'svelte';
  import Icon from './Icon.svelte';

  interface Props {
    title: string;
    /** For a question, which takes no more room than it needs. */
    small?: boolean;
    onclose: () => void;
    children: Snippet;
  }

  const { title, small = false, onclose, children }: Props = $props();

  let dialog: HTMLDialogElement;
  $effect(() => {
    dialog.showModal();
  });
</script>

<dialog class:question={small} bind:this={dialog} aria-labelledby="sheet-title" {onclose}>
  <div class="top">
    <h2 id="sheet-title">{title}</h2>
    <button
      class="tool"
      onclick={() => {
        dialog.close();
      }}
    >
      <Icon name="close" /> Close
    </button>
  </div>
  {@render children()}
</dialog>

<style>
  dialog {
    flex-direction: column;
    gap: 0.7rem;
    width: min(52rem, 100vw - 1.5rem);
    max-width: none;
    height: min(42rem, 100vh - 1.5rem);
    max-height: none;
    margin: auto;
    padding: 0.9rem 1.3rem 1.2rem;
    border: 1px solid var(--line);
    border-radius: 10px;
    background: var(--surface);
    color: inherit;
    box-shadow: 0 12px 40px #0005;
  }

  .question {
    width: min(34rem, 100vw - 1.5rem);
    height: fit-content;
    max-height: calc(100vh - 1.5rem);
  }

  dialog[open] {
    display: flex;
  }

  dialog::backdrop {
    background: #0a0f1780;
  }

  .top {
    display: flex;
    align-items: center;
    justify-content: space-between;
    margin-right: -0.6rem;
  }

  @media (max-height: 480px) {
    dialog > :global(*) {
      flex: none;
    }
  }
</style>

<!-- A screen that is one table, with a head above it and actions below. -->
<script lang="ts">
  import type { Snippet } from 'svelte';

  interface Props {
    label: string;
    columns: string[];
    head: Snippet;
    /** Of all rows, where only some are drawn. */
    rowCount?: number;
    /** The rows, in one `tbody` or several. A row's button covers the whole of it. */
    children: Snippet;
    /** Inside the table's card, below the rows. */
    after?: Snippet;
    foot: Snippet;
  }

  const { label, columns, rowCount, head, children, after, foot }: Props = $props();
</script>

<main>
  {@render head()}
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="card" role="region" aria-label={label} tabindex="0">
    <table aria-rowcount={rowCount === undefined ? undefined : rowCount + 1}>
      <thead>
        <tr aria-rowindex={rowCount === undefined ? undefined : 1}>
          {#each columns as column (column)}<th scope="col">{column}</th>{/each}
        </tr>
      </thead>
      {@render children()}
    </table>
    {@render after?.()}
  </div>
  <div class="row">{@render foot()}</div>
</main>

<style>
  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    gap: 0.7rem;
    min-height: 0;
    padding: 1rem 1.2rem 0.8rem;
  }

  .card {
    scroll-padding-top: 3rem;
  }

  table {
    width: 100%;
    border-collapse: collapse;
  }

  th,
  table :global(tbody td) {
    padding: 0.45rem 0.8rem;
    border-bottom: 1px solid var(--line);
    text-align: left;
    overflow-wrap: break-word;
  }

  th {
    position: sticky;
    top: 0;
    z-index: 1;
    background: var(--surface);
    color: var(--quiet);
    font-weight: 600;
  }

  table :global(tbody tr) {
    position: relative;
  }

  table :global(tbody tr:hover) {
    background: var(--accent-wash);
  }

  table :global(tbody button.link) {
    overflow-wrap: anywhere;
  }

  table :global(tbody button.link:hover) {
    filter: none;
  }

  table :global(tbody button::after) {
    position: absolute;
    inset: 0;
    content: '';
  }
</style>

<!-- A cost dataset on one page. -->
<script lang="ts">
  import type { Reader } from '../reader.ts';
  import Waiting from '../controls/Waiting.svelte';
  import BaselineTable from './BaselineTable.svelte';
  import Curves from './Curves.svelte';
  import Totals from './Totals.svelte';
  import WbsTree from './WbsTree.svelte';

  const { reader }: { reader: Reader } = $props();
</script>

{#await reader.get('previewCosts', {})}
  <Waiting />
{:then page}
  {#if page}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <div class="page" role="group" aria-label="Summary of the cost dataset" tabindex="0">
      <p class="marking">
        <span class="spoken">Marking: </span><bdi>{page.marking ?? 'No marking is given'}</bdi>
      </p>
      <header>
        <h3><bdi>{page.program ?? 'No program is named'}</bdi></h3>
        <dl class="small">
          {#each page.facts as { name, value } (name)}
            <div>
              <dt class="quiet">{name}</dt>
              <dd><bdi>{value}</bdi></dd>
            </div>
          {/each}
        </dl>
        {#if page.distribution}<p class="quiet small"><bdi>{page.distribution}</bdi></p>{/if}
        {#if page.otherFiles}<p class="quiet small">
            Also under <strong>Files</strong>, and not read here: {page.otherFiles}
          </p>{/if}
      </header>
      <Totals figures={page.figures} />
      {#if page.curve.length > 0}<Curves points={page.curve} />{/if}
      {#if page.roots > 0}<WbsTree {reader} roots={page.roots} />{/if}
      {#if page.baseline.length > 0}<BaselineTable rows={page.baseline} />{/if}
      <p class="quiet small">
        {page.basis}. The totals are the sums of the value records, in dollars. Hours, elements of cost, the
        OBS and all other tables and fields are under <strong>Files</strong>, as they are stored.
      </p>
    </div>
  {/if}
{/await}

<style>
  .page {
    position: relative;
    display: grid;
    flex: 1 1 0;
    grid-template-columns: minmax(0, 1fr);
    grid-auto-rows: max-content;
    gap: 0.75rem;
    min-height: 0;
    padding: 0 1rem 1rem;
    font-variant-numeric: tabular-nums;
    overflow: auto;
    outline-offset: -2px;
    container-type: inline-size;
  }

  @media (max-width: 820px) {
    .page {
      flex-basis: auto;
    }
  }

  .marking {
    margin: 0 -1rem -0.25rem;
    padding: 0.1rem 1rem;
    border-bottom: 1px solid var(--line);
    background: var(--ground);
    font-size: 0.85rem;
    font-weight: 600;
    letter-spacing: 0.04em;
    text-align: center;
  }

  h3 {
    font-size: 1.25rem;
  }

  dl,
  dl div {
    display: flex;
    flex-wrap: wrap;
    gap: 0 0.35rem;
  }

  dl {
    column-gap: 1.2rem;
  }

  /* The three tables of this page look alike. */
  .page :global(table) {
    width: 100%;
    border-spacing: 0;
    font-size: 0.84rem;
  }

  .page :global(:is(th, td)) {
    padding: 0.2rem 0.35rem;
    border-bottom: 1px solid var(--line);
    font-weight: inherit;
    text-align: right;
    white-space: nowrap;
  }

  .page :global(th:first-child) {
    text-align: left;
  }

  .page :global(thead th) {
    position: sticky;
    top: 0;
    background: var(--ground);
    color: var(--quiet);
    font-weight: 600;
  }

  .page :global(.unfavorable) {
    color: var(--bad);
  }
</style>

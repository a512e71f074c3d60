<script lang="ts">
  import type { TableOutline, TableRow } from '../../../contract/bridge.ts';
  import BlockScroller from './BlockScroller.svelte';

  interface Props {
    table: TableOutline;
    label: string;
    load: (block: number) => Promise<TableRow[] | undefined>;
  }

  /** In characters, as are the widths of columns. */
  const PADDING = 3;
  const HIDDEN_MARK = 'hidden';

  const { table, label, load }: Props = $props();

  const rowHeadWidth: number = $derived(
    Math.max(String(table.rows).length, HIDDEN_MARK.length - 1) + PADDING,
  );
  const widths: number[] = $derived(table.columns.map(({ width }) => width + PADDING));
  const total: number = $derived(widths.reduce((sum, width) => sum + width, 0));
</script>

{#snippet mark(hidden: unknown)}
  {#if hidden}<small>{HIDDEN_MARK}</small>{/if}
{/snippet}

<BlockScroller {label} count={Math.ceil(table.rows / table.rowsPerBlock)} {load}>
  {#snippet children(blocks)}
    <table aria-label={label} aria-rowcount={table.rows + 1} style:width="{rowHeadWidth + total}ch">
      <colgroup>
        <col style:width="{rowHeadWidth}ch" />
        <!-- As shares, so that these alone grow to fill the pane. -->
        {#each widths as width, index (index)}<col style:width="{(100 * width) / total}%" />{/each}
      </colgroup>
      <thead>
        <tr aria-rowindex={1}>
          <th scope="col"><span class="spoken">Row</span></th>
          {#each table.columns as { name, hidden, numeric }, index (index)}
            <th scope="col" class={table.named ? ['bold', numeric ? 'right' : 'left'] : []} class:hidden>
              {name}
              {@render mark(hidden)}
            </th>
          {/each}
        </tr>
      </thead>
      {#each blocks as { index, content } (index)}
        <tbody data-block={index}>
          {#each content as row, offset (offset)}
            <tr aria-rowindex={index * table.rowsPerBlock + offset + 2}>
              <th scope="row" class:hidden={row.hidden}>{row.number} {@render mark(row.hidden)}</th>
              {#each row.cells as cell, column (column)}
                {#if cell}
                  {@const { align, bold, italic, red } = cell}
                  {@const hidden = row.hidden || cell.hidden === true || table.columns[column]?.hidden}
                  <td
                    class={[align, { bold, italic, red, hidden }]}
                    colspan={cell.columnSpan}
                    rowspan={cell.rowSpan}
                  >
                    {cell.body}{@render mark(cell.hidden)}
                  </td>
                {/if}
              {/each}
            </tr>
          {/each}
        </tbody>
      {/each}
    </table>
  {/snippet}
</BlockScroller>

<style>
  table {
    border-spacing: 0;
    table-layout: fixed;
    min-width: 100%;
    font-size: 0.93rem;
    font-variant-numeric: tabular-nums;
  }

  th,
  td {
    padding: 0.22rem 0.9ch;
    border: solid var(--line);
    border-width: 0 1px 1px 0;
    vertical-align: top;
    overflow-wrap: anywhere;
  }

  td {
    white-space: pre-wrap;
  }

  th {
    position: sticky;
    background: var(--ground);
    color: var(--quiet);
    font-weight: 400;
  }

  thead th {
    top: 0;
    z-index: 1;
  }

  th:first-child {
    left: 0;
    overflow-wrap: normal;
  }

  thead th:first-child {
    z-index: 2;
  }

  .left {
    text-align: left;
  }

  .center {
    text-align: center;
  }

  .right {
    text-align: right;
  }

  .bold {
    color: var(--text);
    font-weight: 600;
  }

  .italic {
    font-style: italic;
  }

  .red {
    color: var(--bad);
  }

  .hidden {
    background: var(--caution-wash);
  }

  small {
    display: block;
    color: var(--caution);
    font-size: 0.75rem;
    line-height: 1.1;
  }
</style>

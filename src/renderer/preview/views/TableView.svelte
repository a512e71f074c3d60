<script lang="ts">
  import { onMount } from 'svelte';
  import type { TableOutline, TableRow } from '../../../contract/bridge.ts';
  import Placeholder from '../../components/Placeholder.svelte';
  import Grid from '../controls/Grid.svelte';
  import type { Reader } from '../reader.ts';
  import Waiting from '../controls/Waiting.svelte';

  interface Props {
    reader: Reader;
    sheet?: number;
    label: string;
    ontable: (table: TableOutline) => void;
  }

  const { reader, sheet = 0, label, ontable }: Props = $props();

  let table: TableOutline | undefined = $state.raw();

  onMount(() => {
    let isShown = true;
    void reader.get('previewTable', { sheet }).then((outline) => {
      if (!isShown || !outline) return;
      table = outline;
      ontable(outline);
    });
    return (): void => {
      isShown = false;
    };
  });

  function load(block: number): Promise<TableRow[] | undefined> {
    return reader.get('previewRows', { sheet, block });
  }
</script>

{#if !table}
  <Waiting />
{:else if table.rows === 0}
  <Placeholder title="There are no values here" />
{:else}
  <Grid {table} {label} {load} />
{/if}

<script lang="ts">
  import type { PreviewView, TableOutline } from '../../../contract/bridge.ts';
  import Bar from '../controls/Bar.svelte';
  import Choices from '../controls/Choices.svelte';
  import type { Reader } from '../reader.ts';
  import TableView from './TableView.svelte';

  interface Props {
    reader: Reader;
    view: PreviewView & { kind: 'workbook' };
    ontable: (table: TableOutline) => void;
  }

  const { reader, view, ontable }: Props = $props();

  let sheet: number = $derived(
    Math.max(
      view.sheets.findIndex(({ hidden }) => !hidden),
      0,
    ),
  );
</script>

{#key sheet}
  <TableView {reader} {sheet} label="Sheet {view.sheets[sheet]?.name}" {ontable} />
{/key}
<Bar>
  <Choices
    label="Sheet"
    choices={view.sheets.map(({ name, hidden }) => ({ name, note: hidden ? 'hidden' : undefined }))}
    chosen={sheet}
    onchoose={(index: number) => (sheet = index)}
  />
</Bar>

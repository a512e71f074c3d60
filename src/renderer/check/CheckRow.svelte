<script lang="ts">
  import type { Report } from '../../contract/bridge.ts';
  import Mark from '../components/Mark.svelte';
  import { takeFocusIf } from '../focus.ts';
  import type { CheckItem } from './check-item.svelte.ts';
  import type { PairState } from './pairs.ts';

  interface Props {
    item: CheckItem;
    place: number;
    /** Given in an author's folder. */
    pairState: PairState | undefined;
    takesFocus: boolean;
    onopen: () => void;
  }

  const { item, place, pairState, takesFocus, onopen }: Props = $props();

  const report: Report | undefined = $derived(item.result?.judged?.report);
  const signatures: Report['signatures'] = $derived(report?.signatures ?? []);
  const names: string = $derived([...new Set(signatures.map(({ name }) => name))].join(', '));
  const approvals: string[] = $derived(
    signatures.map(
      ({ assurance, verdict }) => assurance ?? (verdict === 'valid' ? 'None' : 'Not established'),
    ),
  );
  const isIntact: boolean = $derived(report?.integrity === 'intact');
</script>

<tr aria-rowindex={place + 2}>
  <td class="name">
    {#if item.pair}<div><bdi>{item.pair.original.name}</bdi></div>{/if}
    <button
      class="link"
      class:small={item.pair}
      title={item.file.folder}
      use:takeFocusIf={takesFocus}
      onclick={onopen}
    >
      <bdi>{item.file.name}</bdi>
    </button>
  </td>
  {#if pairState}<td class="mark"><Mark label={pairState.label} tone={pairState.tone} /></td>{/if}
  <td class="mark">
    {#if !pairState || item.pair || report?.verdict !== 'unsigned'}<Mark {...item.standing} />{/if}
  </td>
  <td class="signer">
    {#if isIntact}<bdi>{names}</bdi>{:else if names !== ''}<em class="quiet">
        Claims to be <bdi>{names}</bdi>
      </em>{/if}
  </td>
  <td class="approval">
    {isIntact ? [...new Set(approvals)].join(', ') : ''}
  </td>
  <td class="small">
    {#if item.originalWarning !== undefined}<Mark label={item.originalWarning} tone="caution" />{/if}
    <p class="quiet">{pairState?.advice ?? report?.summary ?? item.result?.problem?.message}</p>
  </td>
</tr>

<style>
  /* Set widths keep the columns still while rows come and go. */
  .name {
    width: 21%;
  }

  .mark {
    width: 15%;
  }

  .signer {
    width: 14%;
  }

  .approval {
    width: 10%;
  }
</style>

<script lang="ts">
  import type { Inspected } from '../../contract/bridge.ts';
  import Mark from '../components/Mark.svelte';
  import Tabs from '../components/Tabs.svelte';
  import CertificatePath from './CertificatePath.svelte';
  import SignedContent from './SignedContent.svelte';

  interface Props {
    inspected: Inspected;
    isSwitching: boolean;
    ondocument: (place: number) => unknown;
  }

  const { inspected, isSwitching, ondocument }: Props = $props();

  type Tab = 'Content' | 'Metadata and comments' | 'Certificates' | 'Raw signature';

  let tab: Tab = $state('Content');
  let signatureIndex: number = $state(0);
  const { report, signatures }: Inspected = $derived(inspected);
  const signature: Inspected['signatures'][number] | undefined = $derived(signatures[signatureIndex]);
  const tabs: Tab[] = $derived([
    'Content',
    ...(report.details?.length ? (['Metadata and comments'] as const) : []),
    ...(signature ? (['Certificates', 'Raw signature'] as const) : []),
  ]);
</script>

<Tabs label="Parts of the file" {tabs} bind:current={tab}>
  {#if tab === 'Content'}
    <SignedContent {inspected} {isSwitching} {ondocument} />
  {:else if tab === 'Metadata and comments'}
    <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
    <div class="card" role="group" aria-label={tab} tabindex="0">
      <table>
        <tbody>
          {#each report.details ?? [] as { label, value, signedBy }, index (index)}
            <tr>
              <th scope="row" class="quiet"><bdi>{label}</bdi></th>
              <td><bdi>{value}</bdi></td>
              <td class="cover">
                {#if signedBy.length === 0}<Mark label="Not signed" tone="bad" />{:else}
                  <span class="quiet">
                    Signed{signatures.length > 1
                      ? ` by ${signedBy.map((place) => place + 1).join(', ')}`
                      : ''}
                  </span>
                {/if}
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </div>
  {:else if signature}
    {#if signatures.length > 1}
      <label class="row">
        Signature
        <select bind:value={signatureIndex}>
          {#each report.signatures as { name }, index (index)}<option value={index}>
              {index + 1}: {name}
            </option>{/each}
        </select>
      </label>
    {/if}
    {#if tab === 'Certificates'}
      {#key signature}<CertificatePath {signature} />{/key}
    {:else}
      <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
      <pre
        class="card"
        role="document"
        aria-label="The signature as the file holds it"
        tabindex="0">{signature.raw.body}</pre>
      {#if signature.raw.isCutShort}<p class="quiet small">Only its beginning is shown.</p>{/if}
    {/if}
  {/if}
</Tabs>

<style>
  pre {
    padding: 1rem 1.2rem;
    font: 0.85rem/1.55 var(--monospace);
    white-space: pre-wrap;
  }

  table {
    width: 100%;
    border-collapse: collapse;
  }

  th,
  td {
    padding: 0.45rem 0.9rem;
    border-bottom: 1px solid var(--line);
    font-weight: 400;
    text-align: left;
    vertical-align: top;
  }

  th {
    width: 28%;
  }

  .cover {
    width: 1%;
    white-space: nowrap;
  }
</style>

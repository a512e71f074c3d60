<!-- The chain from the signer upwards, beside the certificate that is chosen in it. -->
<script lang="ts">
  import type { CertificateView, SignatureView } from '../../contract/bridge.ts';
  import Facts from '../components/Facts.svelte';
  import Mark from '../components/Mark.svelte';

  const { signature }: { signature: SignatureView } = $props();

  let place: number = $state(0);
  const certificate: CertificateView | undefined = $derived(signature.path[place]);
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div class="card" role="group" aria-label="Certificates" tabindex="0">
  <ol aria-label="Chain of certificates">
    {#each signature.path as { name }, index (index)}
      <li>
        <button aria-current={index === place} onclick={() => (place = index)}>
          <span class="quiet small">{index === 0 ? "The signer's certificate" : 'Issued by'}</span>
          <bdi>{name}</bdi>
        </button>
      </li>
    {/each}
    <li class="small end"><Mark {...signature.end} /></li>
  </ol>
  {#if certificate}
    <div class="stack viewer" aria-live="polite">
      <h3><bdi>{certificate.name}</bdi></h3>
      <Facts facts={certificate.facts} --names="8rem" />
    </div>
  {/if}
</div>

<style>
  .card {
    display: flex;
    flex-wrap: wrap;
    align-content: start;
    gap: 1.2rem 1.8rem;
    padding: 1.2rem;
  }

  ol {
    flex: 0 1 16rem;
  }

  li + li::before {
    display: block;
    width: 0;
    height: 1.3rem;
    margin-left: 1.4rem;
    border-left: 2px solid var(--edge);
    content: '';
  }

  .end :global(span) {
    padding: 0.2rem 0 0 0.85rem;
  }

  button {
    display: grid;
    justify-content: start;
    gap: 0;
    width: 100%;
    text-align: left;
    overflow-wrap: anywhere;
  }

  button .quiet {
    font-weight: 400;
  }

  [aria-current='true'] {
    border-color: var(--accent);
    background: var(--accent-wash);
  }

  .viewer {
    flex: 1 1 22rem;
  }
</style>

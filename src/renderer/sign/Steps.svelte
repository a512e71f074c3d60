<script lang="ts">
  const STEPS = ['Choose', 'Preview', 'Sign', 'Check'] as const;

  const { current }: { current: (typeof STEPS)[number] } = $props();
</script>

<ol aria-label="Steps">
  {#each STEPS as step, index (step)}
    <li class:reached={index <= STEPS.indexOf(current)} aria-current={step === current ? 'step' : undefined}>
      {step}
    </li>
  {/each}
</ol>

<style>
  ol {
    display: flex;
    gap: 0.4rem;
    padding: 1rem 1.4rem 0;
  }

  li {
    flex: 1;
    padding-top: 0.3rem;
    border-top: 3px solid var(--line);
    color: var(--quiet);
    font-size: 0.85rem;
  }

  .reached {
    border-color: var(--accent);
  }

  @media (forced-colors: active) {
    li:not(.reached) {
      border-top-style: dotted;
    }
  }

  [aria-current] {
    color: var(--text);
    font-weight: 600;
  }
</style>

<script lang="ts">
  import { onMount } from 'svelte';
  import Facts from '../components/Facts.svelte';
  import Notice from '../components/Notice.svelte';
  import Sheet from '../components/Sheet.svelte';
  import { ask, type Reply } from '../requests.ts';
  import { shell } from '../shell.svelte.ts';

  let reply: Reply<'diagnose'> | undefined = $state.raw();
  let news: string = $state('');
  let isLooking: boolean = false;

  onMount(look);

  async function look(): Promise<void> {
    if (isLooking) return;
    isLooking = true;
    reply = undefined;
    news = '';
    reply = await ask('diagnose', null);
    isLooking = false;
  }

  async function copy(): Promise<void> {
    news =
      (await ask('copyDiagnostics', null)).problem?.message ?? 'Copied. It holds no PIN, password or key.';
  }

  async function addDriver(): Promise<void> {
    const { result, problem } = await ask('addDriver', null);
    news = problem?.message ?? '';
    if (!result) return;
    shell.settingsVersion++;
    await look();
  }
</script>

<Sheet title="Diagnostics" onclose={() => (shell.sheet = undefined)}>
  <div role="status">
    {#if !reply}
      <Notice tone="neutral">Looking at drivers, readers and cards…</Notice>
    {:else if reply.result}
      <Notice tone={reply.result.isReady ? 'good' : 'caution'}>{reply.result.readiness}</Notice>
    {:else}
      <Notice tone="bad">{reply.problem.message}</Notice>
    {/if}
  </div>
  <!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
  <div class="card stack" role="group" aria-label="What was found" tabindex="0">
    {#each reply?.result?.sections ?? [] as { title, fields }, index (index)}
      <h3><bdi>{title}</bdi></h3>
      <Facts facts={fields.map(([name, value]) => ({ name, value }))} />
    {/each}
  </div>
  <div class="row">
    <button class="primary" disabled={!reply?.result} onclick={copy}>Copy for the help desk</button>
    <button onclick={look}>Look again</button>
    <button onclick={addDriver}>Add a driver…</button>
    <span class="quiet small" role="status">{news}</span>
  </div>
</Sheet>

<style>
  .card {
    --names: 8rem;
    padding: 0.9rem 1rem;
  }
</style>

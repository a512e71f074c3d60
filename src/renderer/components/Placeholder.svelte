<script lang="ts">
  import Icon from './Icon.svelte';

  const { title, detail = '' }: { title: string; detail?: string } = $props();
</script>

<div class="quiet">
  <Icon name="file" size={48} />
  <strong>{title}</strong>
  <p>{detail}</p>
</div>

<style>
  div {
    display: grid;
    justify-items: center;
    gap: 0.4rem;
    max-width: 26rem;
    margin: auto;
    text-align: center;
  }

  strong {
    color: var(--text);
    font-size: 1.1rem;
  }
</style>

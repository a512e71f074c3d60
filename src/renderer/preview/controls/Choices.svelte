<!-- A row of choices of which one holds. Radio buttons bring their own keyboard and their own names. -->
<script lang="ts">
  interface Props {
    label: string;
    choices: { name: string; note?: string }[];
    chosen: number;
    onchoose: (index: number) => void;
  }

  const { label, choices, chosen, onchoose }: Props = $props();
  const group: string = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each choices as { name, note }, index (index)}
    <label class:chosen={index === chosen}>
      <input
        type="radio"
        name={group}
        checked={index === chosen}
        onchange={() => {
          onchoose(index);
        }}
      />
      <bdi>{name}</bdi>
      {#if note}<small>{note}</small>{/if}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    gap: 0.15rem;
    min-width: 0;
    overflow-x: auto;
  }

  label {
    position: relative;
    flex: none;
    padding: 0.2rem 0.7rem;
    border-radius: 5px;
    color: var(--quiet);
    font-size: 0.9rem;
    white-space: nowrap;
  }

  label:hover {
    color: var(--text);
  }

  label.chosen {
    background: var(--accent-wash);
    color: var(--accent);
    box-shadow: inset 0 0 0 1px var(--accent);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
    outline-offset: -2px;
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    opacity: 0;
    cursor: pointer;
  }

  small {
    padding: 0 0.3rem;
    border-radius: 3px;
    background: var(--caution-wash);
    color: var(--caution);
  }

  @media (forced-colors: active) {
    label.chosen {
      border: 2px solid Highlight;
      font-weight: 600;
    }

    label:has(:focus-visible) {
      outline-offset: -5px;
    }
  }
</style>

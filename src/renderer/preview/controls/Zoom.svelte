<script lang="ts">
  const STEPS = [0.5, 0.75, 1, 1.5, 2, 3, 4];

  /** 1 fits the pane. */
  let { zoom = $bindable() }: { zoom: number } = $props();

  function step(by: number): void {
    zoom = STEPS[STEPS.indexOf(zoom) + by] ?? zoom;
  }
</script>

<div role="group" aria-label="Zoom">
  <button
    aria-label="Zoom out"
    aria-disabled={zoom === STEPS[0]}
    onclick={() => {
      step(-1);
    }}
  >
    −
  </button>
  <button onclick={() => (zoom = 1)}>Fit</button>
  <button
    aria-label="Zoom in"
    aria-disabled={zoom === STEPS.at(-1)}
    onclick={() => {
      step(1);
    }}
  >
    +
  </button>
</div>

<style>
  div {
    display: flex;
    flex: none;
    margin-left: auto;
  }

  button {
    min-width: 28px;
    min-height: 26px;
    padding: 0 0.5rem;
    border-color: transparent;
    font-size: 0.9rem;
    font-weight: 400;
    outline-offset: -2px;
  }

  button[aria-disabled='true'] {
    opacity: 0.5;
    cursor: default;
  }
</style>

<!-- Each curve has its own dashes, so that colour is not needed to tell them apart. -->
<script lang="ts">
  import type { CurvePoint } from '../../../contract/bridge.ts';
  import { monthOf, SERIES, ticksOf } from './chart.ts';
  import { roughly } from './figure-words.ts';

  const { points, status }: { points: CurvePoint[]; status: number } = $props();

  const [HEIGHT, LEFT, RIGHT, TOP, BOTTOM] = [160, 48, 28, 8, 20];
  const LABEL_WIDTH = 80;

  let width: number = $state(0);

  const ticks: number[] = $derived(ticksOf(points));
  const labelStep: number = $derived(
    Math.ceil(points.length / Math.max((width - LEFT - RIGHT) / LABEL_WIDTH, 1)),
  );

  function x(place: number): number {
    return LEFT + (place / (points.length - 1)) * (width - LEFT - RIGHT);
  }

  function y(dollars: number): number {
    const [low = 0, high = 1] = [ticks[0], ticks.at(-1)];
    return TOP + ((high - dollars) / (high - low)) * (HEIGHT - TOP - BOTTOM);
  }

  function lineOf(figure: (typeof SERIES)[number]['figure']): string {
    return points
      .flatMap(({ [figure]: value }, place) => (value === null ? [] : `${x(place)},${y(value)}`))
      .join(' ');
  }
</script>

<div bind:clientWidth={width}>
  <ul class="row" aria-hidden="true">
    {#each SERIES as { figure, name } (figure)}
      <li><svg width="24" height="8"><polyline class={figure} points="0,4 24,4" /></svg> {name}</li>
    {/each}
  </ul>
  <svg
    width="100%"
    height={HEIGHT}
    role="img"
    aria-label="Cumulative curves. The table beside them has their values."
  >
    {#if width > 0}
      {#each ticks as tick (tick)}
        <line x1={LEFT} x2={width - RIGHT} y1={y(tick)} y2={y(tick)} />
        <text x={LEFT - 6} y={y(tick) + 4} text-anchor="end">{roughly(tick)}</text>
      {/each}
      {#each points as point, place (point.period)}
        {#if place % labelStep === 0}<text x={x(place)} y={HEIGHT - 4} text-anchor="middle">
            {monthOf(point)}
          </text>{/if}
      {/each}
      <line class="status" x1={x(status)} x2={x(status)} y1={TOP} y2={HEIGHT - BOTTOM} />
      <text
        x={x(status) + (status > points.length / 2 ? -5 : 5)}
        y={TOP + 13}
        text-anchor={status > points.length / 2 ? 'end' : 'start'}
      >
        This period
      </text>
      {#each SERIES as { figure } (figure)}
        {@const now = points[status]?.[figure] ?? null}
        <polyline class={figure} points={lineOf(figure)} />
        {#if now !== null && figure !== 'eac'}<circle class={figure} cx={x(status)} cy={y(now)} r="3" />{/if}
      {/each}
    {/if}
  </svg>
</div>

<style>
  ul {
    column-gap: 1rem;
    font-size: 0.8rem;
  }

  div > svg {
    display: block;
  }

  line {
    stroke: var(--line);
  }

  line.status {
    stroke: var(--edge);
  }

  text {
    fill: var(--quiet);
    font-size: 0.75rem;
  }

  polyline {
    fill: none;
    stroke: currentColor;
    stroke-width: 2;
    stroke-linejoin: round;
  }

  circle {
    fill: currentColor;
  }

  .bcws {
    color: var(--accent);
  }

  .bcwp {
    color: var(--good);
    stroke-dasharray: 7 2;
  }

  .acwp {
    color: var(--bad);
    stroke-dasharray: 10 2 2 2;
  }

  .eac {
    color: var(--bad);
    stroke-dasharray: 2 3;
  }

  @media (forced-colors: active) {
    text {
      fill: CanvasText;
    }

    polyline,
    circle {
      color: CanvasText !important;
    }
  }
</style>

<script lang="ts" module>
  const CIRCLE = 'M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18z';

  const PATHS = {
    settings: 'M4 7h9M17 7h3M15 4.5v5M4 17h3M11 17h9M9 14.5v5',
    pulse: 'M3 12h4l2.5-6.5 5 13 2.5-6.5h4',
    card: 'M3 6h18v12H3zM6.5 10h4v4h-4zM14 10.5h4M14 13.5h4',
    close: 'M6 6l12 12M18 6L6 18',
    drop: 'M12 4v11M7.5 10.5L12 15l4.5-4.5M4 16v4h16v-4',
    lock: 'M6 11h12v9H6zM8.5 11V8a3.5 3.5 0 0 1 7 0v3',
    none: `${CIRCLE}M8.5 12h7`,
    repository: 'M3.5 4.5h17v4.5h-17zM5 9v10.5h14V9M9.5 13h5',
    back: 'M14.5 6l-6 6 6 6',
    good: `${CIRCLE}M8 12.3l2.8 2.8L16.2 9.5`,
    bad: `${CIRCLE}M9 9l6 6M15 9l-6 6`,
    caution: 'M12 3.5L2.5 20h19zM12 10v4.5M12 17.2v.1',
    neutral: `${CIRCLE}M12 11v5.5M12 7.8v.1`,
    file: 'M6 3h8l5 5v13H6zM14 3v5h5',
    sign: 'M4 16.5L15.5 5l3.5 3.5L7.5 20H4zM13 7.5l3.5 3.5M13 20h7',
    check: 'M12 3l7.5 2.8v5.7c0 4.5-3 7.8-7.5 9.5-4.5-1.7-7.5-5-7.5-9.5V5.8zM8.7 12l2.4 2.4 4.3-4.6',
  };
</script>

<script lang="ts">
  const { name, size = 18 }: { name: keyof typeof PATHS; size?: number } = $props();
</script>

<svg width={size} height={size} viewBox="0 0 24 24" aria-hidden="true"><path d={PATHS[name]} /></svg>

<style>
  svg {
    flex: none;
    fill: none;
    stroke: currentColor;
    stroke-width: 1.8;
    stroke-linecap: round;
    stroke-linejoin: round;
  }
</style>

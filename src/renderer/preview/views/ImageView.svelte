<script lang="ts">
  import { onMount } from 'svelte';
  import { DAMAGED } from '../../words.ts';
  import Bar from '../controls/Bar.svelte';
  import type { Reader } from '../reader.ts';
  import Waiting from '../controls/Waiting.svelte';
  import Zoom from '../controls/Zoom.svelte';

  interface Props {
    reader: Reader;
    size: number;
    mediaType: string;
    onrefused: (reason: string) => void;
  }

  const MARGINS = 32;

  const { reader, size, mediaType, onrefused }: Props = $props();

  let url: string | undefined = $state();
  let zoom: number = $state(1);
  const natural = $state({ width: 0, height: 0 });
  const room = $state({ width: 0, height: 0 });

  const fit: number = $derived(
    Math.min((room.width - MARGINS) / natural.width, (room.height - MARGINS) / natural.height, 1),
  );

  onMount(() => {
    const loading = reader.get('previewBytes', { start: 0, length: size }).then((bytes) => {
      url = bytes && URL.createObjectURL(new Blob([bytes], { type: mediaType }));
      return url;
    });
    return (): void => {
      void loading.then((made) => {
        if (made) URL.revokeObjectURL(made);
      });
    };
  });
</script>

<!-- svelte-ignore a11y_no_noninteractive_tabindex (the keyboard must be able to scroll it) -->
<div
  role="group"
  aria-label="Image"
  tabindex="0"
  bind:offsetWidth={room.width}
  bind:offsetHeight={room.height}
>
  {#if url}
    <img
      src={url}
      alt="What the file shows"
      draggable="false"
      style:width="{natural.width * fit * zoom}px"
      bind:naturalWidth={natural.width}
      bind:naturalHeight={natural.height}
      onerror={() => {
        onrefused(DAMAGED);
      }}
    />
  {:else}
    <Waiting />
  {/if}
</div>
<Bar><Zoom bind:zoom /></Bar>

<style>
  div {
    display: flex;
    flex: 1;
    min-height: 0;
    padding: 15px;
    background: var(--ground);
    overflow: auto;
    outline-offset: -2px;
  }

  /* Both dark and light ink show on a chequered ground, where the image is transparent. */
  img {
    flex: none;
    margin: auto;
    background: repeating-conic-gradient(#fff 0 25%, #d5d9e0 0 50%) 0 0 / 16px 16px;
    outline: 1px solid var(--line);
    forced-color-adjust: none;
  }
</style>

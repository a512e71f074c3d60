<!-- A PDF or Word document, drawn in a frame that is trusted with nothing but that document. -->
<script lang="ts">
  import { onMount } from 'svelte';
  import type { Concern } from '../../../contract/bridge.ts';
  import { DAMAGED, inDigits } from '../../words.ts';
  import Bar from '../controls/Bar.svelte';
  import { isConcern } from '../../../documents/concern-words.ts';
  import { type FromFrame, MAX_PAGES, type ToFrame, VIEWER_URL } from '../frame/messages.ts';
  import { placementInPreview } from '../placement.svelte.ts';
  import type { Reader } from '../reader.ts';
  import Zoom from '../controls/Zoom.svelte';

  interface Props {
    reader: Reader;
    kind: 'pdf' | 'docx';
    size: number;
    onconcern: (concern: Concern) => void;
    onpartial: (omission: string) => void;
    onrefused: (reason: string) => void;
  }

  const PATIENCE_MILLISECONDS = 60_000;

  const { reader, kind, size, onconcern, onpartial, onrefused }: Props = $props();

  const placing: ReturnType<typeof placementInPreview> = placementInPreview();

  let frame: HTMLIFrameElement | undefined = $state();
  let pages: number | undefined = $state();
  let page: number = $state(1);
  let zoom: number = $state(1);
  /** The frame lets a dragged file through, to be dropped on the window. */
  let isDragging: boolean = $state(false);

  function send(message: ToFrame): void {
    // A frame without an origin cannot be addressed by one.
    frame?.contentWindow?.postMessage(message, '*', 'bytes' in message ? [message.bytes.buffer] : []);
  }

  async function sendDocument(): Promise<void> {
    const bytes = await reader.get('previewBytes', { start: 0, length: size });
    if (bytes) send({ kind, bytes });
  }

  function onmessage({ source, data }: MessageEvent<FromFrame | null>): void {
    if (!frame || source !== frame.contentWindow || !data) return;
    if (data.event === 'ready') void sendDocument();
    else if (data.event === 'shown' && Number.isInteger(data.pages)) {
      pages = data.pages;
      if (kind === 'pdf' && pages > MAX_PAGES)
        onpartial(`Only the first ${inDigits(MAX_PAGES)} pages are shown.`);
    } else if (data.event === 'scrolled' && Number.isInteger(data.page)) page = data.page;
    else if (data.event === 'found' && isConcern(data.concern)) onconcern(data.concern);
    else if (data.event === 'placed') placing()?.moveTo(data.page, data.rectangle);
    else if (data.event === 'dragging') isDragging = true;
    else if (data.event === 'page-failed') onpartial('Some pages are damaged and cannot be drawn.');
    else if (data.event === 'text-omitted') onpartial('Some text cannot be drawn. Read it in Word.');
    else if (data.event === 'damaged') onrefused(DAMAGED);
    else if (data.event === 'locked')
      onrefused('It is protected by a password. Whoever receives it will need the password too.');
  }

  $effect(() => {
    if (pages !== undefined) send({ zoom });
  });

  $effect(() => {
    if (pages !== undefined) send({ marker: placing()?.marker() ?? null });
  });

  $effect(() => {
    const placement = placing();
    if (placement && pages !== undefined)
      placement.pages = { count: Math.min(pages, MAX_PAGES), focusMarker };
  });

  function focusMarker(): void {
    frame?.focus();
    send({ focus: 'marker' });
  }

  onMount(() => {
    const deadline = setTimeout(() => {
      if (pages === undefined) onrefused('Drawing it took too long. Open it in its own program.');
    }, PATIENCE_MILLISECONDS);
    return (): void => {
      clearTimeout(deadline);
    };
  });
</script>

<svelte:window {onmessage} onpointermove={() => (isDragging = false)} />

<iframe
  bind:this={frame}
  src={VIEWER_URL}
  sandbox="allow-scripts"
  title="Pages of the document"
  class:dragging={isDragging}
></iframe>
<Bar>
  <p class="quiet small">
    {#if pages === undefined}
      Drawing the pages…
    {:else if kind === 'pdf'}
      Page {page} of {pages}
    {:else}
      Word may lay out the pages differently.
    {/if}
  </p>
  <Zoom bind:zoom />
</Bar>

<style>
  iframe {
    flex: 1;
    width: 100%;
    min-height: 0;
    border: 0;
    background: var(--ground);
  }

  .dragging {
    pointer-events: none;
  }

  p {
    padding-left: 0.5rem;
  }
</style>

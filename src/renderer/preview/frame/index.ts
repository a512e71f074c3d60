// Runs in the sandboxed frame, which has no origin, no bridge and no network. It is handed one document.
import '../../theme.css';
import './frame.css';
import { tell, type ToFrame } from './messages.ts';
import type { Pages } from './pages.ts';

const MARGIN = 16;

const viewport = document.createElement('div');
viewport.className = 'viewport';
viewport.tabIndex = 0;
viewport.setAttribute('role', 'document');
viewport.setAttribute('aria-label', 'Pages');
document.body.append(viewport);

let pages: Pages | undefined;
let zoom = 1;

function layOut(): void {
  const progress = viewport.scrollTop / viewport.scrollHeight;
  pages?.layOut(Math.max(viewport.clientWidth - 2 * MARGIN, MARGIN), zoom);
  viewport.scrollTop = progress * viewport.scrollHeight;
}

async function show(kind: 'pdf' | 'docx', bytes: Uint8Array<ArrayBuffer>): Promise<void> {
  try {
    const viewer = await (kind === 'pdf' ? import('./pdf.ts') : import('./word.ts'));
    pages = await viewer.show(bytes, viewport);
    layOut();
    tell({ event: 'shown', pages: pages.count });
  } catch (error) {
    tell({ event: error instanceof Error && error.name === 'PasswordException' ? 'locked' : 'damaged' });
  }
}

window.addEventListener('message', ({ source, data }: MessageEvent<ToFrame>) => {
  if (source !== window.parent) return;
  if ('bytes' in data) void show(data.kind, data.bytes);
  else if ('marker' in data) pages?.marker?.show(data.marker);
  else if ('focus' in data) pages?.marker?.focus();
  else {
    zoom = data.zoom;
    layOut();
  }
});
window.addEventListener('resize', layOut);
window.addEventListener('dragenter', ({ dataTransfer }) => {
  if (dataTransfer?.types.includes('Files')) tell({ event: 'dragging' });
});
tell({ event: 'ready' });

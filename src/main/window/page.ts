// The page is served from its own scheme, so that it has an origin and no access to file: URLs.
import { readFile } from 'node:fs/promises';
import path from 'node:path';
import { protocol } from 'electron';

const SCHEME = 'sealbench';
const PAGE_ORIGIN = `${SCHEME}://app`;
export const PAGE_URL = `${PAGE_ORIGIN}/index.html`;
/** PDF and Word documents are drawn on another site, which gives them a process of their own. */
const VIEWER_URL = `${SCHEME}://viewer/viewer.html`;

const MEDIA_TYPES: Record<string, string> = {
  '.html': 'text/html',
  '.js': 'text/javascript',
  '.css': 'text/css',
};

const NOTHING = "default-src 'none'; base-uri 'none'; form-action 'none'";
const POLICIES = new Map([
  [PAGE_URL, `${NOTHING}; script-src 'self'; style-src 'self'; img-src blob:; frame-src ${VIEWER_URL}`],
  [
    VIEWER_URL,
    // A document brings its own styles, pictures and fonts. pdf.js has a worker, and decodes scans in WebAssembly.
    `${NOTHING}; sandbox allow-scripts; script-src 'self' 'wasm-unsafe-eval'; worker-src blob:; ` +
      "style-src 'self' 'unsafe-inline'; img-src blob: data:; font-src blob: data:",
  ],
]);

export function registerPageScheme(): void {
  protocol.registerSchemesAsPrivileged([
    { scheme: SCHEME, privileges: { standard: true, secure: true, corsEnabled: true } },
  ]);
}

export function servePage(): void {
  protocol.handle(SCHEME, async ({ url }) => {
    const { host, pathname } = new URL(url);
    // The page's files lie in one flat folder, so a base name cannot leave it.
    const name = path.basename(pathname);
    const mediaType = MEDIA_TYPES[path.extname(name)];
    const policy = POLICIES.get(`${SCHEME}://${host}${pathname}`);
    const body = await readFile(path.join(__dirname, 'renderer', name), 'utf8').catch(() => undefined);
    if (mediaType === undefined || body === undefined || (mediaType === 'text/html' && policy === undefined))
      return new Response('', { status: 404 });
    return new Response(body, {
      headers: {
        'Content-Type': `${mediaType}; charset=utf-8`,
        'Content-Security-Policy': policy ?? NOTHING,
        // A sandboxed frame has no origin, so even its own modules are foreign to it.
        ...(host === 'viewer' && { 'Access-Control-Allow-Origin': '*' }),
      },
    });
  });
}

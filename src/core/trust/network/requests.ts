import type { Download } from './download.ts';

const SILENCE = 10_000;
const SMALL = { maxBytes: 1 << 20, patience: 15_000, silence: SILENCE };

/** What may be fetched, each with its limits. Only an issuer's address comes from a certificate that is not yet trusted. */
export const REQUESTS = {
  issuers: (url: string): Download => ({ ...SMALL, url, reach: 'public' }),
  crl: (url: string): Download => ({
    url,
    reach: 'any',
    maxBytes: 100 << 20,
    patience: 180_000,
    silence: SILENCE,
  }),
  ocsp: (url: string, body: Uint8Array): Download => ({
    ...SMALL,
    url,
    reach: 'any',
    post: { mediaType: 'application/ocsp-request', body },
  }),
  timestamp: (url: string, body: Uint8Array): Download => ({
    ...SMALL,
    url,
    reach: 'any',
    post: { mediaType: 'application/timestamp-query', body },
  }),
};

export type Fetch = (request: Download, signal?: AbortSignal) => Promise<Buffer>;

/** Loaded late: most verifications never connect. */
export const fetchOverHttp: Fetch = async (request, signal) =>
  (await import('./download.ts')).download(request, signal);

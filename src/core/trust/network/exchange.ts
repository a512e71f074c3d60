import { DownloadError } from './guard.ts';

/** One request and its answer, with no redirect followed. */
export interface Exchange {
  url: string;
  post?: { mediaType: string; body: Uint8Array };
  maxBytes: number;
  /** Milliseconds for the whole exchange, and for a silence within it. */
  patience: number;
  silence: number;
}

export interface Reply {
  status: number;
  location: string | undefined;
  body: Uint8Array;
}

/** What an HTTP client tells of its progress. */
export interface Receiver {
  head(status: number, location?: string, length?: string): void;
  data: (chunk: Buffer) => void;
  end: () => void;
  fail: (error: Error) => void;
}

/** Holds an HTTP client to an exchange's limits. `begin` starts the request, and returns how to drop it. */
export function receive(
  { maxBytes, patience, silence }: Exchange,
  signal: AbortSignal | undefined,
  begin: (receiver: Receiver) => () => void,
): Promise<Reply> {
  return new Promise((resolve, reject) => {
    const chunks: Buffer[] = [];
    let size = 0;
    let isFinished = false;
    const finish = (outcome: Reply | Error): void => {
      isFinished = true;
      for (const timer of timers) clearTimeout(timer);
      signal?.removeEventListener('abort', giveUp);
      if (outcome instanceof Error) reject(outcome);
      else resolve(outcome);
      drop();
    };
    const giveUp = (): void => {
      finish(new DownloadError('did not answer in time'));
    };
    const expect = (bytes: number): void => {
      if (!isFinished) timers[1].refresh();
      if (bytes > maxBytes) finish(new DownloadError('sent too large an answer'));
    };
    const drop = begin({
      head(status, location, length) {
        if (status === 200) expect(Number(length));
        else finish({ status, location, body: Buffer.alloc(0) });
      },
      data(chunk) {
        chunks.push(chunk);
        expect((size += chunk.length));
      },
      end: () => {
        finish({ status: 200, location: undefined, body: Buffer.concat(chunks) });
      },
      fail: finish,
    });
    const timers = [setTimeout(giveUp, patience), setTimeout(giveUp, silence)] as const;
    signal?.addEventListener('abort', giveUp);
  });
}

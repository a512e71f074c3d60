import { lookup } from 'node:dns/promises';
import http from 'node:http';
import https from 'node:https';
import type { LookupFunction } from 'node:net';
import { HttpProxyAgent } from 'http-proxy-agent';
import { HttpsProxyAgent } from 'https-proxy-agent';
import { type Exchange, receive, type Reply } from './exchange.ts';
import { checkResolved, type Reach } from './guard.ts';

/** Node shows no client certificate unless it is given one, and signs on to nothing. */
export function exchangeByNode(
  exchange: Exchange,
  proxy: URL | undefined,
  reach: Reach,
  signal?: AbortSignal,
): Promise<Reply> {
  const { url, post } = exchange;
  const isSecure = url.startsWith('https:');
  const agent = proxy && (isSecure ? new HttpsProxyAgent(proxy) : new HttpProxyAgent(proxy));
  return receive(exchange, signal, (receiver) => {
    const headers = post && { 'Content-Type': post.mediaType, 'Content-Length': post.body.length };
    const request = (isSecure ? https : http).request(url, {
      agent: agent ?? false,
      ...(!proxy && reach === 'public' && { lookup: lookUpPublic }),
      method: post ? 'POST' : 'GET',
      headers,
    });
    request.on('error', receiver.fail).on('response', (response) => {
      response.on('error', receiver.fail).on('data', receiver.data).on('end', receiver.end);
      receiver.head(response.statusCode ?? 0, response.headers.location, response.headers['content-length']);
    });
    request.end(post?.body);
    return () => request.destroy();
  });
}

/** Checks the very addresses that are then connected to, so that a name cannot change its answer in between. */
const lookUpPublic: LookupFunction = (host, options, done) => {
  lookup(host, { ...options, all: true })
    .then((addresses) => {
      checkResolved(addresses);
      if (options.all) done(null, addresses);
      else done(null, addresses[0]?.address ?? '', addresses[0]?.family);
    })
    .catch((error: unknown) => {
      done(error as Error, []);
    });
};

import { once } from 'node:events';
import http from 'node:http';
import https from 'node:https';
import { connect } from 'node:net';
import { onTestFinished } from 'vitest';
import { sequence, tlv } from './der.ts';
import { certify, extension } from './pki.ts';

/**
 * A loopback server for one test. A route is bytes, or a function of the request's body and the response.
 * It also answers as a proxy would, where a route is a whole URL. `tls` holds the options of an HTTPS server.
 */
export async function serve(routes = {}, tls = undefined) {
  const requests = [];
  const server = (tls ? https : http).createServer({ ...tls }, async (request, response) => {
    const body = Buffer.concat(await request.toArray());
    requests.push(request.url);
    // In a tunnel, Wine asks for the whole URL.
    const route = routes[tls ? request.url.replace(url, '') : request.url];
    const answer = typeof route === 'function' ? await route(body, response) : route;
    if (route === undefined) response.writeHead(404).end();
    else if (Buffer.isBuffer(answer)) response.end(answer);
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const url = `${tls ? 'https' : 'http'}://127.0.0.1:${server.address().port}`;
  function stop() {
    server.closeAllConnections();
    server.close();
  }
  onTestFinished(stop);
  return { url, routes, requests, stop, server };
}

/** A proxy that also opens tunnels, to the one server alone. */
export async function serveTunnelTo(origin) {
  const proxy = await serve();
  proxy.server.on('connect', (request, near) => {
    proxy.requests.push(`CONNECT ${request.url}`);
    const far = connect(new URL(origin.url).port, '127.0.0.1', () => {
      near.write('HTTP/1.1 200 OK\r\n\r\n');
      near.pipe(far).pipe(near);
    });
    near.on('error', () => far.destroy());
    far.on('error', () => near.destroy());
  });
  return proxy;
}

/** An HTTPS server that asks for a client certificate, and answers with the name in it. */
export function serveAskingForCertificate(issuer, routes = {}) {
  const alternativeNames = extension(
    '2.5.29.17',
    sequence(tlv(0x82, '127.0.0.1'), tlv(0x87, Buffer.of(127, 0, 0, 1))),
  );
  const { pem, keyPem } = certify('127.0.0.1', {
    issuer,
    usages: ['digitalSignature', 'keyEncipherment'],
    purposes: ['1.3.6.1.5.5.7.3.1'],
    extensions: [alternativeNames],
  });
  const whoAsks = (_body, { socket }) => Buffer.from(socket.getPeerCertificate().subject?.CN ?? 'nobody');
  return serve(
    { '/who': whoAsks, ...routes },
    { cert: pem, key: keyPem, requestCert: true, rejectUnauthorized: false },
  );
}

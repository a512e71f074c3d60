// Downloads on Node for Windows, by Wine's WinHTTP. Every server is on loopback, and the search for a script is off.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { closeSync, openSync, readFileSync } from 'node:fs';
import { buildSync } from 'esbuild';
import { beforeAll, beforeEach, expect, test } from 'vitest';
import { entriesOf, signatureXml, signedFile } from '../support/dcarc.ts';
import { newFile } from '../support/files.ts';
import { describeWith, ROOT } from '../support/needs.ts';
import { certify, exportPkcs12, smallPki } from '../support/pki.ts';
import { crlAt, crlOf } from '../support/revocation.ts';
import { serve, serveAskingForCertificate, serveTunnelTo } from '../support/server.ts';
import { outline } from '../support/trust.ts';
import { NODE, useCommandOn, useWine, WINE } from '../support/windows/wine.ts';

const DOWNLOADER = `
  import { download } from './src/core/trust/network/download.ts';
  const limits = { reach: 'any', maxBytes: 1000, patience: 60_000, silence: 60_000 };
  for (const { post, cancelAfter, ...request } of JSON.parse(process.env.DOWNLOADS)) {
    if (post) request.post = { mediaType: 'text/plain', body: Buffer.from(post) };
    const result = download({ ...limits, ...request }, cancelAfter && AbortSignal.timeout(cancelAfter));
    console.log(JSON.stringify(await result.then(String, ({ code, message }) => code ?? message)));
  }`;
const CONNECTIONS = String.raw`HKCU\Software\Microsoft\Windows\CurrentVersion\Internet Settings\Connections`;
const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
/** MS-NLMP's second message: its type, no target name, flags, a nonce, a reserved field, and an empty list of target data. */
const NTLM_CHALLENGE = Buffer.concat([
  Buffer.from('NTLMSSP\0'),
  numbers(2, 0, 48, 0x60888205, 1, 2, 0, 0, 0x40004, 48, 0),
]);

describeWith([...WINE, 'openssl', 'ntlm_auth'], 'the network on Windows', () => {
  const wine = useWine();
  const { folder, storeTool } = useCommandOn(wine);
  const inspector = certify('Inspecting Root', { isAuthority: true });
  const hostOf = ({ url }) => new URL(url).host;
  // Wine takes a proxy that has the server's name for no proxy.
  const asProxy = ({ url }) => `localhost:${new URL(url).port}`;
  const text = (words) => Buffer.from(words);

  /** Does not block, since this process is also the servers. */
  async function node(args, env) {
    const file = newFile('output', '');
    const output = openSync(file, 'w');
    const child = spawn('wine', [NODE, ...args], {
      env: { ...wine.env, ...env },
      stdio: ['ignore', output, output],
    });
    await once(child, 'exit');
    closeSync(output);
    return readFileSync(file, 'utf8')
      .match(/^["{].*/gm)
      .map((line) => JSON.parse(line));
  }
  /** Each body, or why there is none. */
  const get = (requests, env) =>
    node([`${folder}\\downloader.mjs`], {
      DOWNLOADS: JSON.stringify(requests.map((request) => (request.url ? request : { url: request }))),
      ...env,
    });

  /** As Windows' own dialog stores them. */
  function setProxy({ proxy = '', bypass = '<-loopback>', script = '' }) {
    const strings = [proxy, bypass, script].flatMap((value) => [numbers(value.length), text(value)]);
    const bytes = Buffer.concat([
      numbers(0x46, 1, 1 | (proxy ? 2 : 0) | (script ? 4 : 0)),
      ...strings,
      Buffer.alloc(32),
    ]);
    const value = ['/v', 'DefaultConnectionSettings', '/t', 'REG_BINARY', '/d', bytes.toString('hex')];
    expect(wine.run(['reg', 'add', CONNECTIONS, ...value, '/f']).status).toBe(0);
  }

  beforeAll(() => {
    buildSync({
      stdin: { contents: DOWNLOADER, resolveDir: ROOT },
      outfile: wine.local(`${folder}\\downloader.mjs`),
      bundle: true,
      platform: 'node',
      format: 'esm',
      banner: { js: "const require = (await import('node:module')).createRequire(import.meta.url);" },
    });
    storeTool('add', 'ROOT', wine.write('C:\\inspector.cer', inspector.der));
    const cardholder = certify('Cardholder', { issuer: inspector, purposes: ['1.3.6.1.5.5.7.3.2'] });
    storeTool('pfx', wine.write('C:\\cardholder.pfx', readFileSync(exportPkcs12(cardholder, 'test'))));
  });
  beforeEach(() => setProxy({}));

  test('the command finds a revocation by the proxy that a PAC script names', async () => {
    const origin = await serve();
    const { ca } = smallPki();
    const signer = certify('Test Signer', { issuer: ca, extensions: [crlAt(`${origin.url}/ca.crl`)] });
    const proxy = await serve({ [`${origin.url}/ca.crl`]: crlOf(ca, { revoked: [signer] }) });
    const script = `function FindProxyForURL(url, host) { return /crl$/.test(url) ? "PROXY ${asProxy(proxy)}" : "DIRECT"; }`;
    const scripts = await serve({ '/proxy.pac': text(script) });
    setProxy({ proxy: asProxy(origin), script: `${scripts.url}/proxy.pac` });
    const file = wine.write('C:\\a.dcarcsf', readFileSync(signedFile(entriesOf(signatureXml(signer)))));
    const trust = ['--trust', wine.write('C:\\ca.pem', ca.pem)];
    const [report] = await node([`${folder}\\cli\\sealbench.js`, 'verify', file, ...trust, '--json']);
    expect(outline(report)).toMatch(/^invalid .*revoked/);
    origin.routes['/other'] = text('direct');
    expect(await get([`${origin.url}/other`])).toEqual(['direct']);
    expect([proxy.requests.length, origin.requests]).toEqual([1, ['/other']]);
  });

  test('a fixed proxy serves where the script is gone, but for its exceptions, and the environment comes first', async () => {
    const [origin, exempt] = [await serve({ '/a': text('direct') }), await serve({ '/a': text('direct') })];
    const [proxy, named] = [
      await serve({ [`${origin.url}/a`]: text('proxy') }),
      await serve({ [`${origin.url}/a`]: text('named') }),
    ];
    const stopped = await serve();
    stopped.stop();
    setProxy({
      script: `${exempt.url}/gone.pac`,
      proxy: `${asProxy(stopped)};${asProxy(proxy)}`,
      bypass: `<-loopback>;${hostOf(exempt)}`,
    });
    expect(await get([`${origin.url}/a`, `${exempt.url}/a`])).toEqual(['proxy', 'direct']);
    expect(await get([`${origin.url}/a`], { HTTP_PROXY: asProxy(named) })).toEqual(['named']);
    expect(await get([`${origin.url}/a`], { HTTP_PROXY: asProxy(named), NO_PROXY: '*' })).toEqual(['direct']);
  });

  test("HTTPS trusts Windows' roots alone and shows no client certificate, directly or in a tunnel", async () => {
    const inspected = await serveAskingForCertificate(inspector);
    const stranger = await serveAskingForCertificate(certify('Other Root', { isAuthority: true }));
    expect(await get([`${inspected.url}/who`, `${stranger.url}/who`])).toEqual([
      'nobody',
      expect.stringContaining('Windows does not trust'),
    ]);
    const proxy = await serveTunnelTo(inspected);
    setProxy({ proxy: `https=${asProxy(proxy)}` });
    expect(await get([`${inspected.url}/who`])).toEqual(['nobody']);
    expect([proxy.requests, stranger.requests]).toEqual([[`CONNECT ${hostOf(inspected)}`], []]);
  });

  /** Refuses until the third message of NTLM, and notes the type of each message that it is sent. */
  function askingForNtlm(status, seen, answer) {
    const [question, reply] =
      status === 407 ? ['Proxy-Authenticate', 'proxy-authorization'] : ['WWW-Authenticate', 'authorization'];
    return (body, response) => {
      const type = Buffer.from(response.req.headers[reply]?.slice('NTLM '.length) ?? '', 'base64')[8];
      seen.push(type ?? 'none');
      if (type === 3) return answer(body, response);
      response
        .writeHead(status, {
          [question]: type ? `NTLM ${NTLM_CHALLENGE.toString('base64')}` : 'NTLM',
          'Content-Length': 0,
        })
        .end();
    };
  }
  // Wine has no signed-on user, so the login comes from the proxy's address.
  const withLogin = (proxy) => ({ ALL_PROXY: `http://analyst:p%40ss@${asProxy(proxy)}` });

  test('signs on to the proxy, and not to the server behind it', async () => {
    const { url } = await serve();
    const [byProxy, byServer] = [[], []];
    const proxy = await serve({
      [`${url}/echo`]: askingForNtlm(407, byProxy, (body) => body),
      [`${url}/asks`]: askingForNtlm(
        407,
        [],
        askingForNtlm(401, byServer, () => text('signed on')),
      ),
    });
    expect(await get([{ url: `${url}/echo`, post: 'asked' }, `${url}/asks`], withLogin(proxy))).toEqual([
      'asked',
      'answered with HTTP status 401',
    ]);
    expect([byProxy.slice(-2), byServer]).toEqual([[1, 3], ['none']]);
    expect(await get([`${url}/echo`], { ALL_PROXY: asProxy(proxy) })).toEqual([
      expect.stringContaining('sign-on'),
    ]);
  });

  test('does not sign on to a server in a tunnel that asks as a proxy would', async () => {
    const seen = [];
    const origin = await serveAskingForCertificate(inspector, {
      '/a': askingForNtlm(407, seen, () => text('signed on')),
    });
    expect(await get([`${origin.url}/a`], withLogin(await serveTunnelTo(origin)))).toEqual([
      expect.stringContaining('sign-on'),
    ]);
    expect(seen).toEqual(['none']);
  });

  test('holds a download by a proxy to its limits', async () => {
    const [{ url }, other] = [await serve(), await serve()];
    const redirect = (location) => (_body, response) => void response.writeHead(302, { location }).end();
    const drip = (size) => (_body, response) => {
      const timer = setInterval(() => response.write(Buffer.alloc(size)), 10);
      response.on('close', () => clearInterval(timer));
    };
    const large = 'x'.repeat(3 << 20);
    const cases = {
      here: [text('here'), {}, 'here'],
      large: [text(large), { maxBytes: large.length }, large],
      moved: [redirect('/here'), {}, 'here'],
      away: [redirect(`${other.url}/here`), {}, 'has a login or an unusual port'],
      round: [redirect('/round'), {}, 'redirected too often'],
      announced: [Buffer.alloc(1001), {}, 'sent too large an answer'],
      endless: [drip(400), {}, 'sent too large an answer'],
      slow: [drip(1), { patience: 500 }, 'did not answer in time'],
      silent: [() => {}, { silence: 500 }, 'did not answer in time'],
      cancelled: [drip(1), { cancelAfter: 300 }, 'cancelled'],
      broken: [
        (_body, response) =>
          void response.writeHead(200, { 'Content-Length': 9 }).write('x', () => response.destroy()),
        {},
        'could not be reached (the connection broke off)',
      ],
    };
    const rows = Object.entries(cases).map(([name, [route, limits, result]]) => ({
      url: `${url}/${name}`,
      route,
      limits,
      result,
    }));
    const proxy = await serve(Object.fromEntries(rows.map(({ url, route }) => [url, route])));
    setProxy({ proxy: asProxy(proxy) });
    const results = await get(rows.map(({ url, limits }) => ({ url, ...limits })));
    const brief = (result) => `${result.slice(0, 80)}, ${result.length}`;
    expect(results.map(brief)).toEqual(rows.map(({ result }) => brief(result)));
    expect([...other.requests, ...proxy.requests.filter((each) => !each.startsWith(url))]).toEqual([]);
  });
});

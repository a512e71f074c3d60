import { describe, expect, test } from 'vitest';
import { download } from '../../../src/core/trust/network/download.ts';
import { checkedUrl, checkResolved } from '../../../src/core/trust/network/guard.ts';
import { DIRECT, routesByChromium, routesByWindows } from '../../../src/core/trust/network/proxy-list.ts';
import { serve } from '../../support/server.ts';

describe('the guard, which connects to nothing', () => {
  const LOCAL_HOSTS = [
    ...['localhost', 'LOCALHOST.', 'a.localhost', 'intranet', 'printer.local', 'db.internal'],
    ...['127.0.0.1', '127.1', '2130706433', '0x7f.1', '017700000001', '0.0.0.0'],
    ...['10.1.2.3', '172.16.0.1', '192.168.1.1', '169.254.1.1', '100.64.0.1', '224.0.0.1', '255.255.255.255'],
    ...[
      '[::1]',
      '[::]',
      '[::ffff:10.0.0.1]',
      '[::10.0.0.1]',
      '[fe80::1]',
      '[fd00::1]',
      '[64:ff9b::a00:1]',
      '[2002:a00:1::]',
    ],
  ];
  test.each(LOCAL_HOSTS)("refuses a stranger's %s", (host) => {
    expect(() => checkedUrl(`http://${host}/ca.p7c`, 'public')).toThrow('local or private');
  });

  test.each(['http://pki.example.com:25/', 'http://user:secret@pki.example.com/'])(
    "refuses a stranger's %s",
    (url) => {
      expect(() => checkedUrl(url, 'public')).toThrow('login or an unusual port');
    },
  );

  test.each([
    'file:///etc/hosts',
    'ldap://pki.example.com/',
    'ftp://pki.example.com/',
    'data:,x',
    '\\\\server\\share',
  ])("refuses anyone's %s", (url) => {
    expect(() => checkedUrl(url, 'any')).toThrow('is not');
  });

  test('passes public names, and a private one from a trusted issuer', () => {
    for (const url of ['http://pki.example.com/ca.p7c', 'https://pki.example.com:443/'])
      expect(checkedUrl(url, 'public').hostname).toBe('pki.example.com');
    expect(checkedUrl('http://intranet:8080/ca.crl', 'any').port).toBe('8080');
  });

  test('refuses a name if any of its addresses is private', () => {
    const [public4, public6, inside] = ['93.184.216.34', '2606:2800:220:1::1', '10.0.0.1'].map((address) => ({
      address,
    }));
    expect(() => checkResolved([public4, public6])).not.toThrow();
    expect(() => checkResolved([public4, inside])).toThrow('local or private');
  });
});

describe('a list of proxies, which connects to nothing', () => {
  test.each([
    ['http://crl.example/', null, null, [DIRECT]],
    ['http://crl.example/', 'A:80; b:3128', null, ['http://a:80', 'http://b:3128']],
    ['http://crl.example/', 'ftp=f:1;http=http://a:2;https=b:3;socks=s:4', null, ['http://a:2']],
    ['https://crl.example/', 'http=a:2', null, [DIRECT]],
    ['http://crl.example/', 'a:1', '*.other;*.EXAMPLE', [DIRECT]],
    ['http://crl.example/', 'a:1', '.example', [DIRECT]],
    ['http://crl.example/', 'a:1', 'crl.example:80', [DIRECT]],
    ['http://crl.example/', 'a:1', 'https://crl.example;example;cr..example;<local>;(', ['http://a:1']],
    ['http://pki/', 'a:1', '<local>', [DIRECT]],
    ['http://10.1.2.3/', 'a:1', '10.*', [DIRECT]],
    ['http://127.0.0.1/', 'a:1', null, [DIRECT]],
    ['http://127.0.0.1/', 'a:1', '<-loopback>', ['http://a:1']],
  ])('of Windows sends %s, under %s but for %s, by %j', (url, proxies, bypass, routes) => {
    expect(routesByWindows(new URL(url), proxies, bypass)).toEqual(routes);
  });

  test('of Chromium keeps its order', () => {
    expect(routesByChromium('PROXY a:1;HTTPS b:2; SOCKS5 c:3;DIRECT')).toEqual([
      'http://a:1',
      'https://b:2',
      'socks5://c:3',
      DIRECT,
    ]);
  });
});

describe('a download', () => {
  const get = (url, limits, signal, findProxy) =>
    download(
      { url, reach: 'any', maxBytes: 1000, patience: 60_000, silence: 60_000, ...limits },
      signal,
      findProxy,
    );
  const redirect = (location) => (_body, response) => void response.writeHead(302, { location }).end();
  const drip = (size) => (_body, response) => {
    const timer = setInterval(() => response.write(Buffer.alloc(size)), 10);
    response.on('close', () => clearInterval(timer));
  };

  test('follows a redirect on the same server', async () => {
    const { url } = await serve({ '/a': redirect('/b'), '/b': Buffer.from('here') });
    expect(String(await get(`${url}/a`))).toBe('here');
  });

  test('does not follow one to another local server', async () => {
    const other = await serve({ '/b': Buffer.from('here') });
    const { url } = await serve({ '/a': redirect(`${other.url}/b`) });
    await expect(get(`${url}/a`)).rejects.toThrow('unusual port');
    expect(other.requests).toEqual([]);
  });

  test.each([
    ['redirects without end', redirect('/a'), {}, 'too often'],
    ['is silent', () => {}, { silence: 50 }, 'in time'],
    ['drips without end', drip(1), { patience: 150 }, 'in time'],
    ['sends too much without saying so', drip(400), {}, 'too large'],
    [
      'breaks off',
      (_body, response) =>
        void response.writeHead(200, { 'Content-Length': 9 }).write('x', () => response.destroy()),
      {},
      'could not be reached',
    ],
  ])('gives up on a server that %s', async (_title, route, limits, message) => {
    const { url } = await serve({ '/a': route });
    await expect(get(`${url}/a`, limits)).rejects.toThrow(message);
  });

  test('takes the next way where a proxy is down or of no use, and says why where there is none', async () => {
    const [{ url }, stopped] = [await serve(), await serve()];
    const proxy = await serve({
      [`${url}/a`]: Buffer.from('here'),
      [`${url}/b`]: (_body, response) => void response.writeHead(407).end(),
    });
    stopped.stop();
    const socks = stopped.url.replace('http', 'socks5');
    const by = (path, ...routes) => get(url + path, {}, undefined, async () => routes);
    expect(String(await by('/a', socks, stopped.url, proxy.url))).toBe('here');
    await expect(by('/a', socks)).rejects.toThrow('not SOCKS');
    await expect(by('/b', proxy.url)).rejects.toThrow('the proxy wants a sign-on');
  });

  test('does not wait for ever to be told its proxy', async () => {
    const { url } = await serve();
    await expect(get(url, { patience: 50 }, undefined, () => new Promise(() => {}))).rejects.toThrow(
      'in time',
    );
  });

  test('can be cancelled', async () => {
    const controller = new AbortController();
    const { url } = await serve({ '/a': () => controller.abort() });
    await expect(get(`${url}/a`, {}, controller.signal)).rejects.toMatchObject({ code: 'cancelled' });
  });
});

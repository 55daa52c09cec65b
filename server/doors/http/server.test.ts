import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { request } from 'node:http';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { describe, expect, onTestFinished, test } from 'vitest';
import { projectFolder, sqliteFile } from '../../../testing/project-folder';
import { Project } from '../../project/project';
import { startServer } from './server';

const BEARER = { authorization: 'Bearer a+token' };
const STATUS = '/api/trpc/project.status';

async function serve(options = {}) {
  const directory = projectFolder({
    '.env': 'DATABASE_URL=sqlite:app.db',
    'app.db': sqliteFile('CREATE TABLE posts (id INTEGER PRIMARY KEY)'),
    'ui/index.html': 'home',
    'ui/404.html': 'lost',
    'ui/browse.html': '<script src="/a.js"></script><script>start(1)</script>',
    'ui/browse/__next.browse.__PAGE__.txt': 'segment',
    'ui/_next/static/a.js': 'code',
    'ui/_next/static/a.js.br': 'compressed',
  });
  const project = new Project({ directory, variables: {} });
  const server = await startServer({
    project,
    uiDirectory: join(directory, 'ui'),
    port: 0,
    token: 'a+token',
    ...options,
  });
  onTestFinished(() => server.close().then(() => project.close()));

  // Not fetch, which tidies paths and does not let the caller set Host.
  async function send(path, headers = {}, body = undefined) {
    const method = body === undefined ? 'GET' : 'POST';
    const sent = request({
      host: '127.0.0.1',
      port: server.port,
      path,
      method,
      headers: { 'content-type': 'application/json', ...headers },
    });
    const [[response]] = await Promise.all([once(sent.end(body), 'response'), once(sent, 'finish')]);
    return { status: response.statusCode, headers: response.headers, body: await text(response) };
  }
  const cookie = async () => (await send('/?token=a%2Btoken')).headers['set-cookie'][0].split(';')[0];
  return { ...server, send, cookie };
}

describe('access', () => {
  test('nothing is served without the token', async () => {
    const { send, port } = await serve();
    for (const path of ['/', '/?token=', '/?token=wrong', '/_next/static/a.js', STATUS, `${STATUS}?token=a%2Btoken`]) {
      expect((await send(path)).status, path).toBe(401);
    }
    expect((await send(STATUS, { authorization: 'Bearer wrong' })).status).toBe(401);
    expect((await send(STATUS, { cookie: `rowsmith_${port}=wrong` })).status).toBe(401);
    expect((await send('/', { accept: 'text/html' })).body).toContain('link that Rowsmith printed');
    expect((await send(STATUS, BEARER)).status).toBe(200);
  });

  test('a foreign Host or Origin is refused, even with the token', async () => {
    const { send, port } = await serve();
    const foreign = [
      { host: `example.test:${port}` },
      { host: '127.0.0.1:1' },
      { origin: 'null' },
      { origin: 'http://example.test' },
      { origin: 'http://127.0.0.1:1' },
    ];
    for (const headers of foreign) {
      for (const path of ['/?token=a%2Btoken', STATUS])
        expect((await send(path, { ...BEARER, ...headers })).status).toBe(403);
    }
    expect(
      (await send(STATUS, { ...BEARER, host: `localhost:${port}`, origin: `http://localhost:${port}` })).status,
    ).toBe(200);
  });

  test('the token is swapped for a cookie, and the rest of the address is kept', async () => {
    const { send, port, cookie, url } = await serve();
    expect(url).toBe(`http://127.0.0.1:${port}/?token=a%2Btoken`);
    const { status, headers } = await send('/browse?model=a%20b&token=a%2Btoken&where=%7B%7D');
    expect([status, headers.location]).toEqual([302, '/browse?model=a%20b&where=%7B%7D']);
    expect(headers['set-cookie'][0]).toMatch(new RegExp(`^rowsmith_${port}=\\w+; Path=/; HttpOnly; SameSite=Strict$`));
    expect((await send(STATUS, { cookie: `other=1; ${await cookie()}` })).status).toBe(200);
    expect((await send('//example.test/?token=a%2Btoken')).headers.location).toBe('/example.test/');
  });

  test('a page on another local port may link to the dashboard, but not use its cookie', async () => {
    const { send, cookie } = await serve();
    const headers = { cookie: await cookie(), 'sec-fetch-site': 'same-site', 'sec-fetch-dest': 'document' };
    expect((await send('/browse', headers)).status).toBe(200);
    expect((await send(STATUS, headers)).status).toBe(401);
  });

  test('each launch has its own token', async () => {
    const [first, second] = [await serve({ token: undefined }), await serve({ token: '' })];
    const [one, other] = [first, second].map(({ url }) => new URL(url).searchParams.get('token'));
    expect((await first.send(STATUS, { authorization: `Bearer ${one}` })).status).toBe(200);
    expect((await first.send(STATUS, { authorization: `Bearer ${other}` })).status).toBe(401);
  });
});

describe('files', () => {
  test('a page allows its own inline scripts only, also when revalidated', async () => {
    const { send } = await serve();
    const { headers } = await send('/browse?model=posts', BEARER);
    const policy = headers['content-security-policy'];
    expect(policy).toContain(`script-src 'self' 'sha256-${createHash('sha256').update('start(1)').digest('base64')}';`);
    expect(policy).toContain("frame-ancestors 'none'");
    expect(await send('/browse', { ...BEARER, 'if-none-match': headers.etag })).toMatchObject({
      status: 304,
      headers: { 'content-security-policy': policy, 'cache-control': 'private, no-cache' },
    });
  });

  test('a script is sent compressed to a browser that takes it', async () => {
    const { send } = await serve();
    const [plain, compressed] = await Promise.all(
      ['gzip', 'gzip, br'].map((accepted) => send('/_next/static/a.js', { ...BEARER, 'accept-encoding': accepted })),
    );
    expect(plain.headers['content-encoding']).toBeUndefined();
    expect(compressed).toMatchObject({
      body: 'compressed',
      headers: { 'content-encoding': 'br', 'content-type': plain.headers['content-type'] },
    });
  });

  test("Next's segments and hashed files are served, and nothing outside the folder", async () => {
    const { send } = await serve();
    expect((await send('/browse/__next.browse.__PAGE__.txt?_rsc=1', BEARER)).body).toBe('segment');
    expect((await send('/_next/static/a.js', BEARER)).headers['cache-control']).toContain('immutable');
    for (const path of [
      '/nope',
      '/../app.db',
      '/..%2fapp.db',
      '/%2e%2e%5capp.db',
      '/%00',
      '/%',
      '/_next/static/b.js',
    ]) {
      expect(await send(path, BEARER), path).toMatchObject({
        status: 404,
        body: 'lost',
        headers: { 'cache-control': 'no-store' },
      });
    }
  });
});

describe('API', () => {
  test('a query is answered by GET and by POST', async () => {
    const { send } = await serve();
    for (const body of [undefined, '']) {
      expect(JSON.parse((await send(STATUS, BEARER, body)).body).result.data.connection.state).toBe('connected');
    }
  });

  test.each([
    ['{"url": "sqlite:none.db"}', 503, { code: 'CONNECTION_FAILED' }, /none\.db does not exist/],
    ['{"url": 1}', 400, { code: 'USAGE', path: ['url'] }, /^"url": .*expected string/],
    ['{"url', 400, { code: 'USAGE' }, /JSON/],
  ])('%s gives its cause and no stack', async (input, status, rowsmith, message) => {
    const response = await (await serve()).send('/api/trpc/project.connect', BEARER, input);
    const { error } = JSON.parse(response.body);
    expect([response.status, error.data.rowsmith, error.data.stack]).toEqual([status, rowsmith, undefined]);
    expect(error.message).toMatch(message);
  });

  test.each([{}, { 'transfer-encoding': 'chunked' }])('a body over the limit is refused (%j)', async (headers) => {
    const { status, body } = await (
      await serve()
    ).send('/api/trpc/project.connect', { ...BEARER, ...headers }, ' '.repeat(2 ** 24 + 1));
    expect([status, JSON.parse(body).error.data.rowsmith.code]).toEqual([413, 'LIMIT_EXCEEDED']);
  });
});

test('a port that was asked for and is in use is an error, and the default one is given up', async () => {
  const first = await serve({ port: undefined });
  await expect(serve({ port: first.port })).rejects.toThrow(`Port ${first.port} is already in use`);
  expect((await (await serve({ port: undefined })).send('/', BEARER)).body).toBe('home');
});

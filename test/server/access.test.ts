import { once } from 'node:events';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { WebSocket } from 'ws';
import { runCli } from '../support/cli.js';
import { freePort } from '../support/processes.js';
import { apiClient, startService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const PASSWORD = 'a long enough password';
const ROLES = ['viewer', 'operator', 'admin'];

// Written out, so that opening a route to more people takes a deliberate change here.
const PUBLIC = [
  'get /healthz',
  'get /api/v1/session',
  'post /api/v1/session',
  'delete /api/v1/session',
  'post /api/v1/setup',
];
const ADMIN_ONLY = /^\/api\/v1\/(users|tokens|site\/file)/;
const VIEWERS_MAY_POST = /^\/api\/v1\/(design\/|session\/password)/;

let service, nobody;
const tokens = {};

beforeAll(async () => {
  service = await startService(exampleSiteData(await freePort()));
  nobody = apiClient(service.url);
  for (const role of ROLES)
    tokens[role] = (await service.post('/api/v1/tokens', { name: role, role })).token;
});

afterAll(() => service?.stop());

async function signIn(name, password = PASSWORD) {
  const response = await nobody.request('POST', '/api/v1/session', { name, password });
  return { status: response.status, cookie: response.headers.get('set-cookie')?.split(';')[0] };
}

/** 101 if the socket opens, else the status of the refusal. */
function socketStatus(path, headers) {
  const socket = new WebSocket(service.url.replace('http', 'ws') + path, { headers });
  return new Promise((resolve) => {
    socket.on('open', () => resolve(101));
    socket.on('unexpected-response', (_, response) => resolve(response.statusCode));
    socket.on('error', () => undefined);
  }).finally(() => socket.terminate());
}

const bearer = (role) => (role ? { authorization: `Bearer ${tokens[role]}` } : {});

describe('the first start', () => {
  it('prints a link that creates the admin once', async () => {
    const [, code] = await service.waitForOutput(/#\/setup\?code=(\S+)/);
    const setUp = (body) =>
      nobody.request('POST', '/api/v1/setup', { password: PASSWORD, ...body });
    const refusal = async (body) => {
      const response = await setUp(body);
      return `${response.status} ${(await response.json()).error}`;
    };
    expect(await refusal({ code: 'guess', name: 'intruder' })).toMatch(/^403 .* an earlier start/);
    expect(await refusal({ code, name: 'manager', password: 'short' })).toBe(
      '400 password: must be at least 10 characters long',
    );
    expect((await setUp({ code, name: 'manager' })).status).toBe(201);
    expect(await refusal({ code, name: 'second' })).toMatch(/^403 This link has been used/);
    expect(await nobody.get('/api/v1/session')).toMatchObject({ user: null, setupNeeded: false });
  });
});

describe('roles', () => {
  it('decide every route as the API document says', async () => {
    const { paths } = await service.get('/api/v1/openapi.json');
    const operations = Object.entries(paths).flatMap(([path, methods]) =>
      Object.entries(methods).map(([method, { 'x-role': role }]) => ({ method, path, role })),
    );
    expect(operations.length).toBeGreaterThan(20);
    const open = operations.filter(({ role }) => role === 'public');
    expect(open.map(({ method, path }) => `${method} ${path}`).sort()).toEqual(PUBLIC.toSorted());

    for (const { method, path, role } of operations.filter(
      (operation) => !open.includes(operation),
    )) {
      if (ADMIN_ONLY.test(path)) expect(role, path).toBe('admin');
      if (method !== 'get' && !VIEWERS_MAY_POST.test(path)) expect(role, path).not.toBe('viewer');

      for (const caller of [undefined, ...ROLES]) {
        const body = method === 'get' ? undefined : {};
        const url = path.replaceAll(/\{\w+\}/g, 'none');
        const response = await nobody.request(method.toUpperCase(), url, body, bearer(caller));
        await response.arrayBuffer();
        const label = `${caller} ${method} ${path}`;
        if (!caller) expect(response.status, label).toBe(401);
        else if (ROLES.indexOf(caller) < ROLES.indexOf(role))
          expect(response.status, label).toBe(403);
        else expect([200, 201, 202, 204, 400, 404], label).toContain(response.status);
      }
    }
  });

  it.each([
    ['GET', '/flows/', [401, 403, 403, 200]],
    ['GET', '/flows/flows', [401, 403, 403, 200]],
    ['GET', '/FLOWS/settings', [401, 403, 403, 200]],
    ['GET', '/nodes/anything', [401, 404, 404, 404]],
    ['POST', '/nodes/anything', [401, 403, 404, 404]],
  ])('guard Node-RED at %s %s', async (method, path, statuses) => {
    const responses = [undefined, ...ROLES].map((role) =>
      nobody.request(method, path, undefined, bearer(role)),
    );
    expect((await Promise.all(responses)).map(({ status }) => status)).toEqual(statuses);
  });

  it.each([
    ['/api/v1/live', [401, 101, 101, 101]],
    ['/flows/comms', [401, 403, 403, 101]],
    ['/nodes/unused', [401, 403, 404, 404]],
    ['/elsewhere', [404, 404, 404, 404]],
  ])('guard the WebSocket %s', async (path, statuses) => {
    const results = [undefined, ...ROLES].map((role) => socketStatus(path, bearer(role)));
    expect(await Promise.all(results)).toEqual(statuses);
  });
});

describe('sessions', () => {
  beforeAll(() =>
    service.post('/api/v1/users', { name: 'night shift', role: 'admin', password: PASSWORD }),
  );

  it('open the dashboard and the editor with one sign-in, until signing out', async () => {
    const { cookie } = await signIn('Night Shift');
    const status = async (path) =>
      (await nobody.request('GET', path, undefined, { cookie })).status;
    expect([await status('/api/v1/circuits'), await status('/flows/flows')]).toEqual([200, 200]);
    await nobody.request('DELETE', '/api/v1/session', undefined, { cookie });
    expect([await status('/api/v1/circuits'), await status('/flows/flows')]).toEqual([401, 401]);
  });

  it('cannot be used by a page of another site', async () => {
    const { cookie } = await signIn('night shift');
    const foreign = { cookie, origin: 'http://other.example' };
    expect(
      (await nobody.request('POST', '/api/v1/tokens', { name: 'x', role: 'admin' }, foreign))
        .status,
    ).toBe(403);
    expect((await nobody.request('POST', '/flows/flows', [], foreign)).status).toBe(403);
    expect(await socketStatus('/api/v1/live', foreign)).toBe(403);
    expect(await socketStatus('/flows/comms', foreign)).toBe(403);
    expect(await socketStatus('/api/v1/live', { cookie, origin: service.url })).toBe(101);
  });

  it('end when the password changes', async () => {
    const { cookie } = await signIn('night shift');
    await service.json('PATCH', '/api/v1/users/night%20shift', { password: `${PASSWORD}!` });
    expect((await nobody.request('GET', '/api/v1/circuits', undefined, { cookie })).status).toBe(
      401,
    );
  });

  it('are refused after five wrong passwords, even with the right one', async () => {
    const tries = await Promise.all(
      Array.from({ length: 7 }, () => signIn('night shift', 'wrong')),
    );
    expect(tries.map(({ status }) => status).sort()).toEqual([401, 401, 401, 401, 401, 429, 429]);
    expect((await signIn('night shift', `${PASSWORD}!`)).status).toBe(429);
  });
});

describe('tokens', () => {
  it('are made and revoked from the command line while the service runs', async () => {
    const data = ['--data', service.dataFolder];
    const { stdout } = await runCli(['token', 'create', 'script', '--role', 'viewer', ...data]);
    expect(stdout).toMatch(/^hw_[\w-]{43}\n$/);
    const headers = { authorization: `Bearer ${stdout.trim()}` };
    const socket = new WebSocket(`${service.url.replace('http', 'ws')}/api/v1/live`, { headers });
    await once(socket, 'message');
    const closed = once(socket, 'close');

    await runCli(['token', 'revoke', 'script', ...data]);
    const refused = await nobody.request('GET', '/api/v1/circuits', undefined, headers);
    expect(refused.status).toBe(401);
    expect((await refused.json()).error).toContain('revoked');
    await closed;
    expect(await service.get('/api/v1/audit?limit=1')).toMatchObject([
      { actor: 'command line', action: 'token-revoked', subject: 'script' },
    ]);
  });
});

describe('the audit trail', () => {
  const latest = async () => (await service.get('/api/v1/audit?limit=1'))[0];

  it('has sign-ins and sign-outs, under the name as it is stored', async () => {
    await service.post('/api/v1/users', { name: 'Søren', role: 'viewer', password: PASSWORD });
    const { cookie } = await signIn('SØREN');
    const entry = { actor: 'Søren', byToken: false, detail: 'From 127.0.0.1' };
    expect(await latest()).toMatchObject({ ...entry, action: 'signed-in' });
    await nobody.request('DELETE', '/api/v1/session', undefined, { cookie });
    expect(await latest()).toMatchObject({ ...entry, action: 'signed-out' });
  });

  it('has a deploy of the flow, but not one that was refused', async () => {
    const flows = await service.get('/flows/flows');
    const v2 = { 'node-red-api-version': 'v2' };
    const stale = await service.request('POST', '/flows/flows', { flows, rev: 'old' }, v2);
    expect(stale.status).toBe(409);
    expect(await latest()).toMatchObject({ action: 'signed-out' });
    await service.post('/flows/flows', flows);
    await expect
      .poll(latest)
      .toMatchObject({ actor: 'tests', byToken: true, action: 'flow-deployed' });
  });
});

describe('bad requests', () => {
  it.each([
    ['POST', '/api/v1/tokens', '{"name":', 400, 'not valid JSON'],
    ['POST', '/api/v1/tokens', { name: 'x', role: 'boss' }, 400, 'role: unknown value "boss"'],
    ['POST', '/api/v1/tokens', { name: 'x'.repeat(200_000) }, 413, 'larger than the limit'],
    ['GET', '/api/v1/circuits/pipes', undefined, 404, 'Did you mean "pipe"?'],
    ['GET', '/api/v1/circuits/%E0', undefined, 400, 'decode'],
    [
      'GET',
      '/api/v1/circuits/pipe/history?quantity=curent',
      undefined,
      400,
      'Did you mean "current"?',
    ],
    ['GET', '/api/v1/circuits/pipe/history?from=yesterday', undefined, 400, 'from: must be a time'],
    [
      'GET',
      '/api/v1/circuits/pipe/history?from=2026-02-01&to=2026-01-01',
      undefined,
      400,
      'must not be after',
    ],
  ])('%s %s gets a clear answer', async (method, path, body, status, message) => {
    const response = await service.request(method, path, body);
    expect(response.status).toBe(status);
    expect((await response.json()).error).toContain(message);
  });

  it('find pages under a content security policy', async () => {
    const { headers } = await nobody.request('GET', '/');
    expect(headers.get('content-security-policy')).toContain(
      "default-src 'self';script-src 'self';",
    );
  });
});

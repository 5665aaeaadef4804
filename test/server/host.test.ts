import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { get } from 'node:https';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { findPeer } from '../support/peers.js';
import { freePort } from '../support/processes.js';
import { apiClient, startService } from '../support/service.js';
import { exampleSiteData } from '../support/site.js';

const openssl = findPeer('openssl');

describe('a running service', () => {
  let service;
  const pipeName = async () => (await service.get('/api/v1/circuits/pipe')).name;
  const onDisk = (ending = '') => readFileSync(service.siteFile + ending, 'utf8');
  const lastAudit = async () => (await service.get('/api/v1/audit?limit=1'))[0];
  const health = async () => (await fetch(`${service.url}/healthz`)).status;

  beforeAll(async () => {
    const influx = { url: `http://127.0.0.1:${await freePort()}`, token: 'a-literal-secret' };
    service = await startService({ ...exampleSiteData(await freePort()), poll: '200 ms', influx }, [
      '--trust-proxy',
      'loopback',
    ]);
    await service.waitUntilHealthy();
  });

  afterAll(() => service?.stop());

  it('listens on loopback only', () => {
    expect(service.url).toMatch(/^http:\/\/127\.0\.0\.1:/);
  });

  it('keeps a second service off its data folder and its port', async () => {
    const run = (data, port) =>
      runCli(['run', '--site', service.siteFile, '--data', data, '--port', port]);
    expect(await run(service.dataFolder, '0')).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('another Heatwarden is running'),
    });
    expect(await run(tempFolder(), new URL(service.url).port)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('the port is in use'),
    });
  });

  it('applies an edited site file, keeps the previous one, and never shows its secrets', async () => {
    const before = onDisk();
    const { text, revision } = await service.get('/api/v1/site/file');
    expect(text).not.toContain('a-literal-secret');
    await service.json('PUT', '/api/v1/site/file', {
      text: text.replace('Loading bay water', 'Dock water'),
      revision,
    });

    expect(await pipeName()).toBe('Dock water');
    expect(onDisk()).toBe(before.replace('Loading bay water', 'Dock water'));
    expect(onDisk('.previous')).toBe(before);
    expect(await lastAudit()).toMatchObject({
      action: 'site-file-changed',
      detail: 'circuits.pipe.name from "Loading bay water" to "Dock water"',
    });
    await expect.poll(health).toBe(200);
    expect((await service.request('PUT', '/api/v1/site/file', { text, revision })).status).toBe(
      409,
    );
  });

  it('never replaces a good site file with a bad one', async () => {
    const before = onDisk();
    const { text, revision } = await service.get('/api/v1/site/file');
    const response = await service.request('PUT', '/api/v1/site/file', {
      text: text.replace('poll:', 'pol:'),
      revision,
    });
    expect(response.status).toBe(400);
    expect((await response.json()).problems).toMatchObject([
      { line: 7, key: 'pol', message: 'unknown key "pol". Did you mean "poll"?' },
    ]);
    expect(onDisk()).toBe(before);
  });

  it('reloads on SIGHUP, and carries on when the file is bad', async () => {
    const good = onDisk().replace('Dock water', 'Quay water');
    writeFileSync(service.siteFile, 'site: [');
    service.child.kill('SIGHUP');
    await service.waitForOutput(/was not reloaded: .*site\.yaml:1/);
    expect(await pipeName()).toBe('Dock water');
    expect(await lastAudit()).toMatchObject({ action: 'site-file-refused' });
    expect(await service.get('/api/v1/site/file')).toMatchObject({
      inEffect: false,
      reloadFailure: { message: expect.stringContaining('site.yaml:1') },
    });

    writeFileSync(service.siteFile, good);
    service.child.kill('SIGHUP');
    await expect.poll(pipeName).toBe('Quay water');
    await expect.poll(lastAudit).toMatchObject({
      actor: 'signal (SIGHUP)',
      action: 'site-file-reloaded',
      detail: 'circuits.pipe.name from "Dock water" to "Quay water"',
    });
    expect(await service.get('/api/v1/site/file')).toMatchObject({
      inEffect: true,
      reloadFailure: null,
    });
  });

  it('saves no mask in place of a secret', async () => {
    const before = onDisk();
    const { text, revision } = await service.get('/api/v1/site/file');
    const stale = { text: text.replace(/<hidden \d+>/, '<hidden 2>'), revision };
    await expect(service.json('PUT', '/api/v1/site/file', stale)).rejects.toThrow(
      /400 .*influx.token: this mask stands for no secret/,
    );
    expect(onDisk()).toBe(before);
  });

  it('serves HTTP-in nodes with their body and query intact', async () => {
    const flows = await service.get('/flows/flows');
    const z = flows.find(({ type }) => type === 'tab').id;
    const echo = [
      { id: 'in', z, x: 0, y: 0, type: 'http in', method: 'post', url: '/echo', wires: [['out']] },
      { id: 'get', z, x: 0, y: 0, type: 'http in', method: 'get', url: '/echo', wires: [['out']] },
      { id: 'out', z, x: 0, y: 0, type: 'http response', wires: [] },
    ];
    await service.post('/flows/flows', [...flows, ...echo]);
    await expect.poll(() => service.post('/nodes/echo', { valve: 3 })).toEqual({ valve: 3 });
    expect(await service.get('/nodes/echo?valve=4')).toEqual({ valve: '4' });
  });

  it('reports a flow that no longer diagnoses, and its repair', async () => {
    const flows = await service.get('/flows/flows');
    const activeKinds = async () =>
      (await service.get('/api/v1/alarms')).filter(({ active }) => active).map(({ kind }) => kind);
    await service.post(
      '/flows/flows',
      flows.filter(({ type }) => type !== 'heatwarden-diagnose'),
    );
    await expect.poll(health).toBe(503);
    await expect.poll(activeKinds).toContain('monitoring-stalled');
    await service.post('/flows/flows', flows);
    await expect.poll(health).toBe(200);
  });

  it('offers metrics, without a value for what was not read', async () => {
    const metrics = await (await service.request('GET', '/metrics')).text();
    expect(metrics).toContain('heatwarden_up{site="depot"} 1');
    expect(metrics).toContain(
      'heatwarden_circuit_status{circuit="pipe",status="unknown",site="depot"} 1',
    );
    expect(metrics).not.toContain('heatwarden_circuit_current_amperes{');
  });

  it('marks its cookie secure behind a TLS proxy', async () => {
    const login = { name: 'manager', password: 'a long enough password' };
    await service.post('/api/v1/users', { ...login, role: 'viewer' });
    const response = await apiClient(service.url).request('POST', '/api/v1/session', login, {
      'x-forwarded-proto': 'https',
    });
    expect(response.headers.get('set-cookie')).toMatch(/HttpOnly; Secure; SameSite=Lax/);
  });

  it('ends cleanly on SIGTERM', async () => {
    await service.stop();
    expect(service.child.exitCode).toBe(0);
    expect(service.output()).not.toContain('a-literal-secret');
  });
});

describe.skipIf(!openssl)('with a certificate', () => {
  it('serves HTTPS', async () => {
    const folder = tempFolder();
    const [cert, key] = [join(folder, 'cert.pem'), join(folder, 'key.pem')];
    const request =
      'req -x509 -newkey rsa:2048 -nodes -subj /CN=box -addext subjectAltName=IP:127.0.0.1';
    execFileSync(openssl, [...request.split(' '), '-out', cert, '-keyout', key], {
      stdio: 'ignore',
    });
    const service = await startService({ site: { id: 'depot' } }, [
      '--tls-cert',
      cert,
      '--tls-key',
      key,
    ]);
    try {
      const [response] = await once(
        get(`${service.url}/api/v1/session`, { ca: readFileSync(cert) }),
        'response',
      );
      expect(response.statusCode).toBe(200);
    } finally {
      await service.stop();
    }
  });
});

import { existsSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { provideSiteFile } from '../../src/server/first-start.js';
import { lockDataFolder } from '../../src/store/folder-lock.js';
import { Store } from '../../src/store/store.js';
import { runCli } from '../support/cli.js';
import { tempFolder } from '../support/files.js';
import { apiClient, prepareService, runService } from '../support/service.js';

const SETTINGS = '/api/v1/site/settings';
const set = (key, value) => ({ path: key.split('.'), value });
const MAIL = { type: 'email', host: '127.0.0.1', from: 'a@example.org', to: 'b@example.org' };

describe('a site that begins without a file', () => {
  let service;
  const onDisk = () => readFileSync(service.siteFile, 'utf8');
  const revisionNow = async () => (await service.get(SETTINGS)).revision;
  const save = async (edits, more) =>
    service.json('PATCH', SETTINGS, { revision: await revisionNow(), edits, ...more });
  const preview = async (edits, more) =>
    service.post(`${SETTINGS}/preview`, { revision: await revisionNow(), edits, ...more });

  beforeAll(async () => {
    const prepared = await prepareService('');
    rmSync(prepared.siteFile);
    service = await runService(prepared);
  });

  afterAll(() => service?.stop());

  it('starts, prints the link, and keeps its new file to its owner', async () => {
    await service.waitForOutput(/one-time link: http:\S+#\/setup\?code=/);
    expect(statSync(service.siteFile).mode & 0o777).toBe(0o600);
    expect(await service.get(SETTINGS)).toMatchObject({ data: { site: { id: 'new-site' } } });
  });

  it('may lose its file as long as it has watched nothing', () => {
    expect(provideSiteFile(join(tempFolder(), 'site.yaml'), service.dataFolder)).toBe(true);
  });

  it('says what a change will do, and does nothing yet', async () => {
    const before = onDisk();
    expect(await preview([set('circuits.tap', { application: 'pipe-frost' })])).toEqual({
      changes: [{ key: 'circuits.tap', from: null, to: 'application pipe-frost' }],
      effects: ['1 circuit (tap) will be added.'],
      losses: [],
      conflict: null,
    });
    expect(onDisk()).toBe(before);
  });

  it('applies it in place, and audits it', async () => {
    const before = onDisk();
    await save([set('site.name', 'Depot: north'), set('circuits.tap.application', 'pipe-frost')]);
    expect(onDisk()).toBe(
      `${before}  name: "Depot: north"\n\ncircuits:\n  tap: { application: pipe-frost }\n`,
    );
    expect(await service.get('/api/v1/circuits/tap')).toMatchObject({ id: 'tap' });
    expect((await service.get('/api/v1/audit?limit=1'))[0]).toMatchObject({
      action: 'site-file-changed',
      detail: 'site.name set to "Depot: north"; circuits added',
    });
  });

  it('names the key of each mistake, and saves none', async () => {
    const before = onDisk();
    const edits = [set('site.voltage', '5 m'), set('site.timezone', 'Berlin')];
    const response = await service.request('PATCH', SETTINGS, {
      revision: await revisionNow(),
      edits,
    });
    expect(response.status).toBe(400);
    expect((await response.json()).problems).toMatchObject([
      { key: 'site.voltage' },
      { key: 'site.timezone', message: expect.stringContaining('Europe/Berlin') },
    ]);
    expect(onDisk()).toBe(before);
    expect(await service.get('/api/v1/alarms')).toEqual([]);
  });

  it('keeps what another admin changed in the same form meanwhile', async () => {
    const revision = await revisionNow();
    await save([set('site.name', 'Depot south')]);
    const stale = [set('site.name', 'Depot: north'), set('site.units', 'us')];
    const { data } = await save(stale, { revision });
    expect(data.site).toMatchObject({ name: 'Depot south', units: 'us' });
  });

  it('overwrites the same key only once the conflict has been seen', async () => {
    const revision = await revisionNow();
    await save([set('site.name', 'Theirs')]);
    const mine = [set('site.name', 'Mine')];
    await expect(save(mine, { revision })).rejects.toThrow(
      /409.*site.name has been changed. It was last saved by .*tests/,
    );
    const { conflict, changes } = await preview(mine, { revision });
    expect(changes).toEqual([{ key: 'site.name', from: 'Theirs', to: 'Mine' }]);
    expect((await save(mine, { revision, overrule: conflict.revision })).data.site.name).toBe(
      'Mine',
    );
    await expect(save([set('site.name', 'x')], { revision: 'forgotten' })).rejects.toThrow('409');
  });

  it('never shows a secret again, and keeps it through later changes', async () => {
    const password = 'hush, {0} "#1"';
    const edits = [set('notifications.channels.mail', { ...MAIL, username: 'u', password })];
    const answers = [await preview(edits), await save(edits)];
    const { mail } = answers[1].data.notifications.channels;
    answers.push(await save([set('notifications.channels.mail', { ...mail, port: '2525' })]));
    answers.push(await service.get('/api/v1/audit'), await service.get('/api/v1/site/file'));
    expect(JSON.stringify(answers)).not.toContain('hush');
    expect(onDisk()).toContain(`password: ${password}\n      port: 2525\n`);
  });

  it('warns of a route that leaves alarms or channels out', async () => {
    const { losses } = await preview([
      set('notifications.channels.office', MAIL),
      set('notifications.routes', [{ channels: 'office', days: 'mon-fri' }]),
    ]);
    expect(losses).toEqual([
      '1 channel (mail) will get no alarms, as no route leads there.',
      'No route takes every alarm at all times, so some alarms may reach nobody.',
    ]);
  });

  it('warns that changes by hand come along', async () => {
    writeFileSync(service.siteFile, `${onDisk()}poll: 5 s\n`);
    const { losses } = await preview([set('site.name', 'Depot')]);
    expect(losses).toEqual([expect.stringContaining('has changes that do not run yet')]);
  });

  it('is for admins only', async () => {
    const args = ['token', 'create', 'shift', '--role', 'operator', '--data', service.dataFolder];
    const { request } = apiClient(service.url, (await runCli(args)).stdout.trim());
    const body = { revision: await revisionNow(), edits: [] };
    const answers = [
      request('GET', SETTINGS),
      request('POST', `${SETTINGS}/preview`, body),
      request('PATCH', SETTINGS, body),
    ];
    expect((await Promise.all(answers)).map(({ status }) => status)).toEqual([403, 403, 403]);
  });

  it('does not start empty once it has had a circuit', async () => {
    await service.stop();
    rmSync(service.siteFile);
    expect(
      await runCli(['run', '--site', service.siteFile, '--data', service.dataFolder]),
    ).toMatchObject({
      code: 2,
      stderr: expect.stringContaining(
        'site.yaml: no such file, though the data folder shows that a site was watched',
      ),
    });
    expect(existsSync(service.siteFile)).toBe(false);
  });
});

describe('a missing site file', () => {
  it('is an error beside the data of an older release', () => {
    const folder = tempFolder();
    Store.open(folder).close();
    lockDataFolder(folder)();
    expect(() => provideSiteFile(join(folder, 'site.yaml'), folder)).toThrow('was watched before');
  });

  it('is an error in a folder that does not exist', () => {
    const folder = tempFolder();
    expect(() => provideSiteFile(join(folder, 'typo', 'site.yaml'), folder)).toThrow(
      'its folder does not exist',
    );
  });
});

import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { emptyRecord } from '../../src/history/record.js';
import { Logbook } from '../../src/service/maintenance/logbook.js';
import { HistoryTable } from '../../src/store/history.js';
import { queuedEntries } from '../../src/store/influx-queue.js';
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../src/time/durations.js';
import { aiosmtpd, startSmtp } from '../notify/receivers.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, pollOf, startSite } from '../support/site.js';
import { autumns, sheetOf } from './fixtures.js';

const DRIFT = 'insulation-resistance-drift';
const LOW = 'insulation-resistance-low';

async function start(change = () => undefined, options = {}) {
  const data = exampleSiteData();
  change(data);
  const started = startSite(data, { clock: fakeClock('2025-10-20T10:00:00Z'), ...options });
  const { service } = started.running;
  const { maintenance, alarms, diagnosis } = service;
  await maintenance.doChores();
  return {
    ...started,
    service,
    maintenance,
    add: (fields) =>
      maintenance.logbook.add(
        { circuit: 'pipe', insulationResistance: 1500, ...fields },
        'operator',
      ),
    active: () => alarms.list().flatMap(({ active, kind }) => (active ? kind : [])),
    /** Polls the pipe once a minute. */
    watch(minutes, readings) {
      for (let minute = 0; minute < minutes; minute++) {
        started.clock.advance(MINUTE_MS);
        alarms.process(diagnosis.diagnose(pollOf(started.clock, { pipe: readings })).batch);
      }
    },
  };
}

const healthy = {
  current: 4.06,
  voltage: 230,
  temperature: 5,
  demand: 1,
  insulationResistance: 2000,
};

describe('records', () => {
  it('keep the original of a correction, and the alarm follows the correction', async () => {
    const { add, active, maintenance } = await start();
    const { logbook } = maintenance;
    const wrong = add({ insulationResistance: '<18', inspector: 'Electrician' });
    expect(active()).toEqual([LOW]);

    const change = { reason: 'typo', withdrawn: false, insulationResistance: 1800 };
    const right = logbook.correct(wrong.id, change, 'admin');
    expect(active()).toEqual([]);
    expect(logbook.list()).toEqual([right]);
    expect(logbook.versions(right)).toMatchObject([
      { insulationResistance: 18, insulationBound: 'below', correctedBy: right.id },
      {
        insulationResistance: 1800,
        insulationBound: null,
        inspector: 'Electrician',
        reason: 'typo',
      },
    ]);
    expect(() => logbook.correct(wrong.id, change, 'admin')).toThrow(/was replaced/);
    expect(() => logbook.correct(right.id, change, 'admin')).toThrow(/changes nothing/);
  });

  it('take their alarm along to the right circuit, and end it when withdrawn', async () => {
    const { add, service, maintenance } = await start();
    const alarmed = () =>
      service.alarms.list().flatMap((each) => (each.active ? each.subject : []));
    const { id } = add({ insulationResistance: 3 });
    const moved = maintenance.logbook.correct(
      id,
      { reason: 'x', withdrawn: false, circuit: 'main' },
      'a',
    );
    await expect.poll(alarmed).toEqual(['main']);
    maintenance.logbook.correct(moved.id, { reason: 'x', withdrawn: true }, 'a');
    expect([alarmed(), maintenance.logbook.list()]).toEqual([[], []]);
  });

  it('go to InfluxDB once each, at a time of their own', async () => {
    const { add, store } = await start();
    const first = add({ date: '2025-10-14' });
    expect(add({ date: '2025-10-14' }).id).toBe(first.id);
    add({ date: '2025-10-14', insulationResistance: 1400 });
    const noon = Date.parse('2025-10-14T10:00:00Z');
    const point = { measurement: 'inspection', tags: { circuit: 'pipe' } };
    expect(queuedEntries(store, 0, 10).map(({ event }) => event)).toMatchObject([
      { ...point, timeMs: noon, fields: { insulationResistance: 1500 } },
      { ...point, timeMs: noon + 1, fields: { insulationResistance: 1400 } },
    ]);
  });

  it('are not confirmed when the disk does not take them', async () => {
    const { add, store, active } = await start();
    store.db.pragma('query_only = ON');
    expect(() => add({ insulationResistance: 3 })).toThrow(/readonly database/);
    expect(active()).not.toContain(LOW);
  });

  it('are imported once, also after a correction, and not at all beside a bad row', async () => {
    const { logbook } = (await start()).maintenance;
    const text = 'Circuit,Date,IR\npipe,2025-10-14,900\nmain,2025-10-14,800\npipe,2025-10-14,900\n';
    const take = (content, dryRun = false) => logbook.importSheet(sheetOf(content), 'a', dryRun);
    await expect(take(`${text}main,soon,1`)).rejects.toThrow(/B5.*"soon"/);
    expect(await take(text, true)).toMatchObject({ imported: 2, skipped: 1 });
    expect(logbook.list()).toEqual([]);

    expect(await take(text)).toMatchObject({ imported: 2, skipped: 1 });
    logbook.correct(1, { reason: 'typo', withdrawn: false, insulationResistance: 950 }, 'a');
    expect(await take(text)).toMatchObject({ imported: 0, skipped: 3 });
    expect(logbook.list()).toHaveLength(2);
  });

  it('stay withdrawn when they are imported again, and are said to be', async () => {
    const { logbook } = (await start()).maintenance;
    const take = () =>
      logbook.importSheet(sheetOf('Circuit,Date,IR\npipe,2025-10-14,900'), 'a', false);
    await take();
    const { id } = logbook.correct(
      1,
      { reason: 'typo', withdrawn: false, insulationResistance: 9 },
      'a',
    );
    logbook.correct(id, { reason: 'another cable', withdrawn: true }, 'a');
    const again = await take();
    expect(again).toMatchObject({ imported: 0, withdrawn: 1, records: [{ withdrawn: true }] });
    expect(again.notes[0]).toContain('The same record was withdrawn, and stays so (row 2)');

    logbook.add({ circuit: 'pipe', date: '2025-10-14', insulationResistance: 900 }, 'a');
    expect(await take()).toMatchObject({ imported: 0, skipped: 1, withdrawn: 0 });
  });
});

describe('drift', () => {
  it('is raised from records that a command added, and ended by a repair', async () => {
    const { service, clock, active, add } = await start();
    const beside = new Logbook(service.context);
    for (const each of autumns([2000, 950, 420, 180])) beside.add(each, 'command line');
    expect(active()).toEqual([]);
    clock.advance(1000);
    expect(service.alarms.list()).toMatchObject([
      { kind: DRIFT, subject: 'pipe', evidence: { measured: 180, limit: 20 } },
    ]);
    add({ stage: 'after-repair' });
    expect(active()).toEqual([]);
  });

  it('is not raised beside the low alarm', async () => {
    const { add, active } = await start();
    for (const each of autumns([1500, 1600, 1550, 5])) add(each);
    expect(active()).toEqual([LOW]);
  });

  it("is raised by a monitor's step after an hour, and outlasts a restart", async () => {
    const first = await start();
    first.watch(10, healthy);
    first.watch(30, { ...healthy, insulationResistance: 300 });
    first.watch(5, healthy);
    first.watch(55, { ...healthy, insulationResistance: 300 });
    first.watch(30, { ...healthy, insulationResistance: null });
    expect(first.active()).not.toContain(DRIFT);
    first.watch(7, { ...healthy, insulationResistance: 300 });
    expect(first.active()).toContain(DRIFT);

    await first.running.stop();
    const second = await start(undefined, { store: first.store, clock: first.clock });
    second.watch(70, { ...healthy, insulationResistance: 300 });
    expect(second.active()).toContain(DRIFT);
    second.watch(62, healthy);
    expect(second.active()).not.toContain(DRIFT);
  });

  it("is raised from a monitor's history, read the same before and after it is summed up", async () => {
    const { store, clock, maintenance, running, active } = await start();
    const table = new HistoryTable(store);
    const nowMs = clock.now().timeMs;
    store.write(() => {
      for (let timeMs = nowMs - 60 * DAY_MS; timeMs < nowMs; timeMs += 6 * HOUR_MS) {
        const mean = 250 * 2 ** ((nowMs - timeMs) / (20 * DAY_MS));
        const summaries = { insulationResistance: { count: 1, min: mean, mean, max: mean } };
        const record = { ...emptyRecord('pipe', timeMs), summaries, application: 'pipe-frost' };
        table.closeHour(timeMs, [record]);
      }
    });
    clock.step(DAY_MS);
    const trend = () => maintenance.insulation(running.site.circuits.get('pipe')).monitor;
    const before = trend();
    await maintenance.doChores();
    expect(active()).toEqual([DRIFT]);
    expect(store.sql('SELECT count(*) FROM circuit_days').pluck().get()).toBe(61);
    expect(trend()).toEqual(before);
  });
});

describe('readiness', () => {
  async function pipeOf({ maintenance }) {
    const { circuits, workList } = await maintenance.readiness();
    const codes = workList.flatMap(({ circuit, code }) => (circuit === 'pipe' ? code : []));
    return [circuits.find(({ id }) => id === 'pipe').status, ...codes].join(' ');
  }

  it('needs both an inspection and proof of heat, and loses each with time', async () => {
    const site = await start();
    expect(await pipeOf(site)).toBe('unproven heating-unproven never-inspected');
    site.add({});
    expect(await pipeOf(site)).toBe('unproven heating-unproven');
    site.watch(10, healthy);
    expect(await pipeOf(site)).toBe('ready');
    site.clock.step(32 * DAY_MS);
    expect(await pipeOf(site)).toBe('unproven heating-unproven');
    site.clock.step(340 * DAY_MS);
    site.watch(10, healthy);
    expect(await pipeOf(site)).toBe('unproven inspection-overdue');
  });

  it('advises no self-test for a circuit that it does not switch', async () => {
    const { workList } = await (await start()).maintenance.readiness();
    expect(workList.find(({ circuit }) => circuit === 'pipe')).toMatchObject({
      code: 'heating-unproven',
      action: 'Turn its thermostat up until it heats.',
    });
  });

  it("takes an inspector's current where nothing watches it", async () => {
    const site = await start((data) => delete data.circuits.pipe.points);
    site.add({ current: 2, date: '2025-10-01' });
    expect(await pipeOf(site)).toBe('unproven heating-unproven');
    site.add({ current: 4.1 });
    site.clock.step(90 * DAY_MS);
    expect(await pipeOf(site)).toBe('ready');
  });

  it('puts a dead cable before drift, and lists each fault once', async () => {
    const site = await start();
    for (const each of autumns([2000, 950, 420, 180])) site.add(each);
    site.watch(10, healthy);
    expect(await pipeOf(site)).toBe(`needs-attention ${DRIFT}`);
    site.watch(10, { ...healthy, current: 0 });
    expect(await pipeOf(site)).toBe(`not-ready circuit-failed ${DRIFT}`);
    const { summary, workList } = await site.maintenance.readiness();
    expect(summary).toBe('No: 1 of 3 circuits is not ready, and 2 unproven.');
    expect(workList[0].code).toBe('circuit-failed');
  });

  async function readySite() {
    const site = await start();
    site.watch(10, healthy);
    return site;
  }

  it('comes back when a failed check is passed on the same day, as the work list asks', async () => {
    const site = await readySite();
    const { id } = site.add({ checks: { rcd: false } });
    expect(await pipeOf(site)).toBe('not-ready check-failed');
    site.add({ checks: { rcd: true } });
    expect(await pipeOf(site)).toBe('ready');
    // A correction is newer than the pass, but tells of the earlier test.
    site.maintenance.logbook.correct(id, { reason: 'x', withdrawn: false, notes: 'Stiff' }, 'a');
    expect(await pipeOf(site)).toBe('ready');
  });

  it('is lost by a cable that draws nothing, until it is measured or seen heating', async () => {
    const site = await readySite();
    site.add({ current: 0, voltage: 230 });
    expect(await pipeOf(site)).toBe('not-ready inspection-current');
    site.add({ current: 4.1, voltage: 230 });
    expect(await pipeOf(site)).toBe('ready');
    site.add({ current: 0, voltage: 231 });
    site.clock.step(DAY_MS);
    expect(await pipeOf(site)).toBe('not-ready inspection-current');
    site.watch(10, healthy);
    expect(await pipeOf(site)).toBe('ready');
  });

  it('does not predict a date that has passed', async () => {
    const site = await start(undefined, { clock: fakeClock('2026-12-10T10:00:00Z') });
    for (const [index, insulationResistance] of [2000, 700, 200, 60].entries()) {
      site.add({ date: `${2021 + index}-10-14`, insulationResistance });
    }
    site.watch(10, healthy);
    expect(await pipeOf(site)).toBe(`unproven ${DRIFT} inspection-overdue`);
    const [task] = (await site.maintenance.readiness()).workList;
    expect(task.finding).toMatch(/It may be below the limit of 20 MΩ already.* 2025\.$/);
    expect(task.action).toContain('Test the insulation resistance now.');
    expect(site.service.alarms.list().find(({ kind }) => kind === DRIFT).message).toBe(
      task.finding,
    );
  });

  it('is lost by a design error, a failed RCD or a circuit out of service', async () => {
    const site = await start((data) => (data.circuits.pipe.pipe.insulation.thickness = '5 mm'));
    site.add({ checks: { rcd: false } });
    site.service.alarms.setOutOfService('pipe', true, { name: 'operator' });
    expect(await pipeOf(site)).toMatch(/^not-ready out-of-service check-failed design-pipe-output/);
  });
});

describe('mailings', () => {
  it('send the autumn report and a reminder once, by day, to e-mail channels', async () => {
    const withChannels = (data) => {
      const post = {
        type: 'email',
        host: '127.0.0.1',
        from: 'box@example.com',
        to: 'fm@example.com',
      };
      const hook = { type: 'webhook', url: 'http://127.0.0.1/alarms' };
      data.notifications = { channels: { post, hook } };
    };
    const clock = fakeClock('2026-09-15T01:00:00Z');
    const { service, maintenance } = await start(withChannels, { clock });
    const sendMail = vi.spyOn(service.notifier, 'sendMail').mockImplementation(() => undefined);
    for (const hours of [1, 6, 1, 24]) {
      clock.step(hours * HOUR_MS);
      await maintenance.doChores();
      expect(sendMail).toHaveBeenCalledTimes(
        clock.now().timeMs < Date.parse('2026-09-15T06:00Z') ? 0 : 2,
      );
    }
    const [[due], [report]] = sendMail.mock.calls;
    expect(due).toMatchObject({ channel: 'post', subject: 'Depot: 3 inspections due' });
    expect(report).toMatchObject({ channel: 'post', subject: 'Depot: Pre-season report' });
    expect(report.attachments[0].content.toString('latin1', 0, 5)).toBe('%PDF-');
  });

  it.skipIf(!aiosmtpd)('reach a mail server with the whole report attached', async () => {
    const smtp = await startSmtp({ security: 'starttls', login: ['box', 'secret-word'] });
    const withReports = (data) => {
      data.notifications = { channels: { post: smtp.channel } };
      const reports = [
        { report: 'pre-season', date: '1 October' },
        { report: 'energy', format: 'csv' },
      ];
      data.maintenance = { reports, reminders: false };
    };
    const clock = fakeClock('2026-10-01T08:00:00Z');
    const { running, maintenance } = await start(withReports, { clock });
    onTestFinished(() => running.stop());
    await expect.poll(() => (clock.advance(1000), smtp.mails())).toHaveLength(2);

    const [season, energy] = ['Pre-season report', 'Energy report'].map((title) =>
      smtp.mails().find(({ headers }) => headers.subject.includes(title)),
    );
    expect(season.recipients).toEqual(['duty@depot.example']);
    expect(season.text).toContain('Are we ready for winter? Not proven: 3 of 3 circuits');
    const pdf = Buffer.from(season.attachments['depot-pre-season-2026-10-01.pdf'], 'base64');
    expect(pdf.toString('latin1')).toMatch(/^%PDF-.*%%EOF\s*$/s);
    const september = { kind: 'energy', format: 'csv', from: '2026-09-01', to: '2026-09-30' };
    const { fileName, content } = await maintenance.report(september);
    expect(energy.attachments).toEqual({ [fileName]: content.toString('base64') });
  });
});

import { describe, expect, it } from 'vitest';
import { listAudit } from '../../src/store/audit.js';
import { listHotWaterWeeks, readCircuitRecord } from '../../src/store/diagnosis.js';
import { pollOf, siteFrom, startSite } from '../support/site.js';
import { heatingPipe, idlePipe, PIPE_A, pipeSite } from './rig.js';

const data = { ...pipeSite(), poll: '60 s' };

function feed({ running, clock }, minutes, values) {
  for (let minute = 0; minute < minutes; minute++) {
    const { diagnosis, alarms } = running.service;
    alarms.process(diagnosis.diagnose(pollOf(clock, { pipe: values })).batch);
    clock.advance(60_000);
  }
}

const active = ({ running }) =>
  running.service.alarms
    .list()
    .flatMap(({ kind, active }) => (active && kind.startsWith('c') ? kind : []));

describe('the diagnosis service', () => {
  it('saves the first proof of heating at once, for a report that is run beside it', () => {
    const site = startSite(data);
    feed(site, 2, heatingPipe);
    const record = readCircuitRecord(site.store, site.running.site.circuits.get('pipe'));
    expect(record.lastProvenAt).toBe('2026-01-15T00:01:00.000Z');
  });

  it('keeps its baseline, counters and standing faults over a restart', async () => {
    const first = startSite(data);
    feed(first, 200, { ...heatingPipe, current: 1.04 * PIPE_A });
    feed(first, 10, { ...heatingPipe, current: 0.92 * PIPE_A });
    await first.running.stop();

    const record = readCircuitRecord(first.store, first.running.site.circuits.get('pipe'));
    expect(record.baseline).toMatchObject({ state: 'learned', ratio: 1.04 });
    expect(record.lastHeating).toMatchObject({ current: 3.74, verdict: 'low' });
    expect(record.lastProvenAt).toBe('2026-01-15T03:19:00.000Z');
    expect(record.counters.runHours).toBeCloseTo(209 / 60, 2);

    const second = startSite(data, { store: first.store, clock: first.clock });
    feed(second, 10, idlePipe);
    feed(second, 10, { ...heatingPipe, current: 0.92 * PIPE_A });
    expect(active(second)).toEqual(['current-low']);

    second.running.service.diagnosis.resetBaseline('pipe', {
      by: 'operator',
      comment: 'New cable',
    });
    feed(second, 20, { ...heatingPipe, current: 0.92 * PIPE_A });
    expect(active(second)).toEqual([]);
    expect(second.running.service.diagnosis.detail('pipe').baseline).toMatchObject({
      ratio: 0.92,
      resetBy: 'operator',
    });
    expect(listAudit(second.store, 1)[0]).toMatchObject({
      action: 'baseline-reset',
      detail: 'all: New cable',
    });
    await second.running.stop();
  });

  it('keeps the baseline over a reload, unless the cable has changed', async () => {
    const site = startSite(data);
    const state = () => site.running.service.diagnosis.detail('pipe').baseline.state;
    feed(site, 200, heatingPipe);
    await site.running.reload(siteFrom(pipeSite({ name: 'Renamed' })));
    expect(state()).toBe('learned');
    await site.running.reload(
      siteFrom(pipeSite({ cable: { type: 'ECflex 18T', length: '59 m' } })),
    );
    expect(state()).toBe('learning');
    await site.running.stop();
  });

  it('writes a healthy circuit at its first proof, and then four times an hour', async () => {
    const site = startSite(data);
    const changes = () => site.store.sql('SELECT total_changes() AS count').get().count;
    const before = changes();
    for (let minute = 0; minute <= 60; minute++) {
      const now = {
        timeMs: site.clock.now().timeMs + minute * 60_000,
        monotonicMs: minute * 60_000,
      };
      site.running.service.diagnosis.diagnose(pollOf({ now: () => now }, { pipe: heatingPipe }));
    }
    expect(changes() - before).toBe(1 + 4);
    await site.running.stop();
  });

  it('stores hot-water weeks, and loses none when the clock steps back', async () => {
    const keys = { application: 'hot-water', setpoint: 55, minAmbient: 18 };
    const site = startSite({ ...pipeSite(keys, ['temperature']), poll: '60 s' });
    feed(site, 61, { temperature: 40 });
    site.clock.step(7 * 86_400_000);
    feed(site, 30, { temperature: 40 });
    site.clock.step(-7 * 86_400_000);
    feed(site, 60, { temperature: 40 });
    await site.running.stop();
    expect(listHotWaterWeeks(site.store, 'pipe').map(({ growthHours }) => growthHours)).toEqual([
      0.5, 2,
    ]);
  });
});

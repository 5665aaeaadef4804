import { describe, expect, it } from 'vitest';
import { listDisinfections } from '../../src/store/control-results.js';
import { DAY, HOUR, hotWater, MINUTE, rig } from './rig.js';

/** 17 January 2026 is a Saturday. Copenhagen is one hour ahead of UTC in winter, and two in summer. */
function weekly(disinfection = {}, start = '2026-01-17T12:00:00Z') {
  const circuit = hotWater({ disinfection }, { disinfectionTemperature: '65 °C' });
  const site = rig({ a: circuit }, { start, settings: { poll: '1 min' } });
  site.values.a.temperature = 58;
  site.results = () => listDisinfections(site.store, 'a').reverse();
  site.starts = () => site.results().map(({ startedAt }) => startedAt.slice(5, 16));
  /** A pipe that is at `reachedC` whenever a disinfection asks for it. */
  site.live = (durationMs, reachedC = 66.5) =>
    site.run(durationMs, () => {
      site.values.a.temperature = site.control.activity('a').disinfecting ? reachedC : 58;
    });
  return site;
}

describe('disinfection', () => {
  it('never happens unless the circuit opts in', async () => {
    const site = rig(
      { a: hotWater() },
      { start: '2026-01-17T12:00:00Z', settings: { poll: '5 min' } },
    );
    site.values.a.temperature = 58;
    expect(await site.run(2 * DAY)).toBe(0);
    expect(site.view().disinfection).toBeNull();
    expect(() => site.order('disinfection-requested')).toThrow('disinfectionTemperature');
  });

  it('runs on Sunday at 01:00, and holds 65 °C for 10 min', async () => {
    const site = weekly();
    await site.poll();
    expect(site.view().disinfection).toMatchObject({ next: '2026-01-18T00:00:00.000Z' });
    expect(site.view().disinfection.warning).toContain('scald');
    await site.live(2 * DAY);
    expect(site.results()).toMatchObject([
      { outcome: 'reached', time: '2026-01-18T00:11:00.000Z', held: 600, peak: 66.5, attempt: 1 },
    ]);
    expect(site.view().disinfection.next).toBe('2026-01-25T00:00:00.000Z');
  });

  it.each([
    ['skips', '2026-03-28T12:00:00Z', '03-29T01:00'],
    ['repeats', '2026-10-24T12:00:00Z', '10-25T00:30'],
  ])('runs once when a change of the clocks %s its time', async (_, start, expected) => {
    const site = weekly({ at: '02:30' }, start);
    await site.live(2 * DAY);
    expect(site.starts()).toEqual([expected]);
  });

  it('is not repeated after a restart or a clock that is set back', async () => {
    const site = weekly();
    await site.live(12.5 * HOUR);
    site.crash();
    await site.live(HOUR);
    site.clock.step(-DAY);
    await site.live(2 * DAY);
    expect(site.starts()).toEqual(['01-18T00:00']);
  });

  it('catches up after an outage, at the usual time of night', async () => {
    const site = weekly();
    await site.poll();
    site.crash(2 * DAY);
    await site.live(2 * DAY);
    expect(site.starts()).toEqual(['01-20T00:00']);
  });

  it('retries a missed hold, then alarms until one is reached', async () => {
    const site = weekly();
    await site.live(DAY, 63);
    expect(site.alarms()).toEqual([]);
    await site.live(2 * DAY, 63);
    expect(site.starts()).toEqual(['01-18T00:00', '01-19T00:00']);
    expect(site.results().map(({ attempt }) => attempt)).toEqual([1, 2]);
    site.crash();
    await site.poll();
    expect(site.alarms()).toMatchObject([
      {
        kind: 'disinfection-missed',
        message: 'The pipe was not held at 65 °C for 10 min: it reached 63 °C.',
      },
    ]);
    site.order('disinfection-requested');
    await site.live(HOUR);
    expect(site.results().at(-1)).toMatchObject({ outcome: 'reached', requestedBy: 'operator' });
    expect(site.alarms()).toEqual([]);
  });

  it.each([
    ['a dip starts the hold again', [64.9], 11],
    ['a short gap is left out of the hold', [null, null], 6],
    ['a lost sensor starts the hold again', Array(6).fill(null), 11],
  ])('counts only measured time: %s', async (_, interruption, minutesLeft) => {
    const site = weekly();
    site.order('disinfection-requested');
    for (const temperature of [...Array(6).fill(66), ...interruption])
      await site.poll({ temperature });
    site.values.a.temperature = 66;
    await site.run((minutesLeft - 1) * MINUTE);
    expect(site.results()).toEqual([]);
    await site.poll();
    expect(site.results()).toMatchObject([{ outcome: 'reached' }]);
  });

  it('can be stopped', async () => {
    const site = weekly();
    site.order('disinfection-requested');
    expect(await site.poll()).toBe(true);
    site.order('disinfection-stopped');
    expect(await site.run(10 * MINUTE)).toBe(0);
    expect(site.results()).toMatchObject([{ outcome: 'missed' }]);
    expect(site.alarms()).toEqual([]);
  });

  it('leaves no record in a dry run, and stays owed', async () => {
    const site = weekly();
    await site.poll();
    site.open({ dryRun: true });
    await site.live(DAY);
    expect(site.results()).toEqual([]);
    site.open();
    await site.live(DAY);
    expect(site.starts()).toEqual(['01-19T00:00']);
  });
});

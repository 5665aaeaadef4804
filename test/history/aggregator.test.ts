import { describe, expect, it } from 'vitest';
import { Aggregator } from '../../src/history/aggregator.js';
import { fakeClock } from '../support/fake-clock.js';
import { diagnosed } from './support.js';

function recordsOf(currents, clock = fakeClock(), aggregator = new Aggregator(60_000, 15_000)) {
  return currents.flatMap((current) => {
    const closed = aggregator.add(diagnosed(clock, current));
    clock.advance(15_000);
    return closed;
  });
}

describe('history intervals', () => {
  it('hold min, mean, max, on-time and energy', () => {
    const [record] = recordsOf([0, 6, 6, 0, 0]);
    expect(record).toMatchObject({
      timeMs: Date.parse('2026-01-15T00:00:00Z'),
      observedS: 60,
      onTimeS: 30,
      summaries: { current: { count: 4, min: 0, mean: 3, max: 6 } },
    });
    // 1.2 kW for 30 s
    expect(record.energyKwh).toBeCloseTo(0.01, 9);
  });

  it('do not count a bad reading as zero', () => {
    const [record] = recordsOf([4, null, null, 4, 4]);
    expect(record).toMatchObject({ observedS: 30, summaries: { current: { min: 4, mean: 4 } } });
  });

  it('are not spoilt by a value that is no number', () => {
    const [record] = recordsOf([4, NaN, Infinity, 4, 4]);
    expect(record.summaries.current).toEqual({ count: 2, min: 4, mean: 4, max: 4 });
    // 800 W for 30 s
    expect(record.energyKwh).toBeCloseTo(0.8 / 120, 9);
  });

  it('leave a gap where nothing was read', () => {
    const records = recordsOf([4, 4, 4, 4, null, null, null, null, 4, 4, 4, 4, 4]);
    expect(records.map(({ timeMs }) => new Date(timeMs).getUTCMinutes())).toEqual([0, 2]);
  });

  it('do not credit a silence as on-time', () => {
    const clock = fakeClock();
    const aggregator = new Aggregator(60_000, 15_000);
    recordsOf([4], clock, aggregator);
    clock.advance(3_600_000);
    recordsOf([4], clock, aggregator);
    expect(aggregator.close()[0].onTimeS).toBe(15);
  });
});

import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { addDays } from '../../src/maintenance/calendar.js';
import { inspectionTrend, suspectFall } from '../../src/maintenance/inspection-trend.js';
import { leakageTrend, monitorTrend } from '../../src/maintenance/monitor-trend.js';
import { autumns } from './fixtures.js';

const trend = (readings) => inspectionTrend(autumns(readings), 20);
const at = (insulationResistance, more) => ({ insulationResistance, ...more });

describe('the trend of inspections', () => {
  it.each([
    [[2000, 950, 420, 180], 'falling'],
    [[1500, 1720, 1380, 1610], 'steady'],
    [[2000, 950, 420], 'falling'],
    [[1500, 1400, 1600, 1550, 1450, 1500, 800, 400], 'falling'],
    [[1800, 1200, 550, 226, 115, 106], 'falling'],
    [[1500, 1600, 1550, 300], 'step'],
    [[1500, 1600, 1550, 300, 320], 'step'],
    [[1500, 1600, 300, 1550], 'steady'],
    [[9000, 1500, 1400], 'steady'],
    [[1500, 1600, 9000, 1500, 1400], 'steady'],
    [[2000, 950, 420, 180, 1900], 'steady'],
    [[2000, 1900, 1800, 1700, 1600], 'steady'],
    [[180, 420, 950, 2000], 'steady'],
    [[2000, 180], 'too-few'],
    [[], 'too-few'],
    [['>2000', '>2000', '>2000'], 'steady'],
    [['>2000', 950, 420, 180], 'falling'],
    [['>2000', '>2000', 300], 'step'],
    [[9000, 8000, 8500, '>2000'], 'steady'],
    [['>5000', '>2000', '>500', '>200'], 'too-few'],
    [[2000, 950, 420, '>200'], 'falling'],
    [[2000, 950, 420, '>2000'], 'steady'],
  ])('takes %j as %s', (readings, status) => {
    expect(trend(readings).status).toBe(status);
  });

  it('takes no lucky high for the start of a fall', () => {
    // Alone, the run is 0.327 · √5 / 0.3 = 2.4 standard errors steep. With the years before it,
    // 0.176 · √9.5 / 0.3 = 1.8. One more year at 600 MΩ makes it 3.2.
    const readings = [1500, 1400, 1450, 1500, 2400, 1700, 1200, 900];
    expect(trend(readings).status).toBe('steady');
    expect(trend([...readings, 600]).status).toBe('falling');
  });

  it('lets no slip of the pen before a fall hide it', () => {
    expect(trend([200, 2000, 950, 420]).status).toBe('falling');
  });

  it('gives a range around the crossing', () => {
    // Halving each year, 250 MΩ reaches 20 MΩ after log2(12.5) = 3.64 years: in June 2029.
    const { crossing, line, message } = trend([2000, 1000, 500, 250]);
    expect(crossing.earliest).toMatch(/^2028-/);
    expect(crossing.latest).toMatch(/^2030-/);
    expect(line.map(({ value }) => value)).toEqual([2000, 250]);
    expect(message).toMatch(/from 2000 MΩ \(2022-10-14\) to 250 MΩ .* between \w+ 2028 and/);
  });

  it('says that there are too few readings, and doubts a large fall between two', () => {
    expect(trend([2000, 950]).message).toMatch(/^Too few readings/);
    expect(suspectFall(trend([2000, 950]))).toBeUndefined();
    expect(suspectFall(trend([2000, 180]))).toHaveLength(2);
  });

  it('corrects to 20 °C', () => {
    const warming = [2000, 1000, 500, 250].map((mohm, n) => at(mohm, { temperature: n * 10 }));
    expect(trend(warming).status).toBe('steady');
    expect(trend(warming).points.map(({ corrected }) => corrected)).toEqual([500, 500, 500, 500]);
    const cooling = [1000, 950, 840, 720].map((mohm, n) => at(mohm, { temperature: 30 - n * 10 }));
    expect(trend(cooling).status).toBe('falling');
  });

  it('makes no fall out of the correction alone', () => {
    expect(trend([1500, 1500, 1500, at(1500, { temperature: -10 })]).status).toBe('steady');
    const bounds = [25, 15, 5, -5].map((temperature) => at('>2000', { temperature }));
    expect(trend(bounds).status).toBe('steady');
  });

  it('compares only readings at one test voltage', () => {
    const volts = (testVoltage, ...values) => values.map((mohm) => at(mohm, { testVoltage }));
    const changed = trend([...volts(500, 3000, 3100, 2900), ...volts(2500, 600)]);
    expect(changed).toMatchObject({ status: 'too-few', message: /1 at 2500 V/ });
    expect(changed.points.map(({ used }) => used)).toEqual([false, false, false, true]);
    expect(trend([...volts(2500, 2000, 950, 420), ...volts(500, 3000)]).status).toBe('falling');
    expect(trend([...volts(2500, 2000), 950, ...volts(2600, 420)]).status).toBe('falling');
  });

  it('starts anew at a repair', () => {
    const repaired = trend([2000, 950, 420, at(180, { stage: 'after-repair' }), 190]);
    expect(repaired.status).toBe('too-few');
    expect(repaired.message).toContain('2 since the repair of 2024-10-14');
  });

  it('counts the readings of one day once', () => {
    const oneDay = [2000, 950, 420, 180].map((mohm) => at(mohm, { date: '2025-10-14' }));
    expect(trend(oneDay).status).toBe('too-few');
  });

  it('raises nothing on ±30 % scatter, and never fails on any series', () => {
    const factors = fc.array(fc.double({ min: 0.7, max: 1.3, noNaN: true }), { maxLength: 15 });
    fc.assert(
      fc.property(factors, (all) => {
        expect(['steady', 'too-few']).toContain(trend(all.map((each) => 1500 * each)).status);
      }),
      { seed: 8, numRuns: 200 },
    );
    const anything = fc.array(fc.constantFrom(0, 0.5, 19, 400, 1e8, '>2000', '<1', '>0'));
    fc.assert(
      fc.property(anything, (all) => {
        expect(trend(all).message).not.toMatch(/NaN|undefined|Infinity|Invalid/);
      }),
      { seed: 8, numRuns: 200 },
    );
  });
});

describe('the trend of a monitor', () => {
  const days = (count, valuesOn) =>
    Array.from({ length: count }, (_, day) => ({
      date: addDays('2025-01-01', day),
      insulationMohm: null,
      temperatureC: null,
      leakageMa: null,
      ...valuesOn(day),
    }));
  const monitor = (count, valuesOn, context = {}) =>
    monitorTrend(days(count, valuesOn), {
      limitMohm: 20,
      repairedOn: null,
      wasFalling: false,
      ...context,
    });
  const halvingEvery = (span) => (day) => ({ insulationMohm: 2000 / 2 ** (day / span) });

  it('finds a fall over weeks, and one over years', () => {
    expect(monitor(21, halvingEvery(10)).status).toBe('falling');
    const { status, crossing } = monitor(730, halvingEvery(365));
    // 2000 MΩ reaches 20 MΩ after log2(100) = 6.64 years.
    expect(status).toBe('falling');
    expect(crossing.earliest < '2031-08-22' && crossing.latest > '2031-08-22').toBe(true);
  });

  it('finds a step that lasts three days, and not a wet weekend', () => {
    const stepAt60 = (day) => ({ insulationMohm: day < 60 ? 2000 : 400 });
    expect(monitor(62, stepAt60).status).toBe('steady');
    expect(monitor(63, stepAt60).status).toBe('step');
  });

  it('is not misled by the seasons, whether the cable follows the temperature or not', () => {
    const summer = (day) => ({ temperatureC: day / 6, insulationMohm: 4000 / 2 ** (day / 60) });
    const autumn = (day) => ({ temperatureC: 30 - day / 6, insulationMohm: 1000 });
    expect([monitor(180, summer).status, monitor(180, autumn).status]).toEqual([
      'steady',
      'steady',
    ]);
  });

  it('keeps a reported fall until it has clearly ended, or is repaired', () => {
    const slight = (day) => ({ insulationMohm: day < 60 ? 2000 : 900 });
    expect(monitor(65, slight).status).toBe('steady');
    expect(monitor(65, slight, { wasFalling: true }).status).toBe('step');
    expect(monitor(21, halvingEvery(10), { repairedOn: '2025-01-19' }).status).toBe('too-few');
  });

  it('trends leakage in milliamperes only', () => {
    const rising = leakageTrend(
      days(60, (day) => ({ leakageMa: 2 + day / 10 })),
      null,
    );
    expect(rising).toMatchObject({ status: 'rising', unit: 'mA', crossing: null });
    expect(JSON.stringify(rising)).not.toContain('Ω');
    const noise = leakageTrend(
      days(60, (day) => ({ leakageMa: 0.1 + day / 100 })),
      null,
    );
    expect(noise.status).toBe('steady');
  });
});

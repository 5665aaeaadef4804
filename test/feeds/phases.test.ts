// The currents are those of 23 Ω in star and 69 Ω in delta on 230/398 V, worked out by hand.
import { describe, expect, test } from 'vitest';
import { judgeDraw } from '../../src/control/draw.js';
import { sitePlan } from '../../src/control/plan.js';
import { readLog } from '../../src/diagnosis/replay-log.js';
import { replay } from '../../src/diagnosis/replay.js';
import { checkSite } from '../../src/site/design-report.js';
import { HOURS, MINUTES } from '../diagnosis/rig.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, siteFrom } from '../support/site.js';
import { feedRig, readLists, siteWith, threePhase } from './rig.js';

const LIVE = [230, 230, 230];
const drawing = (current, voltage = LIVE) => ({ ramp: { current, voltage, demand: 1 } });
const connections = ['star', 'star-no-neutral', 'delta'];

describe.each(connections)('a healthy load in %s', (connection) => {
  const nameplate = { technology: 'constant-wattage', power: '6.9 kW' };

  test.each([{}, { cable: nameplate }, { cable: undefined }])(
    'is healthy, and uses 6.9 kW: %j',
    (keys) => {
      const site = feedRig({ ramp: { ...threePhase(connection), ...keys } }, 60);
      const { poll } = site.run(2 * HOURS + 60, drawing([10, 10, 10]));
      expect(site.raised).toEqual([]);
      expect(poll.samples[0].powerW).toBeCloseTo(6900, 0);
      expect(site.view('ramp').expected.current.value).toBeCloseTo(10, 1);
      expect(site.view('ramp').expected.power.value).toBeCloseTo(6900, -1);
      expect(site.memory('ramp').counters.energyKwh).toBeCloseTo(13.8, 2);
    },
  );

  test('may be judged by its total power alone', () => {
    const site = feedRig({
      ramp: threePhase(connection, { current: undefined, power: 'meter.power' }),
    });
    site.run(20 * MINUTES, { ramp: { power: 6900, voltage: LIVE, demand: 1 } });
    expect(site.raised).toEqual([]);
    site.run(20 * MINUTES, { ramp: { power: 4600, voltage: LIVE, demand: 1 } });
    expect(site.raised).toEqual(['current-low']);
  });

  test('is held against its breaker and the current limit line by line', () => {
    const circuit = {
      ...threePhase(connection, { output: 'io.relay1' }),
      control: { mode: 'always-on' },
    };
    const errors = (breaker) => {
      const [{ findings }] = checkSite(
        siteFrom(siteWith({ ramp: { ...circuit, breaker } })),
      ).circuits;
      return findings.filter(
        ({ severity, rule }) => severity === 'error' && /breaker|voltage/.test(rule),
      );
    };
    expect(errors('16 A')).toEqual([]);
    expect(errors('6 A')).toMatchObject([
      { message: expect.stringContaining('10 A in each line') },
    ]);
    const [plan] = sitePlan(siteFrom(siteWith({ ramp: circuit }))).plans;
    expect(plan.currentA).toBeCloseTo((10 * 1.1) / 0.95, 1);
  });
});

test('a 230 V cable in delta is a design error', () => {
  const ramp = { ...threePhase('star'), connection: 'delta' };
  const [{ findings }] = checkSite(siteFrom(siteWith({ ramp }))).circuits;
  expect(findings.find(({ rule }) => rule === 'cable-voltage').message).toContain('runs at 398 V');
});

const faults = [
  ['star', [0, 10, 10], 66.7, 'the element on L1 is open', ['L1']],
  ['star', [10, 5, 10], 83.3, 'the element on L2 has lost about 50 %', ['L2']],
  ['star', [0, 0, 10], 33.3, 'the elements on L1 and L2 are open', ['L1', 'L2']],
  ['star-no-neutral', [8.66, 0, 8.66], 50, 'the element on L2 is open', ['L2']],
  ['star-no-neutral', [6, 9.165, 9.165], 80, 'the element on L1 has lost about 50 %', ['L1']],
  ['delta', [5.774, 5.774, 10], 66.7, 'the element L1–L2 is open', ['L1', 'L2']],
  ['delta', [10, 5.774, 5.774], 66.7, 'the element L2–L3 is open', ['L2', 'L3']],
  ['delta', [7.638, 10, 7.638], 83.3, 'the element L1–L3 has lost about 50 %', ['L1', 'L3']],
  ['delta', [0, 8.66, 8.66], 50, 'contactor pole of L1 is open', ['L1']],
  ['delta', [0, 5.774, 5.774], 33.3, 'or both elements on it are', ['L1']],
];

describe.each(faults)('%s drawing %j', (connection, current, percent, words, lines) => {
  test(`is one alarm that says "${words}"`, () => {
    const site = feedRig({ ramp: threePhase(connection) });
    const { poll } = site.run(10 * MINUTES, drawing(current));
    expect(site.raised).toEqual(['current-low']);
    expect(site.alarm('current-low').message).toContain(words);
    expect(site.alarm('current-low').evidence.lines).toEqual(lines);
    expect((100 * poll.samples[0].powerW) / 6900).toBeCloseTo(percent, 0);
    site.run(10 * MINUTES, drawing([10, 10, 10]));
    expect(site.kinds()).toEqual([]);
  });

  test('fails its self-test', () => {
    const ramp = siteFrom(siteWith({ ramp: threePhase(connection) })).circuits.get('ramp');
    const verdicts = [current, [10, 10, 10]].map((linesA) => {
      const poll = pollOf(fakeClock(), drawing(linesA));
      readLists(poll);
      return judgeDraw(ramp, poll.samples[0].readings, 0);
    });
    expect(verdicts.map(({ outcome }) => outcome)).toEqual(['failed', 'passed']);
    expect(verdicts[0].message).toMatch(/in L1, .* in L2, .* in L3/);
  });
});

test.each([
  ['star', [10, 0, 10], 0, 4600],
  ['star-no-neutral', [8.66, 0, 8.66], 115, 3450],
  ['delta', [8.66, 0, 8.66], 115, 3450],
])('a blown fuse in %s is a lost phase, also at rest', (connection, current, deadV, powerW) => {
  const site = feedRig({ ramp: threePhase(connection) });
  const voltage = [230, deadV, 230];
  const { poll } = site.run(10 * MINUTES, drawing(current, voltage));
  expect(poll.samples[0].powerW).toBeCloseTo(powerW, -1);
  const { message } = site.alarm('supply-lost');
  expect(message).toContain('Phase L2 is lost');
  expect(message.includes('fed back')).toBe(deadV > 0);
  site.run(10 * MINUTES, { ramp: { current: [0, 0, 0], voltage: [230, 0, 230], demand: 0 } });
  expect(site.told).toEqual(['raised supply-lost']);
  site.run(MINUTES, drawing([10, 10, 10]));
  expect(site.kinds()).toEqual([]);
});

test('a lost phase turns critical as the pipe cools, and stays one alarm', () => {
  const site = feedRig({ ramp: threePhase('star', { temperature: 'io.t1' }) });
  const at = (temperature) => ({
    ramp: { ...drawing([0, 10, 10], [0, 230, 230]).ramp, temperature },
  });
  site.run(10 * MINUTES, at(4));
  site.run(30 * MINUTES, at(1.5));
  expect(site.raised).toEqual(['supply-lost']);
  expect(site.alarm('supply-lost').priority).toBe('critical');
});

test('without voltages, a dead line may be either', () => {
  const site = feedRig({ ramp: threePhase('star', { voltage: undefined }) });
  site.run(10 * MINUTES, { ramp: { current: [10, 10, 0], demand: 1 } });
  expect(site.alarm('current-low').message).toContain('phase L3 is lost, or the element on L3');
});

test("a blown fuse of the meter's own is not called a lost phase", () => {
  const site = feedRig({ ramp: threePhase('star') });
  const { poll } = site.run(10 * MINUTES, drawing([10, 10, 10], [0, 230, 230]));
  expect(site.alarm('supply-lost').advice).toContain("meter's own voltage leads");
  expect(poll.samples[0].powerW).toBeCloseTo(6900, 0);
});

test('phases that were built unequal are learned, and a loss of a quarter then shows', () => {
  const site = feedRig({ ramp: threePhase('star') });
  site.run(HOURS, drawing([8, 11, 11]));
  expect(site.raised).toEqual([]);
  site.run(10 * MINUTES, drawing([8, 11, 8.25]));
  expect(site.alarm('current-low').message).toContain('element on L3 has lost about 25 %');
});

describe('a log', () => {
  const site = siteFrom(siteWith({ ramp: threePhase('delta') }));
  const logOf = (header, cells) => {
    const time = (minute) => `2026-01-05T10:${String(minute).padStart(2, '0')}:00Z`;
    const rows = Array.from({ length: 60 }, (_, minute) => `${time(minute)},${cells(minute)},1`);
    return readLog(Buffer.from([`time,${header},demand`, ...rows].join('\n')), 'log.csv', site);
  };

  test.each(['current-l1,current-l2,current-l3', 'L1 Current (A),L2 Current (A),L3 Current (A)'])(
    'with the columns %s names the open element',
    async (header) => {
      const { rows } = await logOf(header, (minute) => (minute < 30 ? '10,10,10' : '5.8,10,5.8'));
      expect(replay(site, rows).alarms).toMatchObject([
        { raisedAt: '2026-01-05T10:35:00.000Z', message: expect.stringContaining('L1–L3 is open') },
      ]);
    },
  );

  test('that lacks a line is refused', async () => {
    await expect(logOf('current-l1,current-l2', () => '10,10')).rejects.toThrow(
      'ramp has three phases, but the log has no current-l3 for it',
    );
  });
});

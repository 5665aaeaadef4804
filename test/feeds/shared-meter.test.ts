import { describe, expect, test } from 'vitest';
import { readLog } from '../../src/diagnosis/replay-log.js';
import { replay } from '../../src/diagnosis/replay.js';
import { HOURS, MINUTES } from '../diagnosis/rig.js';
import { siteFrom } from '../support/site.js';
import { feedRig, onOneMeter, siteWith, threePhase } from './rig.js';

/** Every circuit reads the same meter. `calls` is `{circuit: 0 or 1}`. */
const showing = (current, calls, more = {}) =>
  Object.fromEntries(
    Object.entries(calls).map(([id, demand]) => [id, { current, voltage: 230, demand, ...more }]),
  );
const heating = ({ poll }) =>
  Object.fromEntries(poll.samples.map((one) => [one.circuit, one.heating]));
const energies = (site, ...ids) => ids.map((id) => site.memory(id).counters.energyKwh);
const BOTH = { a: 1, b: 1 };

describe.each([2, 10, 60])('4 A and 6 A on one meter, polled every %i s', (pollS) => {
  const made = () => feedRig(onOneMeter({ a: 4, b: 6 }), pollS);

  test('are healthy in every combination, and share the energy', () => {
    const site = made();
    for (const [a, b] of [
      [1, 1],
      [1, 0],
      [0, 1],
      [0, 0],
    ]) {
      const result = site.run(15 * MINUTES, showing(4 * a + 6 * b, { a, b }));
      expect(heating(result)).toEqual({ a: a === 1, b: b === 1 });
      expect(result.poll.samples.map(({ readings }) => readings.current.value)).toEqual(
        [4 * a, 6 * b].map((valueA) => expect.closeTo(valueA, 5)),
      );
    }
    expect(site.raised).toEqual([]);
    // Half an hour each at 920 W and 1,380 W, less the first poll.
    const [a, b] = energies(site, 'a', 'b');
    expect(a).toBeCloseTo(0.46 - (0.92 * pollS) / 3600, 2);
    expect(b).toBeCloseTo(0.69 - (1.38 * pollS) / 3600, 2);
  });

  test.each([
    ['a', 6],
    ['b', 4],
  ])('name %s from the first poll when %i A is left, until it is repaired', (dead, current) => {
    const site = made();
    const result = site.run(10 * MINUTES, showing(current, BOTH));
    expect(site.standing()).toEqual([`${dead} circuit-failed`]);
    expect(heating(result)).toEqual({ a: dead !== 'a', b: dead !== 'b' });
    expect(heating(site.run(5 * MINUTES, showing(10, BOTH)))).toEqual({ a: true, b: true });
    expect(site.told).toEqual(['raised circuit-failed', 'cleared circuit-failed']);
  });
});

describe('two of one size', () => {
  const made = () => feedRig(onOneMeter({ a: 4, b: 4 }));

  test('are both named in one alarm, and neither shows as heating', () => {
    const site = made();
    site.run(10 * MINUTES, showing(8, BOTH));
    const result = site.run(10 * MINUTES, showing(4, BOTH));
    expect(site.raised).toEqual(['circuit-failed']);
    expect(site.alarm('circuit-failed')).toMatchObject({
      message: expect.stringMatching(/^One of a and b draws no current.* shows 4 A where 8 A/),
      evidence: { circuits: ['a', 'b'], cause: 'shared-feed' },
    });
    expect(heating(result)).toEqual({ a: null, b: null });
    expect(result.poll.samples.map(({ powerW }) => powerW)).toEqual([460, 460]);
  });

  test.each([
    ['a', { a: 0, b: 1 }, 4],
    ['b', { a: 0, b: 1 }, 0],
    ['a', { a: 1, b: 0 }, 0],
    ['b', { a: 1, b: 0 }, 4],
  ])('come down to %s once the calls are %j at %i A', (dead, calls, current) => {
    const site = made();
    site.run(10 * MINUTES, showing(4, BOTH));
    site.run(10 * MINUTES, showing(current, calls));
    const result = site.run(10 * MINUTES, showing(4, BOTH));
    expect(site.standing()).toEqual([`${dead} circuit-failed`]);
    expect(site.alarm('circuit-failed').message).not.toContain('One of');
    expect(heating(result)).toEqual({ a: dead !== 'a', b: dead !== 'b' });
  });

  test('name the one whose call brings no step', () => {
    const site = made();
    site.run(10 * MINUTES, showing(4, { a: 1, b: 0 }));
    site.run(10 * MINUTES, showing(4, BOTH));
    expect(site.standing()).toEqual(['b circuit-failed']);
  });

  test('keep their one alarm over a restart', () => {
    const site = made();
    site.run(10 * MINUTES, showing(4, BOTH));
    site.restart();
    expect(heating(site.run(10 * MINUTES, showing(4, BOTH)))).toEqual({ a: null, b: null });
    site.run(10 * MINUTES, showing(8, BOTH));
    expect(site.told).toEqual(['raised circuit-failed', 'cleared circuit-failed']);
  });
});

describe('a small circuit beside a large one', () => {
  const made = () => feedRig(onOneMeter({ a: 10, b: 1 }));

  test('is unknown until a step shows it, and is then missed by its step', () => {
    const site = made();
    expect(heating(site.run(10 * MINUTES, showing(11, BOTH)))).toEqual({ a: true, b: null });
    site.run(MINUTES, showing(10, { a: 1, b: 0 }));
    expect(heating(site.run(MINUTES, showing(11, BOTH)))).toEqual({ a: true, b: true });
    site.run(10 * MINUTES, showing(10, BOTH));
    expect(site.standing()).toEqual(['b circuit-failed']);
  });

  test('is missed by their usual total if it dies at rest, and seen to be back', () => {
    const site = made();
    for (const current of [11, 10, 11]) {
      site.run(MINUTES, showing(0, { a: 0, b: 0 }));
      site.run(20 * MINUTES, showing(current, BOTH));
      expect(site.standing()).toEqual(current === 10 ? ['b circuit-failed'] : []);
    }
  });

  test('is not blamed for a dip in the voltage', () => {
    const site = made();
    site.run(20 * MINUTES, showing(11, BOTH));
    site.run(20 * MINUTES, showing(10, BOTH, { voltage: 209 }));
    expect(site.raised).toEqual([]);
  });
});

test('a partial loss names the candidates, and then the circuit that runs alone', () => {
  const site = feedRig(onOneMeter({ a: 4, b: 6 }));
  site.run(20 * MINUTES, showing(10, BOTH));
  site.run(10 * MINUTES, showing(8, BOTH));
  expect(site.raised).toEqual(['current-low']);
  expect(site.alarm('current-low').message).toContain('One of a and b has lost part of its load');
  site.run(10 * MINUTES, showing(4, { a: 0, b: 1 }));
  site.run(10 * MINUTES, showing(8, BOTH));
  expect(site.standing()).toEqual(['b current-low']);
});

test('a welded contactor is named by the step that does not come', () => {
  const site = feedRig(onOneMeter({ a: 4, b: 6 }));
  site.run(10 * MINUTES, showing(10, BOTH));
  site.run(10 * MINUTES, showing(10, { a: 0, b: 1 }));
  expect(site.standing()).toEqual(['a stuck-on']);
});

test('a feed that is all dead has one supply in its alarms', () => {
  const site = feedRig(onOneMeter({ a: 4, b: 6 }));
  site.run(10 * MINUTES, showing(0, BOTH));
  const supplies = site.engine.list().map(({ evidence }) => evidence.supply);
  expect(supplies).toEqual(['meter.current-l1', 'meter.current-l1']);
  site.run(10 * MINUTES, showing(10, BOTH));
  expect(site.standing()).toEqual([]);
});

describe('without demand points', () => {
  const made = (sizes) =>
    feedRig(
      onOneMeter(sizes, (n) => ({ demand: undefined, temperature: `io.t${n}` })),
      60,
    );
  const at = (current, a, b) => ({
    a: { current, voltage: 230, temperature: a },
    b: { current, voltage: 230, temperature: b },
  });

  test('the size of the current tells who heats', () => {
    const site = made({ a: 4, b: 6 });
    const seen = [4, 10, 6, 0].map((current) => heating(site.run(10 * MINUTES, at(current, 5, 5))));
    expect(seen.map(({ a, b }) => [a, b])).toEqual([
      [true, false],
      [true, true],
      [false, true],
      [false, false],
    ]);
    expect(site.raised).toEqual([]);
  });

  test('equal sizes are unknown, and still use the energy once', () => {
    const site = made({ a: 4, b: 4 });
    expect(heating(site.run(HOURS + 60, at(4, 5, 5)))).toEqual({ a: null, b: null });
    expect(energies(site, 'a', 'b')).toEqual([expect.closeTo(0.46), expect.closeTo(0.46)]);
    expect(site.raised).toEqual([]);
  });

  test('a cold pipe that the current does not account for is dead', () => {
    const site = made({ a: 4, b: 6 });
    site.run(10 * MINUTES, at(6, 5, 5));
    expect(heating(site.run(10 * MINUTES, at(6, 0.8, 5)))).toEqual({ a: false, b: true });
    expect(site.standing()).toEqual(['a circuit-failed']);
  });
});

test('cables of which nothing is known are told apart by their steps', () => {
  const circuits = onOneMeter({ a: 4, b: 6 });
  for (const circuit of Object.values(circuits)) delete circuit.cable;
  const site = feedRig(circuits);
  site.run(10 * MINUTES, showing(4, { a: 1, b: 0 }));
  const result = site.run(10 * MINUTES, showing(4, BOTH));
  expect(site.standing()).toEqual(['b circuit-failed']);
  expect(heating(result)).toEqual({ a: true, b: false });
});

test('a meter of power alone is shared likewise', () => {
  const site = feedRig(
    onOneMeter({ a: 4, b: 6 }, () => ({ current: undefined, power: 'meter.power' })),
  );
  const reading = { power: 1380, voltage: 230, demand: 1 };
  const { poll } = site.run(10 * MINUTES, { a: reading, b: reading });
  expect(site.standing()).toEqual(['a circuit-failed']);
  expect(poll.samples.map(({ powerW }) => powerW)).toEqual([0, 1380]);
});

test('circuits with their own currents share a total power and a counter by those', () => {
  const totals = { power: 'meter.power', energy: 'meter.energy' };
  const site = feedRig(
    onOneMeter({ a: 4, b: 6 }, (n) => ({ current: `meter.current-l${n}`, ...totals })),
    60,
  );
  const { poll } = site.run(HOURS + 60, (goneS) => {
    const shared = { power: 2400, energy: 500 + (2.5 * goneS) / HOURS, voltage: 230, demand: 1 };
    return { a: { current: 4, ...shared }, b: { current: 6, ...shared } };
  });
  expect(poll.samples.map(({ powerW }) => powerW)).toEqual([
    expect.closeTo(960),
    expect.closeTo(1440),
  ]);
  expect(energies(site, 'a', 'b')).toEqual([expect.closeTo(1), expect.closeTo(1.5)]);
  expect(site.raised).toEqual([]);
});

test('two three-phase loads on one meter have their open element named', () => {
  const half = {
    ...threePhase('star', { demand: 'io.call2' }),
    cable: { type: 'plain', length: '50 m', count: 3 },
  };
  const site = feedRig({ a: threePhase('star'), b: half });
  const voltage = [230, 230, 230];
  const { poll } = site.run(20 * MINUTES, showing([15, 15, 15], BOTH, { voltage }));
  expect(poll.samples.map(({ powerW }) => powerW)).toEqual([
    expect.closeTo(6900),
    expect.closeTo(3450),
  ]);
  site.run(10 * MINUTES, showing([15, 10, 15], BOTH, { voltage }));
  expect(site.standing()).toEqual(['b current-low']);
  expect(site.alarm('current-low').message).toContain('the element on L2 is open');
});

test('forty circuits on one meter raise no alarm, and use its energy once', () => {
  const ids = Array.from({ length: 40 }, (_, index) => `c${index}`);
  const site = feedRig(
    onOneMeter(Object.fromEntries(ids.map((id) => [id, 1])), () => ({ demand: undefined })),
    60,
  );
  site.run(HOURS + 60, Object.fromEntries(ids.map((id) => [id, { current: 17, voltage: 230 }])));
  expect(site.raised).toEqual([]);
  expect(energies(site, ...ids).reduce((a, b) => a + b)).toBeCloseTo(3.91);
});

test("a log of one circuit does not take the other's current for a fault", async () => {
  const site = siteFrom(siteWith(onOneMeter({ a: 4, b: 6 })));
  const rows = [4, 10, 6, 6].flatMap((current, quarter) =>
    Array.from({ length: 15 }, (_, minute) => {
      const time = new Date(Date.UTC(2026, 0, 5, 10, 15 * quarter + minute)).toISOString();
      return `${time},a,${current},230,1`;
    }),
  );
  const text = ['time,circuit,current,voltage,demand', ...rows].join('\n');
  const { alarms } = replay(site, (await readLog(Buffer.from(text), 'log.csv', site)).rows);
  expect(alarms).toMatchObject([{ subject: 'a', kind: 'circuit-failed' }]);
  expect(alarms[0].raisedAt >= '2026-01-05T10:30').toBe(true);
});

test('two pulsing controllers of one size fall quiet, and a dead feed still shows', () => {
  const site = feedRig(onOneMeter({ a: 4, b: 4 }), 30);
  const pulsing = (goneS) => showing(goneS % 600 < 300 ? 8 : 4, BOTH);
  site.run(2 * HOURS, pulsing);
  const raisedAtFirst = site.raised.length;
  site.run(6 * HOURS, pulsing);
  expect([site.raised.length, site.standing()]).toEqual([raisedAtFirst, []]);
  site.run(4 * HOURS, showing(0, BOTH));
  expect(site.standing()).toEqual(['a circuit-failed', 'b circuit-failed']);
  expect(site.alarm('circuit-failed').advice).toContain('the breaker and RCD that they share');
});

import { describe, expect, it } from 'vitest';
import { HOUR, hotWater, MINUTE, pipe, rig, SECOND } from './rig.js';

async function follow(site, role, values) {
  const states = [];
  for (const value of values) states.push(await site.poll({ [role]: value }));
  return states;
}

describe('a thermostat', () => {
  it('heats from below the setpoint to one hysteresis above it', async () => {
    const states = await follow(rig({ a: pipe() }), 'temperature', [5, 4.9, 5.9, 6, 5.1, 4]);
    expect(states).toEqual([false, true, true, false, false, true]);
  });

  it('carries on from the state in which it finds the output', async () => {
    const site = rig({ a: pipe() });
    site.coils.a = 1;
    expect(await site.poll({ temperature: 5.5 })).toBe(true);
    expect(site.writes).toEqual([]);
  });

  it('keeps its minimum times, but does not wait for them after a start', async () => {
    const site = rig({ a: pipe({ minOn: '2 min', minOff: '1 min' }) });
    expect(await site.poll({ temperature: 2 })).toBe(true);
    site.values.a.temperature = 9;
    expect(await site.run(118 * SECOND)).toBe(1);
    expect(site.view().reason).toBe('min-on');
    expect(await site.poll()).toBe(false);
    site.values.a.temperature = 2;
    expect(await site.run(58 * SECOND)).toBe(0);
    expect(site.view().message).toBe('Off: its minimum off-time is not over.');
    expect(await site.poll()).toBe(true);
  });

  it('is not moved by a clock that steps', async () => {
    const site = rig({ a: pipe({ minOn: '2 min' }) });
    await site.poll({ temperature: 2 });
    site.clock.step(5 * HOUR);
    expect(await site.poll({ temperature: 9 })).toBe(true);
  });

  it('writes 0 to heat through a normally closed contactor', async () => {
    const site = rig({ a: pipe({ inverted: true }) });
    await follow(site, 'temperature', [9, 2]);
    expect(site.writes).toEqual([
      ['a', 1],
      ['a', 0],
    ]);
  });

  it('runs a main and a reserve floor as independent loops', async () => {
    const floor = (setpoint) => pipe({}, { application: 'frost-heave', setpoint });
    const zones = { freezer: { main: 'a', reserve: 'b' } };
    const site = rig({ a: floor('5 °C'), b: floor('3 °C') }, { settings: { zones } });
    site.values.b.temperature = 4;
    await site.poll({ temperature: 4 });
    expect(site.coils).toEqual({ a: 1, b: 0 });
    site.values.b.temperature = 2.9;
    await site.poll({ temperature: 2.9, current: 0 });
    expect(site.coils).toEqual({ a: 1, b: 1 });
  });

  it('speaks in the units of the site', async () => {
    const identity = { id: 'depot', timezone: 'America/Chicago', units: 'us' };
    const site = rig({ a: pipe() }, { settings: { site: identity } });
    await site.poll({ temperature: 2 });
    expect(site.view().message).toBe('On: it fell below 41 °F, and heats up to 42.8 °F.');
  });
});

describe('the high limit', () => {
  it('cuts out within the minimum on-time, and lets go 2 K lower', async () => {
    const site = rig({ a: pipe({ mode: 'always-on', minOn: '10 min', highLimit: '30 °C' }) });
    const states = await follow(site, 'temperature', [29.9, 30, 28.1, 27.9]);
    expect(states).toEqual([true, false, false, true]);
  });

  it('is 40 °C on plastic unless the site says otherwise', async () => {
    const site = rig({ a: pipe({ mode: 'always-on' }, { pipe: { material: 'plastic' } }) });
    expect(await follow(site, 'temperature', [39, 40])).toEqual([true, false]);
  });
});

describe('a lost sensor', () => {
  it('is bridged for five polls, and then a frost circuit heats', async () => {
    const site = rig({ a: pipe() });
    await site.poll({ temperature: 9 });
    const states = await follow(site, 'temperature', Array(6).fill(null));
    expect(states).toEqual([false, false, false, false, false, true]);
    expect(site.view().reason).toBe('sensor-lost');
    expect(await site.poll({ temperature: 9 })).toBe(false);
  });

  it('stops hot water, within its minimum on-time too', async () => {
    const site = rig({ a: hotWater({ minOn: '10 min' }) });
    await site.poll({ temperature: 40 });
    site.values.a.temperature = null;
    await site.run(12 * SECOND);
    expect(site.heats()).toBe(false);
  });

  it.each([
    [pipe({ onSensorLoss: 'off' }), 0],
    [hotWater({ onSensorLoss: 'on' }), 1],
    [pipe({ onSensorLoss: '30 %' }), 0.3],
  ])('does what the site says', async (circuit, duty) => {
    const site = rig({ a: circuit });
    site.values.a.temperature = null;
    await site.run(12 * SECOND);
    expect(await site.run(HOUR)).toBeCloseTo(duty, 2);
  });

  // 2π × 0.04 / ln(108 / 48) = 0.310 W/(m·K); × 50 m × 25 K = 387 W of the cable's 935 W.
  it.each(['thermostat', 'always-on'])(
    'limits resistive cable on plastic in mode %s',
    async (mode) => {
      const insulation = { thickness: '30 mm', conductivity: 0.04 };
      const plastic = { outerDiameter: '48 mm', length: '50 m', material: 'plastic', insulation };
      const site = rig({ a: pipe({ mode }, { pipe: plastic }) });
      site.values.a.temperature = null;
      await site.run(12 * SECOND);
      expect(await site.run(HOUR)).toBeCloseTo(387 / 935, 2);
      site.order('override-set', { on: true, durationMs: 2 * HOUR });
      expect(await site.run(HOUR)).toBeCloseTo(387 / 935, 2);
    },
  );

  it('is not assumed before the first readings have had time to arrive', async () => {
    const site = rig({ a: pipe() });
    await follow(site, 'temperature', [null, null, 9]);
    expect(site.writes).toEqual([]);
  });
});

describe('ambient control', () => {
  const onAir = (control) => pipe({ mode: 'ambient', ...control }, { roles: ['ambient'] });

  it('switches on the air temperature', async () => {
    const states = await follow(rig({ a: onAir() }), 'ambient', [5.5, 4.9, 5.5, 6]);
    expect(states).toEqual([false, true, true, false]);
  });

  it.each([
    [6, 0],
    [0, 0.2],
    [-7.5, 0.5],
    [-15, 0.8],
    [-20, 1],
    [-30, 1],
  ])('at %d °C heats for %d of the time, between 5 and -20 °C', async (airC, duty) => {
    const site = rig({ a: onAir({ proportional: true, minOn: '30 s', minOff: '30 s' }) });
    site.values.a.ambient = airC;
    expect(await site.run(HOUR)).toBeCloseTo(duty, 2);
    expect(site.writes.length).toBeLessThanOrEqual(6);
  });
});

describe('following an input', () => {
  it('heats with the signal and for the run-on time after it', async () => {
    const site = rig({ a: pipe({ mode: 'follow', runOn: '5 s' }, { roles: ['follow'] }) });
    const states = await follow(site, 'follow', [0, 1, 0, 0, 0]);
    expect(states).toEqual([false, true, true, true, false]);
  });
});

describe('hot water', () => {
  it('is off from 23:00 to 05:00 in the time zone of the site', async () => {
    const circuit = hotWater({ economy: { from: '23:00', to: '05:00' } });
    const site = rig(
      { a: circuit },
      { start: '2026-07-01T12:00:00Z', settings: { poll: '1 min' } },
    );
    site.values.a.temperature = 40;
    const changes = [];
    await site.run(24 * HOUR, () => {
      if (site.writes.length > changes.length) changes.push(new Date(site.clock.now().timeMs));
    });
    expect(changes.map((time) => time.toISOString().slice(11, 16))).toEqual([
      '12:01',
      '21:00',
      '03:00',
    ]);
  });

  it('holds a lower temperature in an economy period', async () => {
    const economy = { from: '00:00', to: '05:00', setpoint: '50 °C' };
    const site = rig({ a: hotWater({ economy }) });
    expect(await follow(site, 'temperature', [53, 49, 51, 52])).toEqual([false, true, true, false]);
    expect(site.control.activity('a')).toMatchObject({ offPeriod: true, targetC: 50 });
    expect(site.view().target).toBe(50);
  });

  // The duty rises evenly from 20 to 100 %, so its means over four quarters are 30, 50, 70 and 90 %.
  it('starts softly over 8 min through a solid-state relay', async () => {
    const site = rig({ a: hotWater({ switchgear: 'solid-state' }) });
    site.values.a.temperature = 20;
    for (const duty of [0.3, 0.5, 0.7, 0.9]) {
      expect(Math.abs((await site.run(2 * MINUTE)) - duty)).toBeLessThan(0.03);
      expect(site.control.activity('a').softStart).toBe(true);
    }
    expect(await site.run(2 * MINUTE)).toBe(1);
    expect(site.alarms()).toEqual([]);
  });

  it('never pulses a contactor', async () => {
    const site = rig({ a: hotWater() });
    site.values.a.temperature = 20;
    expect(await site.run(10 * MINUTE)).toBe(1);
  });
});

import { describe, expect, it } from 'vitest';
import { siteFrom } from '../support/site.js';
import { HOUR, MINUTE, pipe, rig, siteData } from './rig.js';

function gutter(control = {}, keys = {}) {
  return {
    application: 'roof-gutter',
    cable: { type: 'ECiceguard 18', length: '50 m' },
    control: { mode: 'de-icing', minOn: 0, minOff: 0, selfTest: 'off', ...control },
    roles: ['ambient', 'moisture', 'current'],
    ...keys,
  };
}

const slowRig = (circuit) => rig({ a: circuit }, { settings: { poll: '60 s' } });

async function reasons(site, steps) {
  const seen = [];
  for (const values of steps) {
    const heats = await site.poll(values);
    seen.push(`${heats ? 'on' : 'off'} ${site.view().reason}`);
  }
  return seen;
}

describe('de-icing control', () => {
  it('heats only while it is wet and inside its window, with a hysteresis at each end', async () => {
    const airC = [5, 2, 1.9, 2.9, 3, 0, -10, -10.1, -9.1, -9];
    const steps = [
      { ambient: 0, moisture: 0 },
      ...airC.map((ambient) => ({ ambient, moisture: 1 })),
    ];
    expect(await reasons(slowRig(gutter()), steps)).toEqual([
      'off dry',
      'off too-warm-for-ice',
      'off too-warm-for-ice',
      'on cold-and-wet',
      'on cold-and-wet',
      'off too-warm-for-ice',
      'on cold-and-wet',
      'on cold-and-wet',
      'off too-cold-to-melt',
      'off too-cold-to-melt',
      'on cold-and-wet',
    ]);
  });

  it('runs on after its sensor has dried', async () => {
    const site = slowRig(gutter({ runOn: '30 min' }));
    await site.poll({ ambient: -2, moisture: 1 });
    site.values.a.moisture = 0;
    expect(await site.run(29 * MINUTE)).toBe(1);
    expect(site.view().message).toBe('On: its sensor has dried, and it runs on for 30 min.');
    expect(await site.poll()).toBe(false);
  });

  it('holds a wet ramp by its slab, and stops by the air', async () => {
    const cable = { technology: 'constant-wattage', power: '4 kW' };
    const roles = ['ambient', 'temperature', 'moisture'];
    const site = slowRig(gutter({}, { application: 'snow-melt', cable, roles }));
    const steps = [
      { ambient: -5, temperature: 5, moisture: 1 },
      { temperature: 2.9 },
      { temperature: 4 },
      { ambient: 6, temperature: -1 },
      { ambient: -16 },
    ];
    expect(await reasons(site, steps)).toEqual([
      'off too-warm-for-ice',
      'on cold-and-wet',
      'off too-warm-for-ice',
      'on cold-and-wet',
      'off too-cold-to-melt',
    ]);
  });

  it('heats throughout its window without a moisture point', async () => {
    const site = slowRig(gutter({ offBelow: '-6 °C' }, { setpoint: '4 °C', roles: ['ambient'] }));
    expect(await reasons(site, [{ ambient: 3 }, { ambient: -7 }])).toEqual([
      'on icing-weather',
      'off too-cold-to-melt',
    ]);
  });

  it.each([
    ['moisture', { ambient: -2, moisture: null }, 'on moisture-lost'],
    ['moisture in summer', { ambient: 18, moisture: null }, 'off too-warm-for-ice'],
    ['air', { ambient: null, moisture: 1 }, 'on temperature-lost'],
    ['air when dry', { ambient: null, moisture: 0 }, 'off dry'],
    ['both', { ambient: null, moisture: null }, 'on sensor-lost'],
  ])('goes by what is left when it loses %s', async (_, values, expected) => {
    const site = slowRig(gutter());
    await site.poll({ ambient: 5, moisture: 0 });
    Object.assign(site.values.a, values);
    await site.run(10 * MINUTE);
    expect(await reasons(site, [{}])).toEqual([expected]);
  });

  it('keeps to the stated duty on a lost sensor', async () => {
    const site = slowRig(gutter({ onSensorLoss: '25 %' }));
    Object.assign(site.values.a, { ambient: -2, moisture: null });
    await site.run(10 * MINUTE);
    expect(await site.run(2 * HOUR)).toBeCloseTo(0.25, 1);
  });

  it.each([
    // 50 m of 18 W/m draw 3.9 A at 0 °C, and little in the summer sun.
    [0.7, 'passed'],
    [0, 'failed'],
  ])('tests a gutter in July: %s A has %s', async (current, outcome) => {
    const site = rig({ a: gutter() });
    await site.poll({ ambient: 28, moisture: 0, current });
    site.order('self-test-requested');
    await site.run(MINUTE);
    expect(site.view().selfTest.last.outcome).toBe(outcome);
  });
});

describe('a de-icing circuit in the site file', () => {
  it.each([
    [
      gutter({}, { roles: ['moisture'] }),
      /control: mode de-icing needs points.ambient or points.temperature/,
    ],
    [
      gutter({ offBelow: '-2 °C' }, { setpoint: '-3 °C' }),
      /offBelow: leaves no temperature to heat at/,
    ],
    [gutter({}, { setpoint: '-12 °C' }), /setpoint: leaves no temperature to heat at/],
    [pipe({ mode: 'de-icing' }), /control: mode de-icing is for roof-gutter.* circuits only/],
    [
      pipe({}, { roles: ['temperature', 'moisture'] }),
      /points.moisture: is for roof-gutter.* circuits only/,
    ],
  ])('is refused with a reason (%#)', (circuit, message) => {
    expect(() => siteFrom(siteData({ a: circuit }))).toThrow(message);
  });
});

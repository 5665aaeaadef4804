import { describe, expect, it } from 'vitest';
import { deIcingRig, WEATHER } from './de-icing-rig.js';
import { HOURS, MINUTES } from './rig.js';

const ramp = (roles, technology = 'constant-wattage') =>
  deIcingRig({ application: 'snow-melt', cable: { technology, power: '2.3 kW' } }, roles);
const WITH_SLAB = [...WEATHER, 'temperature'];
const snow = { current: 0, ambient: -2, moisture: 1 };

describe('a ramp', () => {
  it('needs no heat while its slab is still warm under snow', () => {
    const site = ramp(WITH_SLAB);
    site.weather(10 * HOURS, { ...snow, temperature: 3 });
    expect(site.raised).toEqual([]);
  });

  it('may be kept warm while it is dry', () => {
    const site = ramp(WITH_SLAB);
    site.weather(10 * HOURS, { current: 10, ambient: -12, temperature: -3, moisture: 0 });
    expect(site.raised).toEqual([]);
  });

  it('is dead when its slab is wet and freezing', () => {
    const site = ramp(WITH_SLAB);
    site.weather(35 * MINUTES, { ...snow, temperature: -1 });
    expect(site.alarm('circuit-failed').advice).toMatch(/grit it or close it/);
  });

  it('gives a slab that has no sensor six hours to cool', () => {
    const site = ramp(WEATHER);
    site.weather(6 * HOURS, snow);
    expect(site.raised).toEqual([]);
    site.weather(35 * MINUTES, snow);
    expect(site.kinds()).toEqual(['circuit-failed']);
  });

  it('believes its contact for longer where the air, unseen, may be too cold to melt in', () => {
    const site = ramp(['current', 'demand', 'temperature', 'moisture']);
    const idle = { current: 0, demand: 0, temperature: -2, moisture: 1 };
    site.weather(8 * HOURS, idle);
    expect(site.raised).toEqual([]);
    site.weather(2 * HOURS, idle);
    expect(site.kinds()).toEqual(['circuit-failed']);
  });

  it('draws the same wet or dry, so that a lost third shows', () => {
    const site = ramp([...WEATHER, 'voltage']);
    site.weather(10 * MINUTES, { ...snow, current: 6.7, voltage: 230 });
    expect(site.kinds()).toEqual(['current-low']);
  });

  it('shows a lost third with no paperwork, once it has heated for a while', () => {
    const site = deIcingRig({ application: 'snow-melt' }, WEATHER);
    site.weather(4 * HOURS, { ...snow, current: 12 });
    site.weather(15 * MINUTES, { ...snow, current: 8 });
    expect(site.kinds()).toEqual(['current-low']);
  });

  it('lets self-limiting cable sag as the slab warms', () => {
    const site = ramp(WEATHER, 'self-limiting');
    for (const current of [13, 11, 9.5, 8, 7]) site.weather(2 * HOURS, { ...snow, current });
    expect(site.raised).toEqual([]);
  });
});

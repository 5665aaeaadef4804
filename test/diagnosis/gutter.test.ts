import { describe, expect, it } from 'vitest';
import { coverageOf } from '../../src/diagnosis/coverage.js';
import { deIcingRig, WEATHER } from './de-icing-rig.js';
import { DAYS, HOURS, MINUTES } from './rig.js';

/** 80 m of 18 W/m at 230 V, and twice that in ice water. */
const DRY_A = (80 * 18) / 230;
const WET_A = 2 * DRY_A;
const WITH_CONTACT = [...WEATHER, 'voltage', 'demand'];

const gutter = (roles = WEATHER, keys = {}) =>
  deIcingRig(
    { application: 'roof-gutter', cable: { type: 'ECiceguard 18', length: '80 m' }, ...keys },
    roles,
  );
const snow = { current: WET_A, ambient: -1, moisture: 1 };
const called = { voltage: 230, demand: 1 };

function untilUtcHour({ clock }, hour) {
  const dayMs = DAYS * 1000;
  clock.advance((dayMs + hour * HOURS * 1000 - (clock.now().timeMs % dayMs)) % dayMs);
}

describe('a healthy gutter', () => {
  it.each([
    ['a dry frost', { current: 0, ambient: -2, moisture: 0 }],
    ['snow that is too cold to melt', { current: 0, ambient: -7, moisture: 1 }],
    ['rain just above freezing', { current: 0, ambient: 1, moisture: 1 }],
    ['ice water', snow],
    ['snow that wets only its sensor', { ...snow, current: DRY_A }],
    ['heat by the temperature alone', { current: DRY_A, ambient: -2, moisture: 0 }],
    ['ice that outlasts the wet sensor', { ...snow, moisture: 0 }],
    ['a dry gale in a hard frost', { current: 1.45 * DRY_A, ambient: -18, moisture: 0 }],
    ['winter sun', { current: 0.7 * DRY_A, ambient: 1, moisture: 0 }],
  ])('raises nothing in %s', (_, values) => {
    const site = gutter();
    site.weather(DAYS / 2, values);
    expect(site.raised).toEqual([]);
  });

  it('goes from dry to wet and back at a stroke, for weeks', () => {
    const site = gutter(WITH_CONTACT);
    for (let fall = 0; fall < 6; fall++) {
      site.weather(5 * HOURS, { ...snow, ...called });
      site.weather(HOURS, { ...snow, ...called, current: DRY_A, moisture: 0 });
      site.weather(2 * HOURS, { ...snow, ...called, current: 0, moisture: 0, demand: 0 });
    }
    expect(site.raised).toEqual([]);
  });

  it('is expected to draw its wet current while its sensor is wet', () => {
    const site = gutter();
    site.weather(10 * MINUTES, snow);
    expect(site.view().expected.current.value).toBeCloseTo(WET_A, 1);
    site.weather(10 * MINUTES, { current: DRY_A, ambient: 0, moisture: 0 });
    expect(site.view().expected.current.value).toBeCloseTo(DRY_A, 1);
  });

  it.each(['1440 W', '2880 W'])('may have a label of %s, for dry or for wet', (power) => {
    const site = gutter(WITH_CONTACT, { cable: { technology: 'self-limiting', power } });
    site.weather(HOURS, { ...snow, ...called });
    site.weather(HOURS, { ...snow, ...called, current: DRY_A, moisture: 0 });
    expect(site.raised).toEqual([]);
  });

  it('may draw half of its dry current in the sun, even with a wet sensor, but not at night', () => {
    const site = gutter(WITH_CONTACT);
    const sunlit = { current: 0.45 * DRY_A, ambient: 2, moisture: 1, ...called };
    untilUtcHour(site, 9);
    site.weather(6 * HOURS, sunlit);
    expect(site.raised).toEqual([]);
    site.weather(7 * HOURS, sunlit);
    expect(site.raised).toEqual(['current-low']);
  });

  it('may get hot in the sun', () => {
    const site = gutter(['current', 'temperature'], { diagnosis: { highTemperature: '50 °C' } });
    site.weather(HOURS, { current: 0, temperature: 55 });
    expect(site.raised).toEqual([]);
  });
});

describe('a dead gutter', () => {
  it("is found at once against its controller's contact, in any weather", () => {
    const site = gutter(WITH_CONTACT);
    site.weather(3 * MINUTES, { current: 0, ambient: 15, moisture: 0, ...called });
    expect(site.kinds()).toEqual(['circuit-failed']);
    expect(site.alarm('circuit-failed').advice).toMatch(/ice can dam the gutter/);
  });

  it('is found after half an hour of snow, and stays so until it has heated', () => {
    const site = gutter();
    site.weather(29 * MINUTES, { ...snow, current: 0 });
    expect(site.raised).toEqual([]);
    site.weather(4 * MINUTES, { ...snow, current: 0 });
    expect(site.alarm('circuit-failed').message).toMatch(
      /^It has been wet and near freezing for 3\d min, now at .* but the circuit draws no current/,
    );
    site.weather(5 * HOURS, { current: 0, ambient: 4, moisture: 0 });
    expect(site.kinds()).toEqual(['circuit-failed']);
    site.weather(10 * MINUTES, snow);
    expect(site.told).toEqual(['raised circuit-failed', 'cleared circuit-failed']);
  });

  it('is not guessed at while its moisture sensor cannot be read', () => {
    const site = gutter();
    site.weather(20 * MINUTES, { ...snow, current: 0 });
    site.weather(2 * HOURS, { ...snow, current: 0, moisture: null });
    expect(site.raised).not.toContain('circuit-failed');
  });

  it('is found in colder snow where the site file gives the lower end of the window', () => {
    const site = gutter(WEATHER, { control: { mode: 'external', offBelow: '-15 °C' } });
    site.weather(HOURS, { current: 0, ambient: -12, moisture: 1 });
    expect(site.kinds()).toEqual(['circuit-failed']);
  });

  it('is blamed on a controller that does not call through hours of snow', () => {
    const site = gutter(WITH_CONTACT);
    const idle = { ...snow, current: 0, voltage: 230, demand: 0 };
    site.weather(170 * MINUTES, idle);
    expect(site.raised).toEqual([]);
    site.weather(20 * MINUTES, idle);
    expect(site.alarm('circuit-failed').message).toMatch(/its controller does not call for heat/);
  });

  it('shows a tripped RCD in dry weather, once its voltage is known to be there at rest', () => {
    const site = gutter([...WEATHER, 'voltage']);
    site.weather(10 * MINUTES, { current: 0, voltage: 230, ambient: 12, moisture: 0 });
    site.weather(5 * MINUTES, { current: 0, voltage: 0, ambient: 12, moisture: 0 });
    expect(site.kinds()).toEqual(['supply-lost']);
  });
});

describe('a damaged gutter', () => {
  it('shows a large loss when dry, and the wet remnant does not clear it', () => {
    const site = gutter(WITH_CONTACT);
    untilUtcHour(site, 22);
    const remnant = (share) => ({ ...snow, ...called, current: 0.45 * share * DRY_A });
    site.weather(20 * MINUTES, remnant(1));
    site.weather(HOURS, remnant(2));
    site.weather(20 * MINUTES, { ...remnant(2), moisture: 0 });
    expect(site.kinds()).toEqual(['current-low']);
    site.weather(20 * MINUTES, { ...snow, ...called });
    expect(site.told).toEqual(['raised current-low', 'cleared current-low']);
  });

  it('draws too much beyond what ice water explains', () => {
    const site = gutter(WITH_CONTACT);
    site.weather(HOURS, { ...snow, ...called, current: 1.6 * WET_A });
    expect(site.kinds()).toEqual(['current-high']);
  });

  it('is stuck on when it heats for hours in mild air', () => {
    const site = gutter();
    const mild = { current: 0.8 * DRY_A, ambient: 12, moisture: 0 };
    site.weather(6 * HOURS, mild);
    expect(site.raised).toEqual([]);
    site.weather(10 * MINUTES, mild);
    expect(site.kinds()).toEqual(['stuck-on']);
  });

  it('is stuck on after days of dry heating, if it used to rest in a dry frost', () => {
    const dry = { current: DRY_A, ambient: -2, moisture: 0 };
    const [byMoisture, byTemperature] = [gutter(), gutter()];
    byMoisture.weather(7 * HOURS, { ...dry, current: 0 });
    for (const site of [byMoisture, byTemperature]) site.weather(3 * DAYS + HOURS, dry);
    expect([byMoisture.raised, byTemperature.raised]).toEqual([['stuck-on'], []]);
  });

  it('is stuck on against its contact only after the stated after-run', () => {
    const site = gutter(WITH_CONTACT, { control: { mode: 'external', runOn: '1 h' } });
    const runningOn = { ...snow, ...called, current: DRY_A, moisture: 0, demand: 0 };
    site.weather(10 * MINUTES, { ...snow, ...called });
    site.weather(HOURS, runningOn);
    expect(site.raised).toEqual([]);
    site.weather(10 * MINUTES, runningOn);
    expect(site.kinds()).toEqual(['stuck-on']);
  });
});

describe("a gutter's coverage", () => {
  const sight = (roles, fault) =>
    coverageOf(gutter(roles).watch.circuits.get('pipe').scene.circuit).find(
      (row) => row.fault === fault,
    );

  it.each([
    [['current', 'ambient'], 'open-cable', 'no', /cannot be told from dry weather/],
    [WEATHER, 'open-cable', 'partly', /wet weather just under freezing/],
    [WITH_CONTACT, 'partial-loss', 'partly', /twice as much wet as dry/],
    [['current', 'demand'], 'no-call', 'no', /moisture sensor and air sensor/],
    [WITH_CONTACT, 'ice-remains', 'no', /Only a look/],
  ])('with %j says of %s: %s', (roles, fault, seen, note) => {
    expect(sight(roles, fault)).toMatchObject({ seen, note: expect.stringMatching(note) });
  });
});

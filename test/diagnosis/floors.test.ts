import { describe, expect, it } from 'vitest';
import { exampleSiteData } from '../support/site.js';
import { DAYS, FLOOR_A, HOURS, MINUTES, rig } from './rig.js';

function floor(mainA, reserveA, temperature, reserveV = 230) {
  return {
    main: { current: mainA, voltage: 230, temperature },
    reserve: { current: reserveA, voltage: reserveV, temperature },
  };
}

describe('a floor with a reserve', () => {
  it("keeps one reserve alarm through the reserve's cycles, until the main holds the floor", () => {
    const site = rig(exampleSiteData(), 60);
    for (let cycle = 0; cycle < 3; cycle++) {
      site.run(5 * HOURS, (s) => floor(0, FLOOR_A, 2.5 + s / (5 * HOURS)));
      site.run(20 * HOURS, (s) => floor(0, 0, 3.5 - s / (20 * HOURS)));
    }
    expect(site.raised.toSorted()).toEqual(['circuit-failed', 'reserve-active']);
    expect(site.view('main').reserve).toMatchObject({ state: 'active', cause: 'main-failed' });
    site.run(HOURS, floor(0, FLOOR_A, 2.5));
    site.run(HOURS, floor(FLOOR_A, FLOOR_A, 3.5));
    expect(site.alarm('reserve-active').message).toContain('is warming the floor again');
    site.run(HOURS, floor(FLOOR_A, 0, 3.6));
    expect(site.kinds()).toEqual(['reserve-active']);
    site.run(10 * MINUTES, floor(FLOOR_A, 0, 4.8));
    expect(site.kinds()).toEqual([]);
    expect(site.view('main').reserve.state).toBe('standby');
  });

  it('does not blame the main for a reserve that runs in a warm floor', () => {
    const site = rig(exampleSiteData(), 60);
    site.run(HOURS, floor(FLOOR_A, FLOOR_A, 5.2));
    expect(site.alarm('reserve-active')).toMatchObject({
      advice: expect.stringContaining("reserve's thermostat"),
      evidence: { cause: 'unknown' },
    });
  });

  it('finds a dead phase of a three-phase meter from the first poll, while no heat is needed', () => {
    const site = rig(exampleSiteData(), 60);
    site.run(10 * MINUTES, floor(0, 0, 5.2, 0));
    expect(site.raised).toEqual(['supply-lost']);
  });

  it.each(['the main', 'both'])(
    'is unprotected at 1.5 °C with no current, given the sensors of %s',
    (sensors) => {
      const site = rig(exampleSiteData(), 60);
      const cooledTo = (temperature) => {
        const values = floor(0, 0, temperature);
        if (sensors === 'the main') delete values.reserve.temperature;
        return values;
      };
      site.run(HOURS, cooledTo(2));
      expect(site.kinds()).toEqual(['circuit-failed']);
      site.run(10 * MINUTES, cooledTo(1.5));
      expect(site.kinds()).toContain('zone-unprotected');
    },
  );

  it('blames a main that heats and is too weak', () => {
    const site = rig(exampleSiteData(), 60);
    for (let cycle = 0; cycle < 3; cycle++) {
      site.run(HOURS, (s) => floor(FLOOR_A, FLOOR_A, 2.5 + s / HOURS));
      site.run(10 * HOURS, (s) => floor(FLOOR_A, 0, 3.5 - s / (10 * HOURS)));
    }
    expect(site.raised).toEqual(['reserve-active']);
    expect(site.alarm('reserve-active').evidence.cause).toBe('main-weak');
  });

  it('shows a dead reserve while the main works, and then the unprotected floor', () => {
    const site = rig(exampleSiteData());
    site.run(MINUTES, floor(FLOOR_A, 0, 4.8));
    expect(site.view('main').reserve.state).toBe('unproven');
    site.run(2 * MINUTES, floor(FLOOR_A, 0, 4.8, 0));
    expect(site.kinds()).toEqual(['supply-lost']);
    expect(site.view('main').reserve.state).toBe('failed');
    site.run(HOURS, floor(0, 0, 0.8, 0));
    expect(site.kinds()).toEqual(['circuit-failed', 'supply-lost', 'zone-unprotected']);
    expect(site.alarm('zone-unprotected').priority).toBe('critical');
  });

  it('takes a self-test as proof for 90 days, and not as a start', () => {
    const site = rig({ ...exampleSiteData(), alarms: { delay: '1 s' } });
    site.activities.reserve = { selfTest: true };
    site.run(30, floor(0, FLOOR_A, 5.2));
    site.activities.reserve = {};
    site.run(10, floor(0, FLOOR_A, 5.2));
    site.run(MINUTES, floor(0, 0, 5.2));
    expect(site.raised).toEqual([]);
    expect(site.view('reserve').reserve.state).toBe('standby');
    site.clock.advance(91 * DAYS * 1000);
    expect(site.view('reserve').reserve.state).toBe('unproven');
  });

  it('counts a reserve that failed its self-test as unable to heat', () => {
    const site = rig(exampleSiteData());
    site.tests.reserve = { outcome: 'failed', time: '2026-01-14T00:00:00Z', current: 0 };
    site.run(3 * MINUTES, floor(0, 0, 2.8));
    expect(site.view('main').reserve.state).toBe('failed');
    expect(site.kinds()).toEqual(['circuit-failed', 'zone-unprotected']);
  });
});

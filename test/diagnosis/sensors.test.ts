import { describe, expect, it } from 'vitest';
import { coverageOf } from '../../src/diagnosis/coverage.js';
import { exampleSiteData, siteFrom } from '../support/site.js';
import { heatingPipe, HOURS, idlePipe, MINUTES, pipeSite, rig } from './rig.js';

const BASIC = ['current', 'voltage', 'temperature', 'demand'];
const withReading = (role, keys) => (poll) => {
  for (const { readings } of poll.samples) Object.assign(readings[role], keys);
};

describe('a temperature at the end of an input range', () => {
  it.each([
    [-50, '-20 °C', ['sensor-fault']],
    [-40, '-20 °C', ['sensor-fault']],
    [-38, '-20 °C', ['circuit-failed', 'temperature-low']],
    [-50, '-45 °C', ['circuit-failed', 'temperature-low']],
  ])('of %d °C, in a design for %s, raises %s', (temperature, minAmbient, kinds) => {
    const site = rig(pipeSite({ minAmbient }, ['current', 'temperature']));
    site.pipe(20 * MINUTES, { current: 0, temperature });
    expect(site.raised).toEqual(kinds);
  });
});

describe('a dip in hot water', () => {
  it.each([
    [{}, []],
    [{ alarms: { delay: '1 min' } }, []],
    [{ alarms: { delay: '1 min' }, diagnosis: { drawOff: '5 min' } }, ['temperature-low']],
  ])('of 20 min, with the settings %j, raises %o', (settings, kinds) => {
    const cable = { type: 'EChotwatt 55', length: '50 m' };
    const keys = { application: 'hot-water', cable, setpoint: '55 °C', ...settings };
    const site = rig(pipeSite(keys, ['temperature']));
    site.pipe(20 * MINUTES, { temperature: 47 });
    expect(site.raised).toEqual(kinds);
  });
});

describe('faults to earth', () => {
  it.each([0, 230])(
    'takes no heat at %d V, after leakage at the trip level, for the RCD',
    (voltage) => {
      const site = rig(pipeSite({}, [...BASIC, 'leakage']));
      site.pipe(10, { ...heatingPipe, leakage: 35 });
      site.pipe(HOURS, { ...heatingPipe, current: 0, voltage, temperature: 1.5, leakage: 0 });
      expect(site.raised).toEqual(['ground-fault']);
      expect(site.alarm('ground-fault').message).toMatch(/probably tripped.* may reach 0 °C/);
      site.pipe(10 * MINUTES, { ...heatingPipe, leakage: 2 });
      site.pipe(10 * MINUTES, { ...heatingPipe, current: 0, leakage: 0 });
      expect(site.kinds()).toEqual(['circuit-failed']);
    },
  );

  it('clears at rest only what leaked at rest alone', () => {
    const site = rig(pipeSite({}, [...BASIC, 'leakage']));
    site.pipe(MINUTES, { ...idlePipe, leakage: 25 });
    site.pipe(2 * MINUTES, { ...idlePipe, leakage: 2 });
    expect([site.raised, site.kinds()]).toEqual([['ground-fault'], []]);

    site.pipe(MINUTES, { ...heatingPipe, leakage: 25 });
    site.pipe(10, { ...idlePipe, leakage: 25 });
    site.pipe(HOURS, { ...idlePipe, leakage: 0 });
    expect(site.kinds()).toEqual(['ground-fault']);
  });

  it('warns of leakage, and does not clear while the cable is off', () => {
    const site = rig(pipeSite({}, [...BASIC, 'leakage']));
    site.pipe(MINUTES, { ...heatingPipe, leakage: 22 });
    expect(site.alarm('ground-fault').evidence.cause).toBe('warning-level');
    site.pipe(MINUTES, { ...heatingPipe, leakage: 31 });
    site.pipe(HOURS, { ...idlePipe, leakage: 0 });
    expect(site.alarm('ground-fault').priority).toBe('critical');
    site.pipe(2 * MINUTES, { ...heatingPipe, leakage: 1 });
    expect(site.kinds()).toEqual([]);
  });

  it('gives one alarm for a trip, also while its contact cannot be read', () => {
    const site = rig(pipeSite({}, [...BASIC, 'trip']));
    const dead = { ...heatingPipe, current: 0, voltage: 0, temperature: 1.3 };
    site.pipe(MINUTES, idlePipe);
    site.pipe(HOURS, { ...dead, trip: 1 });
    site.pipe(HOURS, { ...dead, trip: null });
    expect(site.raised).toEqual(['ground-fault']);
    expect(site.alarm('ground-fault').evidence.timeToFreeze).toBeDefined();
  });

  it('holds a low insulation resistance through its deadband, and minds bounds', () => {
    const site = rig(pipeSite({}, ['insulationResistance']));
    site.pipe(
      HOURS,
      { insulationResistance: 10 },
      withReading('insulationResistance', { bound: 'above' }),
    );
    expect(site.raised).toEqual([]);
    site.pipe(6 * MINUTES, { insulationResistance: 19 });
    site.pipe(HOURS, { insulationResistance: 21 });
    expect(site.kinds()).toEqual(['insulation-resistance-low']);
    site.pipe(HOURS, { insulationResistance: 23 });
    expect(site.kinds()).toEqual([]);
  });
});

describe('temperatures', () => {
  it("raises low and high at the circuit's own limits, in the site's units", () => {
    const data = pipeSite({ diagnosis: { lowTemperature: '39.2 °F', highTemperature: 30 } });
    const site = rig({ ...data, site: { ...data.site, units: 'us' } });
    site.pipe(20 * MINUTES, { ...heatingPipe, temperature: 3.5 });
    expect(site.alarm('temperature-low').message).toContain('38.3 °F');
    site.pipe(20 * MINUTES, { ...idlePipe, temperature: 31 });
    expect(site.kinds()).toEqual(['temperature-high']);
  });

  it('lets a repaired pipe warm up, unless it may be frozen', () => {
    for (const [temperature, raised] of [
      [1.2, ['circuit-failed']],
      [0.1, ['circuit-failed', 'temperature-low']],
    ]) {
      const site = rig(pipeSite());
      site.pipe(HOURS, { ...heatingPipe, current: 0, temperature });
      site.pipe(HOURS, { ...heatingPipe, temperature });
      expect(site.raised).toEqual(raised);
    }
  });

  it('refuses limits in the wrong order', () => {
    const diagnosis = { lowTemperature: 10, highTemperature: 5 };
    expect(() => siteFrom(pipeSite({ diagnosis }))).toThrow(/lowTemperature: must be below/);
  });
});

describe('sensors', () => {
  it.each(['sensor-open', 'sensor-short', 'no-value', 'rejected'])('names %s', (cause) => {
    const site = rig(pipeSite());
    site.pipe(
      3 * MINUTES,
      { ...idlePipe, temperature: null },
      withReading('temperature', { cause }),
    );
    expect(site.alarm('sensor-fault').evidence).toEqual({ quantity: 'temperature', cause });
  });

  it('clears beside an insulation monitor that is between measurements', () => {
    const site = rig(pipeSite({}, ['temperature', 'insulationResistance']));
    const measuring = withReading('insulationResistance', { cause: 'no-value' });
    site.pipe(3 * MINUTES, { temperature: -80, insulationResistance: null }, measuring);
    site.pipe(6 * MINUTES, { temperature: 5, insulationResistance: null }, measuring);
    expect([site.raised, site.kinds()]).toEqual([['sensor-fault'], []]);
  });

  it("leaves a silent device to the device's alarm", () => {
    const site = rig(pipeSite());
    site.pipe(HOURS, { current: null, voltage: null, temperature: null, demand: null });
    expect(site.raised).toEqual([]);
  });

  it('neither believes nor shows an impossible temperature', () => {
    const site = rig(pipeSite({}, ['current', 'temperature']));
    const { poll } = site.pipe(HOURS, { current: 0, temperature: -80 });
    expect(site.raised).toEqual(['sensor-fault']);
    expect(poll.samples[0].readings.temperature).toMatchObject({ value: null, quality: 'bad' });
  });

  it('finds a value that stands still through heating cycles, but not on a coarse sensor', () => {
    for (const [temperature, raised] of [
      [4.7, ['sensor-fault']],
      [5, []],
    ]) {
      const site = rig(pipeSite(), 60);
      site.pipe(7 * HOURS, (s) => ({
        ...(s % HOURS < 1200 ? heatingPipe : idlePipe),
        temperature,
      }));
      expect(site.raised).toEqual(raised);
    }
  });

  it('raises one alarm for a sensor that circuits share', () => {
    const data = exampleSiteData();
    data.circuits.main.points.temperature = 'io.t1';
    const site = rig(data);
    const broken = { temperature: null };
    site.run(
      3 * MINUTES,
      { pipe: broken, main: broken },
      withReading('temperature', { cause: 'sensor-open' }),
    );
    expect(site.raised).toEqual(['sensor-fault']);
    expect(site.alarm('sensor-fault').evidence.circuits).toEqual(['pipe', 'main']);
  });

  it("names a controller's alarm bits, inside the circuit's own alarm if that is dead", () => {
    const site = rig(pipeSite({}, [...BASIC, 'controllerAlarm']));
    site.pipe(2 * MINUTES, { ...heatingPipe, current: 0, controllerAlarm: 0x40 });
    expect(site.kinds()).toEqual(['circuit-failed']);
    expect(site.alarm('circuit-failed').message).toContain('reports: low current.');
    site.pipe(2 * MINUTES, { ...heatingPipe, controllerAlarm: 0x41 });
    expect(site.alarm('controller-alarm').message).toContain('low current and code 0x1');
  });
});

describe('links', () => {
  it('gives one alarm for a dead bus, naming the circuits', () => {
    const site = rig(exampleSiteData());
    site.run(3 * MINUTES, {}, (poll) => {
      poll.buses = [{ id: 'panel', online: false, reason: 'connection refused' }];
      poll.devices = ['meter', 'io'].map((id) => ({ id, online: null }));
    });
    expect(site.raised).toEqual(['bus-offline']);
    expect(site.alarm('bus-offline').evidence.circuits).toEqual(['pipe', 'main', 'reserve']);
  });
});

describe('coverage', () => {
  const sight = (roles, fault) =>
    coverageOf(siteFrom(pipeSite({}, roles)).circuits.get('pipe')).find(
      (row) => row.fault === fault,
    );

  it.each([
    [['current'], 'open-cable', 'no', ['demand']],
    [['current', 'temperature'], 'open-cable', 'partly', ['demand']],
    [['power', 'demand'], 'open-cable', 'yes', []],
    [['power', 'demand'], 'partial-loss', 'partly', ['voltage']],
    [BASIC, 'heat-loss', 'no', ['ambient']],
    [['trip'], 'ground-fault', 'partly', ['leakage']],
  ])('with %j, %s is seen: %s', (roles, fault, seen, needs) => {
    expect(sight(roles, fault)).toMatchObject({ seen, needs });
  });
});

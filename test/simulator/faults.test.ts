import { describe, expect, it } from 'vitest';
import { faultKinds } from '../../src/simulator/index.js';
import { alwaysOn, DAY_S, HOUR_S, mean, pipe, pipePlant, record, relay } from './fixtures.js';

const RATED_A = 935 / 230;
const read = (plant) => plant.sample('pipe').readings;

describe('electrical faults', () => {
  it.each([
    [{ kind: 'open-cable' }, 0, 230],
    [{ kind: 'breaker-tripped' }, 0, 0],
    [{ kind: 'rcd-tripped' }, 0, 0],
    [{ kind: 'partial-loss', share: 0.15 }, 0.85 * RATED_A, 230],
    [{ kind: 'overcurrent', factor: 1.4 }, 1.4 * RATED_A, 230],
  ])('%o shows at once, and goes with the repair', (fault, currentA, voltageV) => {
    const plant = pipePlant(alwaysOn);
    plant.inject('pipe', fault);
    expect(read(plant).current.value).toBeCloseTo(currentA);
    expect(read(plant).voltage.value).toBe(voltageV);
    expect(read(plant).demand.value).toBe(1);
    expect(plant.truth('pipe').faults).toEqual([fault]);
    plant.repair('pipe');
    expect(read(plant).current.value).toBeCloseTo(RATED_A);
  });

  it('loses one cable of three', () => {
    const plant = pipePlant({ ...alwaysOn, cable: { ...pipe.cable, count: 3 } });
    plant.inject('pipe', { kind: 'partial-loss', cables: 1 });
    expect(read(plant).current.value).toBeCloseTo(2 * RATED_A);
  });

  it('heats through a welded contactor with no demand', () => {
    const plant = pipePlant();
    plant.inject('pipe', { kind: 'welded-contactor' });
    plant.step(2 * HOUR_S);
    expect(read(plant).demand.value).toBe(0);
    expect(read(plant).current.value).toBeCloseTo(RATED_A);
  });

  it('lets the pipe freeze, with no demand, when the thermostat has failed', () => {
    const plant = pipePlant();
    plant.inject('pipe', { kind: 'thermostat-failed' });
    plant.step(4 * HOUR_S);
    expect(plant.truth('pipe')).toMatchObject({ frozen: true, heatCalled: false });
  });

  it('leaks only while live, and trips the RCD at 30 mA until the repair', () => {
    const plant = pipePlant({ ...relay, roles: ['leakage', 'trip'] });
    const shown = () => [read(plant).leakage.value, read(plant).trip.value];
    plant.inject('pipe', { kind: 'ground-leakage', leakageMa: 20 });
    expect(shown()).toEqual([0, 0]);
    plant.setOutput('pipe', true);
    expect(shown()).toEqual([21, 0]);
    plant.inject('pipe', { kind: 'ground-leakage', leakageMa: 29.5 });
    plant.step(60);
    expect(shown()).toEqual([0, 1]);
    plant.repair('pipe', 'ground-leakage');
    expect(shown()).toEqual([1, 0]);
  });

  it('rolls its counter over', () => {
    const deviations = { energyAtStartKWh: 9999.5, energyRolloverKWh: 10_000 };
    const plant = pipePlant({ ...alwaysOn, deviations });
    plant.step(HOUR_S);
    expect(read(plant).energy.value).toBeCloseTo(0.435);
  });

  it('restarts the meter without touching the true energy', () => {
    const plant = pipePlant({ ...alwaysOn, deviations: { energyAtStartKWh: 700 } });
    plant.step(HOUR_S);
    expect(read(plant).energy.value).toBeCloseTo(700.935);
    plant.inject('pipe', { kind: 'meter-reset' });
    plant.step(HOUR_S);
    expect(read(plant).energy.value).toBeCloseTo(0.935);
    expect(plant.truth('pipe').energyKWh).toBeCloseTo(1.87);
  });
});

describe('insulation', () => {
  it('takes half as much energy again when soaked to 1.5 times the loss', () => {
    const plant = pipePlant();
    plant.inject('pipe', { kind: 'soaked-insulation', factor: 1.5 });
    const truths = record(plant, 'pipe', 5 * DAY_S);
    expect(mean(truths.map((truth) => truth.energised))).toBeCloseTo(1.5 * 0.241, 1);
    plant.repair('pipe');
    expect(plant.truth('pipe').heatLossWPerK).toBeCloseTo(15.01, 1);
  });

  it('halves its resistance per 10 K, decays, and can be set low', () => {
    const plant = pipePlant({ roles: ['insulationResistance'] }, { weather: { fixedC: 30 } });
    expect(read(plant).insulationResistance.value).toBeCloseTo(500);
    plant.inject('pipe', { kind: 'insulation-decay', halfLifeDays: 2 });
    plant.step(4 * DAY_S);
    expect(read(plant).insulationResistance.value).toBeCloseTo(125);
    plant.repair('pipe');
    plant.inject('pipe', { kind: 'insulation-low', resistanceMOhm: 8 });
    expect(read(plant).insulationResistance.value).toBe(8);
  });

  it("reads as a lower bound above the monitor's range", () => {
    const deviations = { insulationAt20CMOhm: 50_000 };
    const plant = pipePlant({ roles: ['insulationResistance'], deviations });
    expect(read(plant).insulationResistance).toMatchObject({ value: 10_000, bound: 'above' });
  });
});

describe('instruments', () => {
  it('gives only the roles that are wired, with the time asked for', () => {
    const plant = pipePlant({ ...alwaysOn, roles: ['voltage'] });
    expect(plant.sample('pipe', 123)).toEqual({
      circuit: 'pipe',
      readings: { voltage: { value: 230, quality: 'good', timeMs: 123 } },
    });
  });

  it('adds the stated noise, gain and steps', () => {
    const deviations = { meterNoise: 0.02, meterGain: 1.01, currentStepA: 0.01 };
    const plant = pipePlant({ ...alwaysOn, deviations });
    const values = Array.from({ length: 5000 }, () => (plant.step(1), read(plant).current.value));
    const errors = values.map((value) => value / (1.01 * RATED_A) - 1);
    expect(mean(errors)).toBeCloseTo(0, 2);
    expect(Math.sqrt(mean(errors.map((error) => error ** 2)))).toBeCloseTo(0.02, 3);
    expect(values.every((value) => value === Number(value.toFixed(2)))).toBe(true);
  });

  it.each(['sensor-open', 'sensor-short'])('gives no value for %s', (kind) => {
    const plant = pipePlant();
    plant.inject('pipe', { kind });
    expect(read(plant).temperature).toMatchObject({ value: null, quality: 'bad', cause: kind });
    expect(read(plant).ambient.value).toBe(-10);
  });

  it('repeats one value from a frozen sensor', () => {
    const plant = pipePlant({ deviations: { ambientOffsetK: 0.5, temperatureNoiseK: 0.3 } });
    plant.inject('pipe', { kind: 'sensor-frozen', role: 'ambient' });
    plant.holdWeather(3);
    plant.step(HOUR_S);
    expect(read(plant).ambient).toMatchObject({ value: -9.5, quality: 'good' });
    expect(plant.truth('pipe').ambientC).toBe(3);
  });
});

describe('links', () => {
  it("loses only a silent device's readings, and its relay", () => {
    const plant = pipePlant(relay);
    plant.unplug('panel-io-1');
    expect(read(plant).temperature.cause).toBe('no-reply');
    expect(read(plant).voltage.quality).toBe('good');
    expect(plant.setOutput('pipe', true)).toBe(false);
    expect(plant.truth('pipe').energised).toBe(false);
    expect(plant.poll().devices.map((device) => device.online)).toEqual([true, false]);
  });

  it('loses everything behind an unplugged gateway', () => {
    const plant = pipePlant();
    plant.unplug('panel');
    expect(Object.values(read(plant)).filter((reading) => reading.value !== null)).toEqual([]);
    expect(plant.poll()).toMatchObject({
      buses: [{ id: 'panel', online: false }],
      devices: [{ online: null }, { online: null }],
    });
    plant.plugIn('panel');
    expect(read(plant).voltage.value).toBe(230);
  });

  it('drops the stated share of reads', () => {
    const plant = pipePlant({}, { dropouts: { readShare: 0.1, outageShare: 0.1, outageS: 300 } });
    const lost = Array.from({ length: 20_000 }, () => (plant.step(60), !read(plant).voltage.value));
    expect(Math.abs(mean(lost) - 0.19)).toBeLessThan(0.02);
  });
});

describe('callers', () => {
  it.each(faultKinds)('can inject %s with no figures', (kind) => {
    const needsPhases = kind === 'element-open' || kind === 'phase-lost';
    const plant = pipePlant(needsPhases ? { connection: 'star' } : {});
    plant.inject('pipe', { kind });
    plant.step(HOUR_S);
    const { temperatureC, currentA, insulationMOhm } = plant.truth('pipe');
    expect([temperatureC, currentA, insulationMOhm].every(Number.isFinite)).toBe(true);
  });

  it('are told what is wrong, and the plant is left as it was', () => {
    const plant = pipePlant();
    expect(() => plant.inject('pip', { kind: 'open-cable' })).toThrow('no circuit "pip"');
    expect(() => plant.inject('pipe', { kind: 'cut' })).toThrow('"cut" is not a fault');
    expect(() => plant.inject('pipe', { kind: 'overcurrent', factor: NaN })).toThrow('factor');
    expect(() => plant.inject('pipe', { kind: 'partial-loss', cables: 2 })).toThrow('whole load');
    expect(() => plant.unplug('roof')).toThrow('no gateway or device "roof"');
    expect(() => plant.step(NaN)).toThrow('Cannot step');
    expect(plant.truth('pipe').faults).toEqual([]);
  });
});

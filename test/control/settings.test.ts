import { describe, expect, it } from 'vitest';
import { sitePlan } from '../../src/control/plan.js';
import { siteFrom } from '../support/site.js';
import { hotWater, MINUTE, pipe, SECOND, siteData } from './rig.js';

const planOf = (circuit, settings) =>
  sitePlan(siteFrom(siteData({ a: circuit }, settings))).plans[0];

describe('the control keys', () => {
  it('take a bare mode, and fill in defaults', () => {
    expect(planOf(pipe({}, { control: 'thermostat' }))).toMatchObject({
      hysteresisK: 1,
      minOnMs: 30 * SECOND,
      minOffMs: 30 * SECOND,
      highLimitC: 60,
      onStop: 'on',
      selfTest: { everyMs: 24 * 60 * MINUTE, durationMs: 30 * SECOND },
    });
  });

  it('read US units', () => {
    const plan = planOf(pipe({ hysteresis: '3.6 °F', highLimit: '104 °F' }));
    expect(plan.hysteresisK).toBeCloseTo(2);
    expect(plan.highLimitC).toBeCloseTo(40);
  });

  it('leave a circuit with an output but no mode alone', () => {
    expect(planOf(pipe({}, { control: undefined }))).toBeUndefined();
  });

  it('schedule no self-test behind a thermostat on site', () => {
    const circuit = pipe({}, { control: 'always-on', thermostat: { sensor: 'pipe' } });
    expect(planOf(circuit).selfTest.everyMs).toBeUndefined();
  });

  it.each([
    [pipe({ mode: 'termostat' }), /control\.mode.*thermostat/],
    [pipe({}, { roles: [] }), /needs points\.temperature/],
    [pipe({}, { setpoint: undefined }), /needs the circuit's setpoint/],
    [pipe({ highLimit: '6 °C' }), /highLimit: must be above 6 °C/],
    [pipe({ runOn: '5 min' }), /runOn: applies only in modes follow and de-icing/],
    [pipe({ notBefore: '2026-02-30' }), /notBefore: must be a date/],
    [pipe({ onSensorLoss: '120 %' }), /onSensorLoss: must be on, off or a share/],
    [hotWater({ softStart: '8 min' }), /needs switchgear: solid-state/],
    [hotWater({ economy: { from: '25:00', to: '05:00' } }), /from: must be a 24-hour time/],
    [hotWater({ disinfection: { hold: '5 min' } }), /needs the circuit's disinfectionTemperature/],
  ])('name the place and the cause of a mistake (%#)', (circuit, message) => {
    expect(() => planOf(circuit)).toThrow(message);
  });

  it('refuse a current limit that a circuit exceeds alone', () => {
    expect(() => planOf(pipe(), { control: { currentLimit: '4 A' } })).toThrow(/4\.1 A that "a"/);
  });

  it.each([
    ['one name', (data) => (data.circuits.b.points.output = 'io.a-output')],
    ['two names', (data) => (data.devices.io.points['b-output'].address = 0)],
  ])('refuse two circuits on one output under %s', (_, share) => {
    const data = siteData({ a: pipe(), b: pipe() });
    share(data);
    expect(() => siteFrom(data)).toThrow(/circuits\.b\.points\.output.*already the output of/);
  });

  it('refuse an output that cannot be written', () => {
    const data = siteData({ a: pipe() });
    data.devices.io.points['a-output'].table = 'discrete';
    expect(() => siteFrom(data)).toThrow('cannot be written');
  });
});

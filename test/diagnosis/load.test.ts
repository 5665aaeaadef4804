import { describe, expect, it } from 'vitest';
import { DAYS, heatingPipe, HOURS, idlePipe, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

const open = { ...heatingPipe, current: 0 };
const drawing = (share) => ({ ...heatingPipe, current: share * PIPE_A });

describe('no current', () => {
  it('is no fault while the thermostat is satisfied, and proves nothing', () => {
    const site = rig(pipeSite());
    site.pipe(HOURS, idlePipe);
    expect(site.raised).toEqual([]);
    expect(site.view().lastProvenAt).toBeNull();
  });

  it('is an open cable while heat is called for, until the cable is seen heating', () => {
    const site = rig(pipeSite());
    site.pipe(70, open);
    expect(site.alarm('circuit-failed').message).toContain(
      'draws 0 A where 4.1 A is expected at 230 V',
    );
    site.pipe(HOURS, idlePipe);
    site.pipe(HOURS, { ...heatingPipe, current: null });
    expect(site.kinds()).toEqual(['circuit-failed']);
    site.pipe(40, heatingPipe);
    expect(site.kinds()).toEqual([]);
  });

  it('takes a temperature clearly under the setpoint as the call for heat', () => {
    const site = rig(pipeSite({}, ['current', 'temperature']));
    site.pipe(HOURS, { current: 0, temperature: 3.2 });
    expect(site.raised).toEqual([]);
    site.pipe(HOURS, { current: 0, temperature: 1.5 });
    expect(site.raised).toEqual(['circuit-failed']);
  });

  it('is one lost supply when the voltage is gone too, also at rest', () => {
    const site = rig(pipeSite());
    site.pipe(MINUTES, idlePipe);
    site.pipe(2 * MINUTES, { ...idlePipe, voltage: 0 });
    expect(site.raised).toEqual(['supply-lost']);
    site.pipe(HOURS, { ...open, voltage: 0, temperature: 1.2 });
    site.pipe(HOURS, { ...open, voltage: null, temperature: null });
    expect(site.raised).toEqual(['supply-lost']);
  });

  it('does not take a voltage that is measured after the contactor for a lost supply', () => {
    const site = rig(pipeSite());
    site.pipe(4 * HOURS, (s) => (s % HOURS < 600 ? heatingPipe : { ...idlePipe, voltage: 0 }));
    expect(site.raised).toEqual([]);
  });

  it.each([
    [1.3, 0.6, 'current-low'],
    [0.6, 1.3, 'current-high'],
  ])('hands over from a load of %d to one of %d, and then clears', (first, second, kind) => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(first));
    site.pipe(10 * MINUTES, drawing(second));
    expect(site.kinds()).toEqual([kind]);
    site.pipe(MINUTES, drawing(first));
    site.pipe(10 * MINUTES, heatingPipe);
    expect(site.kinds()).toEqual([]);
  });

  it('hands over to a low current when only part of the load returns', () => {
    const site = rig(pipeSite());
    site.pipe(2 * MINUTES, open);
    site.pipe(4 * MINUTES, drawing(0.5));
    expect(site.kinds()).toEqual(['circuit-failed']);
    site.pipe(3 * MINUTES, drawing(0.5));
    expect(site.kinds()).toEqual(['current-low']);
  });

  it("does not let yesterday's alarm hide a thermostat that no longer calls", () => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(0.5));
    site.pipe(20 * MINUTES, { ...idlePipe, temperature: 1.4 });
    expect(site.alarm('temperature-low').evidence.cause).toBe('no-demand');
  });
});

describe('constant-wattage cable', () => {
  it.each([
    [207, 1.1],
    [253, 0.95],
  ])('is healthy at %i V with %f times its resistance', (voltage, factor) => {
    const site = rig(pipeSite());
    site.pipe(HOURS, { ...heatingPipe, voltage, current: voltage / ((230 ** 2 / 935) * factor) });
    expect(site.raised).toEqual([]);
    expect(site.view().lastProvenAt).not.toBeNull();
  });

  it('counts the cables that are open', () => {
    const site = rig(pipeSite({ cable: { type: 'ECflex 18T', length: '52 m', count: 3 } }));
    site.pipe(6 * MINUTES, drawing(2));
    expect(site.alarm('current-low').message).toBe(
      'The circuit draws 8.1 A where 12.2 A is expected at 230 V: 1 of 3 cables is probably open.',
    );
  });

  it('speaks in watts on a power-only meter', () => {
    const site = rig(pipeSite({}, ['power', 'demand']));
    site.pipe(HOURS, { power: 935 * 0.9 ** 2, demand: 1 });
    expect(site.raised).toEqual([]);
    site.pipe(6 * MINUTES, { power: 460, demand: 1 });
    expect(site.alarm('current-low').evidence).toMatchObject({ unit: 'W', measured: 460 });
  });

  it('finds too much current, and a welded contactor', () => {
    const site = rig(pipeSite());
    site.pipe(6 * MINUTES, drawing(1.3));
    site.pipe(6 * MINUTES, { ...heatingPipe, demand: 0 });
    expect(site.raised).toEqual(['current-high', 'stuck-on']);
    expect(site.kinds()).toEqual(['stuck-on']);
  });

  it('narrows its band with a baseline that a slow decline does not move', () => {
    const site = rig(pipeSite({}, ['current', 'voltage', 'demand']), 600);
    site.pipe(DAYS, drawing(1.04));
    expect(site.view().expected.basis).toBe('baseline');
    // Still within the label's tolerance at the end.
    site.pipe(60 * DAYS, (s) => drawing(1.04 - (0.12 * s) / (60 * DAYS)));
    expect(site.raised).toEqual(['current-low']);
    expect(site.memory().baseline.ratio).toBeCloseTo(1.04, 3);
  });

  it('never learns a fault as its baseline', () => {
    const site = rig(pipeSite(), 60);
    site.pipe(5 * HOURS, drawing(0.7));
    expect(site.memory().baseline.samples).toBe(0);
    expect(site.alarm('current-low').advice).toContain('site file');
  });

  it('allows for a meter that counts in steps of 0.1 A on a short cable', () => {
    // 130 W is 0.565 A, which such a meter shows as 0.5 or 0.6.
    const site = rig(pipeSite({ cable: { type: 'ECflex 18T', length: '7.3 m' } }), 60);
    site.pipe(4 * HOURS, { ...heatingPipe, current: 0.6 });
    site.pipe(HOURS, { ...heatingPipe, voltage: 222, current: 0.5 });
    expect(site.raised).toEqual([]);
  });
});

describe('self-limiting cable', () => {
  // 25 W/m at 10 °C.
  const steadyA = (25 * 46) / 230;
  const keys = { cable: { type: 'ECpipeguard 25', length: '46 m' } };
  const at = (current) => ({ ...heatingPipe, temperature: 10, current });

  it('lets a sevenfold inrush pass, however short the alarm delay', () => {
    const site = rig({ ...pipeSite(keys), alarms: { delay: '1 s' } }, 1);
    site.pipe(5, idlePipe);
    site.pipe(10 * MINUTES, (s) => at(steadyA * (1 + 6 * Math.exp(-s / 60))));
    expect(site.raised).toEqual([]);
  });

  it('knows a high current that does not fall from inrush', () => {
    const site = rig({ ...pipeSite(keys), alarms: { delay: '1 s' } }, 1);
    site.pipe(65, at(2 * steadyA));
    expect(site.raised).toEqual(['current-high']);
  });

  it('gives the dead length, and is not cleared by the next inrush', () => {
    const site = rig(pipeSite(keys));
    site.pipe(6 * MINUTES, at(steadyA / 2));
    expect(site.alarm('current-low').message).toContain('about 23 m of 46 m');
    for (let cycle = 0; cycle < 5; cycle++) {
      site.pipe(10 * MINUTES, idlePipe);
      site.pipe(3 * MINUTES, (s) => at((steadyA / 2) * (1 + 6 * Math.exp(-s / 100))));
    }
    expect(site.kinds()).toEqual(['current-low']);
  });

  it('expects less current on a warm pipe', () => {
    const site = rig(pipeSite(keys));
    site.pipe(HOURS, at(steadyA));
    site.pipe(HOURS, { ...at(steadyA * (1 - 0.02 * 25)), temperature: 35 });
    expect(site.raised).toEqual([]);
  });
});

describe('under our own control', () => {
  const controlled = () =>
    rig(
      pipeSite({ control: { mode: 'thermostat' } }, [
        'current',
        'voltage',
        'temperature',
        'output',
      ]),
    );
  const on = { commanded: true, confirmed: true };
  const off = { commanded: false, confirmed: true };
  const dead = { current: 0, voltage: 230, temperature: 4, output: 1 };

  it.each([
    ['a soft start', { ...on, softStart: true }, dead],
    ['a self-test', { ...on, selfTest: true }, dead],
    ['a write that was not taken', { ...on, confirmed: false }, { ...dead, output: 0 }],
    ['load shedding', { ...off, shed: true }, { ...dead, output: 0, temperature: 2.5 }],
    ['a lock-out', { ...off, lockedOut: true }, { ...dead, output: 0, voltage: 0 }],
  ])('%s raises nothing', (_, activity, values) => {
    const site = controlled();
    site.pipe(MINUTES, { ...dead, output: 0, temperature: 6 });
    site.activities.pipe = activity;
    site.pipe(HOURS, values);
    expect(site.raised).toEqual([]);
  });

  it.each([
    [3.5, 'critical'],
    [15, 'high'],
  ])('rates its own trip at %d °C as %s', (temperature, priority) => {
    const site = controlled();
    site.activities.pipe = { ...off, tripped: true };
    site.pipe(MINUTES, { ...dead, output: 0, temperature });
    expect(site.alarm('ground-fault').priority).toBe(priority);
  });

  it('finds an open cable, and a pipe that freezes while locked out', () => {
    const site = controlled();
    site.activities.pipe = { ...off, lockedOut: true };
    site.pipe(20 * MINUTES, { ...dead, output: 0, temperature: 1.2 });
    expect(site.alarm('temperature-low').message).toContain('locked out');
    site.activities.pipe = on;
    site.pipe(2 * MINUTES, dead);
    expect(site.kinds()).toContain('circuit-failed');
  });
});

describe('time to freeze', () => {
  const roles = ['current', 'voltage', 'temperature', 'demand', 'ambient'];

  it('brackets the hand calculation, and sets the priority', () => {
    // DN40 steel: 1.37 l of water and 3.6 kg of wall are 7,470 J/(m·K); the loss is 0.31 W/(m·K).
    // 7470 / 0.31 × ln(15 / 10) = 2.7 h.
    const site = rig(pipeSite({}, roles));
    site.pipe(2 * MINUTES, { ...open, temperature: 5, ambient: -10 });
    const { priority, evidence, message } = site.alarm('circuit-failed');
    expect(evidence.timeToFreeze.min).toBeGreaterThan(1);
    expect(evidence.timeToFreeze.min).toBeLessThan(2.7);
    expect(evidence.timeToFreeze.max).toBeGreaterThan(2.7);
    expect(evidence.timeToFreeze.max).toBeLessThan(6);
    expect(message).toContain('still water at 5 °C, air from -13 °C to -8 °C');
    expect(priority).toBe('critical');
    site.pipe(MINUTES, { ...heatingPipe, ambient: -10 });
    expect(site.view().timeToFreeze).toBeNull();
  });

  it('wakes nobody in mild air, and rises when it turns cold', () => {
    const site = rig(pipeSite({}, roles));
    site.pipe(2 * MINUTES, { ...open, ambient: 4 });
    expect(site.alarm('circuit-failed').priority).toBe('medium');
    site.pipe(10, { ...open, ambient: -6 });
    expect(site.alarm('circuit-failed').priority).toBe('critical');
  });

  it('counts down without a pipe sensor', () => {
    const site = rig(pipeSite({}, ['current', 'demand']), 60);
    site.pipe(2 * MINUTES, { current: 0, demand: 1 });
    const { max } = site.view().timeToFreeze;
    site.pipe(2 * HOURS, { current: 0, demand: 1 });
    expect(site.view().timeToFreeze.max).toBeCloseTo(max - 2, 0);
  });
});

// A fault that changes its form stays one alarm, and is never called gone on the way.
import { describe, expect, it } from 'vitest';
import { signature } from '../alarms/rig.js';
import { heatingPipe, HOURS, idlePipe, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

const drawing = (share) => ({ ...heatingPipe, current: share * PIPE_A });
const open = drawing(0);
const isolated = { ...open, voltage: 0 };
const WITH_AIR = ['current', 'voltage', 'temperature', 'demand', 'ambient'];

describe('a fault that changes', () => {
  it.each([
    [0.5, 0, 'current-low', 'circuit-failed'],
    [1.5, 0, 'current-high', 'circuit-failed'],
    [0, 0.5, 'circuit-failed', 'current-low'],
    [0.5, 1.5, 'current-low', 'current-high'],
    [1.5, 0.5, 'current-high', 'current-low'],
  ])('from %d to %d of the load replaces %s by %s', (first, second, earlier, later) => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(first));
    site.pipe(HOURS, drawing(second));
    expect(site.told).toEqual([`raised ${earlier}`, `raised ${later}`, `replaced ${earlier}`]);
    expect(site.engine.list()).toHaveLength(1);
    site.pipe(10 * MINUTES, heatingPipe);
    expect(site.told.slice(3)).toEqual([`cleared ${later}`]);
  });

  it.each([
    ['acknowledged', (engine, id, now) => engine.acknowledge(id, signature, now)],
    ['shelved', (engine, id, now) => engine.shelve(id, 86_400_000, signature, now)],
  ])('calls for a person when a weak circuit that was %s dies', (_, setAside) => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(0.5));
    setAside(site.engine, site.alarm('current-low').id, site.clock.now());
    site.pipe(2 * MINUTES, open);
    expect(site.engine.list()).toMatchObject([{ kind: 'circuit-failed', state: 'unacknowledged' }]);
  });

  it('is no less urgent dead than it was weak', () => {
    // Air at 4 °C cannot freeze the pipe, which alone would make the failure medium.
    const site = rig(pipeSite({}, WITH_AIR));
    site.pipe(10 * MINUTES, { ...drawing(0.5), temperature: 1.5, ambient: 4 });
    expect(site.alarm('current-low').priority).toBe('critical');
    site.pipe(2 * MINUTES, { ...open, temperature: 1.5, ambient: 4 });
    expect(site.engine.list()).toMatchObject([{ kind: 'circuit-failed', priority: 'critical' }]);
  });

  it('keeps the weak alarm through a moment without current', () => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(0.5));
    site.pipe(40, open);
    site.pipe(HOURS, drawing(0.5));
    expect(site.told).toEqual(['raised current-low']);
  });

  it('keeps the weak alarm where the site file suppresses the failed one', () => {
    const site = rig(pipeSite({ alarms: { kinds: { 'circuit-failed': { suppress: true } } } }));
    site.pipe(10 * MINUTES, drawing(0.5));
    site.pipe(HOURS, open);
    expect(site.told).toEqual(['raised current-low']);
  });

  it('keeps the weak alarm through a power cut, whose end does not mend the cable', () => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, drawing(0.5));
    site.pipe(HOURS, isolated);
    site.pipe(HOURS, idlePipe);
    expect(site.told).toEqual(['raised current-low', 'raised supply-lost', 'cleared supply-lost']);
  });

  it('does not ring all night for a joint that is weak and open by turns', () => {
    const site = rig(pipeSite());
    site.pipe(4 * HOURS, (s) => (s % 600 < 420 ? drawing(0.5) : open));
    // Three raises of each kind make it a chattering alarm, which is held.
    expect(site.raised).toHaveLength(6);
    site.pipe(HOURS, open);
    expect(site.kinds()).toEqual(['circuit-failed']);
    expect(site.told.filter((words) => words.startsWith('cleared'))).toEqual([]);
  });

  it('does not call a lost supply over when it returns to an open cable', () => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, isolated);
    site.pipe(10 * MINUTES, open);
    expect(site.told).toEqual([
      'raised supply-lost',
      'raised circuit-failed',
      'replaced supply-lost',
    ]);
  });

  it('clears a lost supply whose contactor closes a little after its return', () => {
    const site = rig(pipeSite());
    site.pipe(10 * MINUTES, isolated);
    site.pipe(40, open);
    site.pipe(MINUTES, heatingPipe);
    expect(site.told).toEqual(['raised supply-lost', 'cleared supply-lost']);
  });

  it.each([
    ['circuit-failed', open],
    ['supply-lost', isolated],
  ])('does not call a trip over when its reset leaves %s', (kind, after) => {
    const site = rig(pipeSite({}, ['current', 'voltage', 'temperature', 'demand', 'trip']));
    site.pipe(10 * MINUTES, { ...isolated, trip: 1 });
    site.pipe(10 * MINUTES, { ...after, trip: 0 });
    expect(site.told).toEqual(['raised ground-fault', `raised ${kind}`, 'replaced ground-fault']);
  });

  it('replaces a lost supply by a trip whose contact is read late', () => {
    const site = rig(pipeSite({}, ['current', 'voltage', 'temperature', 'demand', 'trip']));
    site.pipe(10 * MINUTES, { ...isolated, trip: null });
    site.pipe(10 * MINUTES, { ...isolated, trip: 1 });
    expect(site.kinds()).toEqual(['ground-fault']);
    expect(site.told.at(-1)).toBe('replaced supply-lost');
  });

  it('keeps a leakage warning beside a failure, as it is not known to be over', () => {
    const site = rig(pipeSite({}, ['current', 'voltage', 'temperature', 'demand', 'leakage']));
    site.pipe(10 * MINUTES, { ...heatingPipe, leakage: 13 });
    site.pipe(10 * MINUTES, { ...open, leakage: 0 });
    expect(site.kinds()).toEqual(['circuit-failed', 'ground-fault']);
  });
});

describe('a failed circuit that is isolated', () => {
  function failedAndIsolated(data = pipeSite()) {
    const site = rig(data);
    site.pipe(MINUTES, idlePipe);
    site.pipe(10 * MINUTES, open);
    site.pipe(HOURS, isolated);
    return site;
  }

  it('stays one alarm, which follows the repair', () => {
    const site = failedAndIsolated();
    expect(site.alarm('circuit-failed').message).toContain('its supply is now off');
    // The electrician tries the breaker, and goes on working.
    site.pipe(5 * MINUTES, idlePipe);
    site.pipe(HOURS, { ...idlePipe, voltage: 0 });
    site.pipe(MINUTES, idlePipe);
    expect(site.alarm('circuit-failed').message).toContain('The supply is back');
    site.pipe(MINUTES, heatingPipe);
    expect(site.told).toEqual(['raised circuit-failed', 'cleared circuit-failed']);
  });

  it('still calls when its pipe comes close to freezing', () => {
    const site = rig(pipeSite({}, WITH_AIR));
    site.pipe(10 * MINUTES, { ...open, ambient: 4 });
    site.pipe(HOURS, { ...isolated, ambient: 4 });
    site.pipe(HOURS, { ...isolated, ambient: -10, temperature: 1 });
    expect(site.told).toEqual(['raised circuit-failed', 'priority circuit-failed']);
    expect(site.alarm('circuit-failed').evidence.timeToFreeze.min).toBeLessThan(1);
  });

  it('tells of a supply that is lost hours after the repair, before the cable is proven', () => {
    const site = failedAndIsolated();
    site.pipe(3 * HOURS, idlePipe);
    site.pipe(10 * MINUTES, { ...idlePipe, voltage: 0 });
    expect(site.raised).toEqual(['circuit-failed', 'supply-lost']);
  });

  it('stays one alarm on a second visit, when the first did not mend it', () => {
    const site = failedAndIsolated();
    site.pipe(3 * HOURS, idlePipe);
    site.pipe(10 * MINUTES, open);
    site.pipe(HOURS, isolated);
    expect(site.told).toEqual(['raised circuit-failed']);
  });

  it('is a lost supply where the site file suppresses the failure', () => {
    const alarms = { kinds: { 'circuit-failed': { suppress: true } } };
    expect(failedAndIsolated(pipeSite({ alarms })).told).toEqual(['raised supply-lost']);
  });
});

import { describe, expect, it } from 'vitest';
import { hotWater, MINUTE, pipe, rig, SECOND } from './rig.js';

const settled = () => new Promise((done) => setImmediate(done));

/** A site whose polls are judged, and go to control as `carry` has it. */
function watched(circuits) {
  const site = rig(circuits);
  const { watchdog } = site.running.service;
  watchdog.start();
  site.flow = async (durationMs, carry = () => undefined) => {
    for (let ms = 0; ms < durationMs; ms += 2 * SECOND) {
      site.clock.advance(2 * SECOND);
      const poll = site.read();
      site.running.events.emit('poll', poll);
      for (const stage of ['diagnose', 'alarms']) watchdog.passed(stage);
      await carry(poll);
      await settled();
    }
  };
  site.whole = (poll) => site.control.write(site.control.decide(poll));
  site.stall = () => site.alarms().find(({ kind }) => kind === 'monitoring-stalled');
  return site;
}

describe('a flow that no longer reaches the write node', () => {
  it('makes circuits fall back, within their interlocks, and alarms', async () => {
    const site = watched({ a: pipe(), water: hotWater(), tripped: pipe() });
    await site.flow(2 * SECOND, site.whole);
    site.values.tripped.trip = 1;
    await site.flow(16 * SECOND);
    expect(site.coils).toEqual({ a: 1, water: 0, tripped: 0 });
    expect(site.view().reason).toBe('flow-stalled');
    expect(site.stall()).toMatchObject({
      priority: 'high',
      evidence: { cause: 'stage-not-reached', stages: ['control', 'write'] },
    });
    await site.flow(4 * SECOND, site.whole);
    expect(site.coils).toEqual({ a: 0, water: 1, tripped: 0 });
    expect(site.stall()).toBeUndefined();
  });

  it('is in order while it switches every circuit by commands of its own', async () => {
    const site = watched({ a: pipe() });
    site.control.command('a', true, MINUTE);
    await site.flow(50 * SECOND);
    expect([site.heats(), site.stall()]).toEqual([true, undefined]);
    await site.flow(20 * SECOND);
    expect(site.stall()).toBeDefined();
  });
});

it.each([
  ['samples', 'control'],
  ['commands', 'write'],
])("a flow that drops a circuit's %s before %s is an alarm", async (list, stage) => {
  const site = watched({ a: pipe(), b: pipe() });
  site.values.a.temperature = site.values.b.temperature = 1;
  const thinned = (message) =>
    list in message
      ? { ...message, [list]: message[list].filter(({ circuit }) => circuit !== 'b') }
      : message;
  await site.flow(20 * SECOND, (poll) =>
    site.control.write(thinned(site.control.decide(thinned(poll)))),
  );
  expect(site.coils).toEqual({ a: 1, b: 0 });
  expect(site.stall().evidence).toEqual({
    cause: 'circuits-dropped',
    stages: [stage],
    circuits: ['b'],
  });
  await site.flow(4 * SECOND, site.whole);
  expect([site.coils, site.stall()]).toEqual([{ a: 1, b: 1 }, undefined]);
});

// Faults, repairs, lost readings, restarts and people's actions, in any order.
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { signature } from '../alarms/rig.js';
import { HOURS, MINUTES, PIPE_A, pipeSite, rig } from './rig.js';

const POLL_S = 20;
/** It outlasts every delay. */
const SETTLED_S = 7 * MINUTES;
const USUAL_ROLES = ['current', 'voltage', 'temperature', 'demand'];
const DEAD_KINDS = ['circuit-failed', 'supply-lost', 'ground-fault'];
const healthy = { share: 1, supplied: true, tripped: false, called: true, unread: [] };

const change = (key, ...values) => fc.record({ [key]: fc.constantFrom(...values) });
const steps = fc.array(
  fc.tuple(
    fc.oneof(
      { weight: 3, arbitrary: change('share', 0, 0.5, 1, 1.5) },
      change('supplied', true, false),
      change('tripped', true, false),
      change('called', true, false),
      change('unread', [], [], ['current'], ['voltage'], ['trip'], ['demand'], USUAL_ROLES),
      { weight: 2, arbitrary: fc.constantFrom('restart', 'acknowledge', 'shelve') },
    ),
    fc.constantFrom(20, 40, 100, SETTLED_S, SETTLED_S, 40 * MINUTES),
  ),
  { minLength: 2, maxLength: 10 },
);

function readings({ share, supplied, tripped, called, unread }, roles, goneS) {
  const live = supplied && !tripped;
  const values = {
    current: live && called ? share * PIPE_A : 0,
    voltage: live ? 230 : 0,
    // A temperature that never moves is a frozen sensor.
    temperature: (called ? 4.6 : 5.4) + (goneS % 100) / 1000,
    demand: Number(called),
    trip: Number(tripped),
  };
  return Object.fromEntries(
    roles.map((role) => [role, unread.includes(role) ? null : values[role]]),
  );
}

function act(site, action) {
  const alarm = site.engine.list().find(({ active }) => active);
  const now = site.clock.now();
  if (action === 'restart') site.restartPipe();
  else if (alarm && action === 'acknowledge') site.engine.acknowledge(alarm.id, signature, now);
  else if (alarm) site.engine.shelve(alarm.id, 1000 * HOURS, signature, now);
}

function expectAlarmFor({ share, supplied, tripped }, kinds) {
  if (share === 0 || !supplied || tripped) {
    expect(kinds.filter((kind) => DEAD_KINDS.includes(kind))).not.toEqual([]);
  } else if (share !== 1) {
    expect(kinds).toContain(share < 1 ? 'current-low' : 'current-high');
  }
}

test.each([
  [USUAL_ROLES],
  [[...USUAL_ROLES, 'trip']],
  [['current', 'temperature', 'demand', 'trip']],
])('with %j, a fault that shows has its alarm, and a repair ends them all', (roles) => {
  const property = fc.property(steps, (sequence) => {
    const site = rig(pipeSite({}, roles), POLL_S);
    const run = (seconds, pipe) => site.pipe(seconds, (goneS) => readings(pipe, roles, goneS));
    const pipe = { ...healthy };
    run(SETTLED_S, pipe);
    for (const [step, seconds] of sequence) {
      if (typeof step === 'string') act(site, step);
      else Object.assign(pipe, step);
      run(seconds, pipe);
      const shows = seconds >= SETTLED_S && pipe.called && pipe.unread.length === 0;
      if (shows) expectAlarmFor(pipe, site.kinds());
    }
    run(40 * MINUTES, healthy);
    expect(site.kinds()).toEqual([]);
  });
  fc.assert(property, { seed: 62, numRuns: 80 });
});

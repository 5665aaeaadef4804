import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AlarmEngine } from '../../src/alarms/engine.js';
import { fakeClock } from '../support/fake-clock.js';
import { siteFrom } from '../support/site.js';
import { absent, batchOf, HOUR, present, SECOND, signature, siteData, unknown } from './rig.js';

const KIND = 'circuit-failed';
const POLL_MS = 2 * SECOND;
// With a poll every 2 s, 6 s take four sightings and 4 s take three.
const site = siteFrom(siteData({ kinds: { [KIND]: { onDelay: '6 s', offDelay: '4 s' } } }));
const SIGHTINGS = { present: 4, absent: 3 };
const runs = { seed: 182, numRuns: 400 };

const command = (type, fields = {}) => fc.record({ type: fc.constant(type), ...fields });
const polls = command('polls', {
  says: fc.constantFrom('present', 'present', 'absent', 'absent', 'unknown'),
  priority: fc.constantFrom('medium', 'high', 'high', 'critical'),
  count: fc.integer({ min: 1, max: 6 }),
});
const commands = fc.array(
  fc.oneof(
    { weight: 8, arbitrary: polls },
    command('acknowledge'),
    command('shelve', { ms: fc.integer({ min: SECOND, max: 60 * SECOND }) }),
    command('unshelve'),
    command('service', { out: fc.boolean() }),
    command('step', { ms: fc.integer({ min: -9000 * HOUR, max: 9000 * HOUR }) }),
    command('restart'),
  ),
  { maxLength: 60, size: 'max' },
);

/** Plays the commands, and calls `observe` with the engine after each poll and each action. */
function play(list, observe = () => undefined) {
  const clock = fakeClock();
  let count = 0;
  const newId = () => String(++count);
  let engine = new AlarmEngine(site, newId);
  const id = () => engine.list()[0]?.id ?? 'none';
  const actions = {
    polls({ says, priority }) {
      const said = { present: present(KIND, 'pipe', { priority }), absent: absent(KIND) };
      clock.advance(POLL_MS);
      const ticked = engine.tick(clock.now());
      return [...ticked, ...engine.process(batchOf(clock, said[says] ?? unknown()))];
    },
    acknowledge: () => engine.acknowledge(id(), signature, clock.now()),
    shelve: ({ ms }) => engine.shelve(id(), ms, signature, clock.now()),
    unshelve: () => engine.unshelve(id(), signature, clock.now()),
    service: ({ out }) => engine.setOutOfService('pipe', out, signature, clock.now()),
    step: ({ ms }) => clock.step(ms) ?? [],
    restart() {
      const state = engine.stateOf('pipe');
      const saved = new Map(state ? [['pipe', JSON.parse(JSON.stringify(state))]] : []);
      engine = new AlarmEngine(site, newId);
      return engine.restore(saved, clock.now());
    },
  };
  const events = [];
  for (const given of list) {
    for (let round = 0; round < (given.count ?? 1); round++) {
      const before = engine.list();
      const told = actions[given.type](given).flatMap(({ event }) => event ?? []);
      events.push(...told);
      observe({ given, before, after: engine.list(), told, engine });
    }
  }
  return events;
}

test('an alarm is active exactly when a count of sightings says so', () => {
  let turns = 0;
  const property = fc.property(commands, (list) => {
    let active = false;
    let against = 0;
    play(list, ({ given, after }) => {
      const turning = active ? 'absent' : 'present';
      if (given.says === turning) against++;
      else if (given.type === 'restart' || given.says in SIGHTINGS) against = 0;
      if (against === SIGHTINGS[turning]) [active, against, turns] = [!active, 0, turns + 1];
      expect(after.filter((alarm) => alarm.active)).toHaveLength(Number(active));
    });
  });
  fc.assert(property, runs);
  expect(turns).toBeGreaterThan(500);
});

test('every state agrees with its flags, and nothing calls for a person without being told', () => {
  const seen = new Set();
  const property = fc.property(commands, (list) => {
    play(list, ({ given, before, after, told, engine }) => {
      expect(after.length).toBeLessThanOrEqual(1);
      if (given.type === 'restart') expect([after, told]).toEqual([before, []]);
      const [alarm] = after;
      if (!alarm) return;
      seen.add(alarm.state);
      expect(engine.find(alarm.id)).toBe(alarm);
      expect(alarm.clearedAt === null).toBe(alarm.active);
      expect(alarm.state === 'out-of-service').toBe(alarm.active && engine.isOutOfService('pipe'));
      expect(alarm).toMatchObject(
        {
          unacknowledged: { active: true, acknowledged: false, shelf: null },
          acknowledged: { active: true, acknowledgement: signature, shelf: null },
          'returned-unacknowledged': { active: false, acknowledged: false, shelf: null },
          shelved: { shelf: signature },
          'out-of-service': { active: true },
        }[alarm.state],
      );
      const waited = before[0]?.id === alarm.id && before[0].state === 'unacknowledged';
      const calls = told.filter(({ event }) => event === 'raised' || event === 'escalated');
      if (alarm.state === 'unacknowledged' && !waited) expect(calls).not.toEqual([]);
      if (waited) expect(calls.filter(({ event }) => event === 'raised')).toEqual([]);
      for (const call of calls) expect(call.alarm.state).toBe('unacknowledged');
    });
  });
  fc.assert(property, runs);
  expect(seen.size).toBe(5);
});

test('what is told of an alarm starts with its raising, and has one end once the fault is gone', () => {
  const recovery = { type: 'polls', says: 'absent', count: 3 };
  const property = fc.property(commands, (list) => {
    const events = play([...list, recovery]);
    expect(new Set(events.map(({ id }) => id)).size).toBe(events.length);
    const stories = new Map();
    for (const { event, alarm } of events)
      stories.set(alarm.id, `${stories.get(alarm.id) ?? ''}${event} `);
    for (const story of stories.values())
      expect(story).toMatch(/^raised ((raised|escalated|acknowledged) )*cleared (acknowledged )?$/);
  });
  fc.assert(property, runs);
});

test('steps of the wall clock change nothing that is told but its times', () => {
  const outline = (list) =>
    play(list).map(({ event, reason, alarm }) => [event, reason, alarm.id, alarm.state]);
  const property = fc.property(commands, (all) => {
    // Across a restart, only the wall clock can say how much of a shelf is left.
    const list = all.filter(({ type }) => type !== 'restart');
    expect(outline(list)).toEqual(outline(list.filter(({ type }) => type !== 'step')));
  });
  fc.assert(property, runs);
});

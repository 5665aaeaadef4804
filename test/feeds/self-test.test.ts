// Two relays on one meter. The 4 A circuit is warm, and is tested while the 6 A one heats.
import { expect, test } from 'vitest';
import { Controller } from '../../src/control/controller.js';
import { sitePlan } from '../../src/control/plan.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, siteFrom } from '../support/site.js';
import { onOneMeter, siteWith } from './rig.js';

/** `otherC` gives the other pipe's temperature by the second. The tests are asked for at 60 s. */
function testsOf(drawsA, otherC, tested = ['a']) {
  const circuits = onOneMeter({ a: 4, b: 6 }, (n) => ({
    demand: undefined,
    output: `io.relay${n}`,
    temperature: `io.t${n}`,
  }));
  for (const circuit of Object.values(circuits)) circuit.control = { mode: 'thermostat' };
  const controller = new Controller(sitePlan(siteFrom(siteWith(circuits))));
  const clock = fakeClock();
  const relays = { a: 0, b: 0 };
  const results = [];
  for (let second = 0; second < 300; second += 2) {
    for (const id of second === 60 ? tested : [])
      controller.loops.get(id).keep({ testRequestedBy: 'ann' });
    const meter = { current: drawsA * relays.a + 6 * relays.b, voltage: 230 };
    const poll = pollOf(clock, {
      a: { ...meter, output: relays.a, temperature: 15 },
      b: { ...meter, output: relays.b, temperature: otherC(second) },
    });
    const { commands, events } = controller.step(poll.samples, poll);
    for (const { circuit, on } of commands) relays[circuit] = Number(on);
    results.push(...events.map(({ result }) => result));
    clock.advance(2000);
  }
  return results.map(({ circuit, outcome, current }) => [circuit, outcome, current]);
}

test.each([
  [4, 'passed'],
  [2, 'failed'],
  [0, 'failed'],
])('a step of %i A has %s', (drawsA, outcome) => {
  expect(testsOf(drawsA, () => 0)).toEqual([['a', outcome, drawsA]]);
  expect(testsOf(drawsA, () => 15)).toEqual([['a', outcome, drawsA]]);
});

test('a dead cable does not pass on the current of a circuit that starts meanwhile', () => {
  expect(testsOf(0, (second) => (second < 70 ? 15 : 0))).toEqual([['a', 'inconclusive', null]]);
});

test('two tests on one meter take turns', () => {
  expect(testsOf(4, () => 15, ['a', 'b'])).toEqual([
    ['a', 'passed', 4],
    ['b', 'passed', 6],
  ]);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Refusal } from '../../src/control/orders.js';
import { DAY, HOUR, hotWater, MINUTE, pipe, rig, SECOND } from './rig.js';

const often = { selfTest: { every: '10 s', duration: '4 s' }, minOn: '6 s' };
const circuits = {
  frost: pipe(often),
  inverted: pipe({ ...often, mode: 'always-on', inverted: true }),
  water: hotWater({ ...often, switchgear: 'solid-state' }, { disinfectionTemperature: '65 °C' }),
  watched: pipe({}, { control: 'external' }),
};

const id = fc.constantFrom(...Object.keys(circuits));
const on = fc.boolean();
const input = (kind, fields = {}) => fc.record({ kind: fc.constant(kind), id, ...fields });
const action = fc.constantFrom(
  'override-set',
  'override-ended',
  'locked-out',
  'lock-out-ended',
  'trip-reset',
  'self-test-requested',
  'disinfection-requested',
);
const inputs = fc.array(
  fc.oneof(
    { weight: 6, arbitrary: input('poll') },
    { weight: 3, arbitrary: input('order', { action, on }) },
    {
      weight: 2,
      arbitrary: input('temperature', { value: fc.constantFrom(null, -5, 5.5, 20, 90) }),
    },
    input('trip', { value: fc.constantFrom(null, 0, 1) }),
    input('flow', { on }),
    input('forged', { on }),
    input('replay'),
    input('relay', { on }),
    input('online', { on }),
    input('unwired'),
    input('wait', { value: fc.constantFrom(20 * SECOND, 20 * MINUTE) }),
    input('clock', { value: fc.constantFrom(-DAY, HOUR, 8 * DAY) }),
    input('restart', { on }),
  ),
  { minLength: 20, maxLength: 80 },
);

/** Keeps its own account of what is tripped and locked out, and checks every write against it. */
async function play(sequence, seen) {
  const site = rig(circuits, { settings: { control: { stagger: '1 s', currentLimit: '12 A' } } });
  const [tripped, locked] = [new Set(), new Set()];
  const isBlocked = (circuit) => tripped.has(circuit) || locked.has(circuit);
  const batches = [];

  function read() {
    site.clock.advance(2 * SECOND);
    return site.read();
  }

  function noteTrips() {
    for (const [circuit, { trip }] of Object.entries(site.values)) {
      if (site.online && trip === 1 && circuit !== 'watched') tripped.add(circuit);
    }
  }

  const moves = {
    async poll() {
      batches.push(site.control.decide(read()));
      noteTrips();
      await site.control.write(batches.at(-1));
      if (!site.online) return;
      for (const circuit of [...tripped, ...locked]) expect(site.heats(circuit)).toBe(false);
      seen.blockedPolls += tripped.size + locked.size;
    },
    order({ id, action, on }) {
      site.order(action, { on, durationMs: HOUR }, id);
      if (action === 'locked-out') locked.add(id);
      if (action === 'lock-out-ended') locked.delete(id);
      if (action === 'trip-reset') tripped.delete(id);
    },
    temperature: ({ id, value }) => (site.values[id].temperature = value),
    trip: ({ id, value }) => (site.values[id].trip = value),
    flow: ({ id, on }) => site.control.command(id, on, HOUR),
    forged: ({ id, on }) =>
      site.control.write({ ...site.clock.now(), commands: [{ circuit: id, on }] }),
    replay: () => Promise.all(batches.map((batch) => site.control.write(batch))),
    relay: ({ id, on }) => (site.coils[id] = Number(on)),
    online: ({ on }) => (site.online = on),
    unwired() {
      // Long enough for the service to stand in for the flow.
      for (let count = 0; count < 7; count++) site.running.events.emit('poll', read());
      noteTrips();
    },
    wait: ({ value }) => site.clock.advance(value),
    clock: ({ value }) => site.clock.step(value),
    async restart({ on: isOrderly }) {
      if (isOrderly) await site.running.stop();
      site.crash();
    },
  };

  for (const move of sequence) {
    try {
      await moves[move.kind](move);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
    }
    await new Promise((done) => setImmediate(done));
    for (const [circuit, coil] of site.writes.splice(0)) {
      expect(circuit).not.toBe('watched');
      const energises = coil === (circuit === 'inverted' ? 0 : 1);
      expect(energises && isBlocked(circuit), `${circuit} was energised`).toBe(false);
      seen.starts += Number(energises);
    }
  }
  site.store.close();
}

it('no sequence of inputs energises a tripped or locked-out circuit, or writes to a watched one', async () => {
  const seen = { starts: 0, blockedPolls: 0 };
  const property = fc.asyncProperty(inputs, (sequence) => play(sequence, seen));
  await fc.assert(property, { seed: 7, numRuns: 150 });
  expect(seen.starts).toBeGreaterThan(300);
  expect(seen.blockedPolls).toBeGreaterThan(300);
});

// Random sites, faults, disks, reloads, restarts and orders, against a model of what people expect.
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { Refusal } from '../../src/control/orders.js';
import { Poller } from '../../src/modbus/poller.js';
import { StorageError, Store } from '../../src/store/store.js';
import { fakeClock } from '../support/fake-clock.js';
import { tempFolder } from '../support/files.js';
import { pollOf, siteFrom, startSite } from '../support/site.js';
import { DAY, HOUR, MINUTE, pipe, siteData } from './rig.js';

const CABLES = ['a', 'b'];
const pick = fc.constantFrom;
const cable = pick(...CABLES);

const settings = fc.record({
  mode: pick('thermostat', 'always-on'),
  minOn: pick(0, '1 min'),
  onStop: pick('on', 'keep', 'off'),
  onSensorLoss: pick('on', 'off', '50 %'),
  selfTest: pick('off', { every: '4 s', duration: '2 s' }),
});
const order = pick(
  { action: 'locked-out' },
  { action: 'locked-out' },
  { action: 'lock-out-ended' },
  { action: 'trip-reset' },
  { action: 'override-set', on: true, durationMs: HOUR },
  { action: 'override-set', on: false, durationMs: MINUTE },
  { action: 'override-ended' },
  { action: 'self-test-requested' },
);
const change = pick('rename', 'watch', 'switch', 'switch');
const stepOf = (name, ...values) => fc.tuple(fc.constant(name), ...values);
const step = fc.oneof(
  { weight: 5, arbitrary: stepOf('poll', fc.integer({ min: 1, max: 3 })) },
  { weight: 4, arbitrary: stepOf('order', cable, order) },
  { weight: 2, arbitrary: stepOf('groundFault', cable) },
  { weight: 2, arbitrary: stepOf('fillDisk', fc.boolean()) },
  { weight: 2, arbitrary: stepOf('reload') },
  { weight: 2, arbitrary: stepOf('restart', pick('stop', 'power cut')) },
  { weight: 4, arbitrary: stepOf('edit', cable, change, settings, fc.boolean()) },
  stepOf('refusedReload'),
  stepOf('temperature', cable, pick(-5, 20, null)),
  stepOf('unplug', fc.boolean()),
  stepOf('stall'),
  stepOf('flowWish', cable),
  stepOf('stepClock', pick(-DAY, DAY)),
);

class World {
  folder = tempFolder();
  time = fakeClock();
  isFull = false;
  isUnplugged = false;
  /** What was seen to happen, so that a run in which nothing heats does not pass for a proof. */
  seen = new Set();
  breaches = [];

  constructor(controls, inverted, stagger) {
    this.stagger = stagger;
    this.cables = Object.fromEntries(
      CABLES.map((id, index) => [
        id,
        { id, control: controls[index], inverted, heats: false, temperature: -5, trip: 0 },
      ]),
    );
    this.open();
  }

  data() {
    const entries = Object.entries(this.cables);
    const circuits = entries.map(([name, { control, inverted, isWatched }]) => [
      name,
      isWatched ? pipe({}, { control: 'external' }) : pipe({ ...control, inverted }),
    ]);
    const data = siteData(Object.fromEntries(circuits), { control: { stagger: this.stagger } });
    data.circuits = Object.fromEntries(entries.map(([name, { id }]) => [id, data.circuits[name]]));
    return data;
  }

  open() {
    const life = (this.life = { isOver: false });
    const whileAlive = (schedule) => (ms, action) => schedule(ms, () => life.isOver || action());
    const { now, after, every } = this.time;
    const clock = { now, after: whileAlive(after), every: whileAlive(every) };
    this.store = Store.open(this.folder);
    this.store.db.pragma('synchronous = OFF');
    this.fillDisk(this.isFull);
    this.running = startSite(this.data(), { clock, store: this.store }).running;
  }

  close() {
    this.life.isOver = true;
    this.running.service.maintenance.stop();
    this.store.db.close();
  }

  /** The circuit that the site in force has on this cable. */
  circuitOf(name) {
    const circuits = [...this.running.site.circuits.values()];
    return circuits.find(({ points }) => points.output.point === `${name}-output`);
  }

  isSwitched = (name) => this.circuitOf(name).control.mode !== 'external';

  write({ point }, value) {
    if (this.isUnplugged) return { outcome: 'failed', reason: 'the device is offline' };
    const state = this.cables[point.replace('-output', '')];
    state.heats = Boolean(value) !== state.inverted;
    if (state.heats && (state.isTripped || state.isLocked)) this.breaches.push(`${point} went on`);
    if (state.heats && state.wasFreed) this.seen.add('heat after a release');
    return { outcome: 'confirmed' };
  }

  read() {
    const samples = Object.entries(this.cables).map(([name, state]) => {
      const { temperature, trip, heats, inverted } = state;
      const values = { temperature, trip, current: 4.065 * heats, output: +(heats !== inverted) };
      if (this.isUnplugged) for (const role in values) values[role] = null;
      return [this.circuitOf(name).id, values];
    });
    this.time.advance(this.running.site.pollMs);
    return pollOf(this.time, Object.fromEntries(samples));
  }

  async poll(count) {
    for (let done = 0; done < count; done++) {
      const { control } = this.running.service;
      const reached = CABLES.filter((name) => !this.isUnplugged && this.isSwitched(name));
      for (const name of reached) this.cables[name].isTripped ||= this.cables[name].trip === 1;
      await control.write(control.decide(this.read()));
      for (const name of reached) {
        const { heats, isTripped, isLocked } = this.cables[name];
        if (heats && (isTripped || isLocked)) this.breaches.push(`${name} stayed on`);
      }
    }
  }

  /** The fault shows for one poll, as it does when the cable is switched off. */
  async groundFault(name) {
    this.cables[name].trip = 1;
    await this.poll(1);
    this.cables[name].trip = 0;
  }

  order(name, given) {
    const state = this.cables[name];
    if (!this.tries((control) => control.order(this.circuitOf(name).id, { ...given, by: 'me' }))) {
      return;
    }
    if (given.action === 'locked-out') state.isLocked = true;
    if (given.action === 'lock-out-ended')
      Object.assign(state, { isLocked: false, wasFreed: true });
    if (given.action === 'trip-reset') Object.assign(state, { isTripped: false, wasFreed: true });
  }

  tries(action) {
    try {
      action(this.running.service.control);
      return true;
    } catch (error) {
      if (error instanceof Refusal || error instanceof StorageError) return false;
      throw error;
    }
  }

  flowWish = (name) => this.tries((control) => control.command(this.circuitOf(name).id, true, DAY));
  temperature = (name, celsius) => (this.cables[name].temperature = celsius);
  unplug = (isUnplugged) => (this.isUnplugged = isUnplugged);
  stepClock = (stepMs) => this.time.step(stepMs);
  reload = () => this.running.reload(siteFrom(this.data()));
  refusedReload = () => this.running.reload(() => siteFrom({ poll: 'x' })).catch(() => undefined);

  fillDisk(isFull) {
    this.isFull = isFull;
    this.store.db.pragma(`query_only = ${Number(isFull)}`);
  }

  /** Unless it is applied, it takes effect with the next reload or restart. */
  async edit(name, change, control, isApplied) {
    const state = this.cables[name];
    if (change === 'rename') state.id = state.id === name ? `new-${name}` : name;
    else Object.assign(state, { control, isWatched: change === 'watch' });
    if (isApplied) await this.reload();
  }

  async restart(how) {
    if (this.isFull && CABLES.some((name) => this.circuitHeld(name))) this.seen.add('full restart');
    if (how === 'stop') await this.running.stop();
    this.close();
    this.open();
  }

  circuitHeld = (name) => this.cables[name].isTripped || this.cables[name].isLocked;

  /** Polls are read, and the flow does not pass them on. */
  async stall() {
    for (let count = 0; count < 8; count++) {
      this.running.events.emit('poll', this.read());
      await new Promise(setImmediate);
    }
  }
}

it('never energises a tripped or locked-out circuit without a person', async () => {
  let world;
  const write = vi.spyOn(Poller.prototype, 'write');
  write.mockImplementation(async (point, value) => world.write(point, value));
  onTestFinished(() => write.mockRestore());
  const seen = new Set();

  const site = fc.tuple(fc.tuple(settings, settings), fc.boolean(), pick(0, '2 s'));
  const steps = fc.array(step, { minLength: 1, maxLength: 40, size: 'max' });
  const property = fc.asyncProperty(site, steps, async (description, story) => {
    world = new World(...description);
    try {
      for (const [name, ...values] of [...story, ['poll', 2]]) {
        await world[name](...values);
        await new Promise(setImmediate);
      }
      expect(world.breaches).toEqual([]);
      for (const each of world.seen) seen.add(each);
    } finally {
      world.close();
    }
  });
  await fc.assert(property, { seed: 13, numRuns: 60 });
  expect([...seen].sort()).toEqual(['full restart', 'heat after a release']);
});

// Random settings, faults, broken flows, reloads and people's actions, against what people rely on.
import fc from 'fast-check';
import { expect, it, onTestFinished, vi } from 'vitest';
import { verdictOf } from '../../dashboards/src/pages/overview/verdict.js';
import { applyMessage } from '../../dashboards/src/state/live-model.js';
import { Poller } from '../../src/modbus/poller.js';
import { pulseOf } from '../../src/server/live/views.js';
import { FLOOR_A, PIPE_A } from '../diagnosis/rig.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, pollOf, siteFrom, startSite } from '../support/site.js';
import { HOUR, operator } from './rig.js';

const POLL_S = 10;
const DELAY_S = 20;
/** The delay, a flow's 30 s to load, and a poll each for noticing and for the relay. */
const DUE_S = DELAY_S + 30 + 2 * POLL_S;
const LOADS_A = { pipe: PIPE_A, main: FLOOR_A, reserve: FLOOR_A };
const IDS = Object.keys(LOADS_A);
const KINDS = [
  'circuit-failed',
  'current-low',
  'supply-lost',
  'temperature-low',
  'monitoring-stalled',
];

const pick = fc.constantFrom;
const circuit = pick('pipe', ...IDS);
const rule = pick(undefined, undefined, { suppress: true });
const settings = fc.record({
  kinds: fc.record(Object.fromEntries(KINDS.map((kind) => [kind, rule]))),
  slowCause: fc.boolean(),
  setpoint: pick(5, 5, 1),
  lowTemperature: pick(undefined, undefined, -5),
  hasDemand: fc.boolean(),
});
const stepOf = (name, ...values) => fc.tuple(fc.constant(name), ...values);
const action = fc.oneof(
  {
    weight: 4,
    arbitrary: stepOf('set', circuit, fc.record({ temperature: pick(4.6, 1.5, 0, -3) })),
  },
  { weight: 3, arbitrary: stepOf('set', circuit, fc.record({ share: pick(0, 0.5, 1) })) },
  stepOf('set', circuit, fc.record({ voltage: pick(0, 230) })),
  stepOf('set', circuit, fc.record({ isRead: fc.boolean() })),
  { weight: 2, arbitrary: stepOf('acknowledge') },
  { weight: 2, arbitrary: stepOf('shelve', fc.nat(3), pick(60_000, 168 * HOUR)) },
  stepOf('takeOut', circuit, fc.boolean()),
  stepOf('wire', pick('whole', 'whole', 'no diagnose', 'no alarms', 'drops the pipe')),
  stepOf('reload', settings),
  stepOf('restart'),
  stepOf('repair'),
);
const steps = fc.array(fc.tuple(action, pick(POLL_S, DUE_S + POLL_S)), {
  minLength: 4,
  maxLength: 14,
});

function siteData({ kinds, slowCause, setpoint, lowTemperature, hasDemand }) {
  const data = exampleSiteData();
  const { current, voltage, temperature, demand } = data.circuits.pipe.points;
  Object.assign(data.circuits.pipe, {
    setpoint,
    diagnosis: { lowTemperature },
    points: { current, voltage, temperature, ...(hasDemand && { demand }) },
    alarms: { kinds: { 'circuit-failed': slowCause ? { onDelay: '1 d' } : undefined } },
  });
  const alarms = { delay: `${DELAY_S} s`, kinds, healthyRelay: 'io.relay2' };
  return { ...data, poll: `${POLL_S} s`, alarms };
}

class World {
  clock = fakeClock();
  wiring = 'whole';
  relay = 0;
  calls = [];
  /** The seconds for which each circuit has been read at 0 °C or less, and has gone unjudged. */
  icyS = { pipe: 0, main: 0, reserve: 0 };
  unjudgedS = 0;
  plant = {};

  constructor(first, seen) {
    this.data = siteData(first);
    this.seen = seen;
    this.repair();
    this.open();
  }

  get service() {
    return this.running.service;
  }

  open() {
    Object.assign(this, startSite(this.data, { clock: this.clock, store: this.store }));
    this.running.events.on('alarm', ({ event, alarm }) => {
      if (event === 'raised' || event === 'escalated') this.calls.push(alarm);
    });
  }

  repair() {
    for (const id of IDS)
      this.plant[id] = { temperature: 4.6, share: 1, voltage: 230, isRead: true };
  }

  set(id, change) {
    Object.assign(this.plant[id], change);
  }

  wire(wiring) {
    this.wiring = wiring;
  }

  acknowledge() {
    this.service.alarms.acknowledge(this.service.alarms.list(), operator);
  }

  shelve(index, durationMs) {
    const alarm = this.service.alarms.list().at(index);
    if (alarm) this.service.alarms.shelve(alarm, durationMs, operator);
  }

  takeOut(id, out) {
    this.service.alarms.setOutOfService(id, out, operator);
  }

  async reload(next) {
    this.data = siteData(next);
    await this.running.reload(siteFrom(this.data));
  }

  async restart() {
    await this.running.stop();
    for (const id of IDS) this.icyS[id] = 0;
    this.open();
  }

  readings(id) {
    const { temperature, share, voltage, isRead } = this.plant[id];
    // The reserve has proven itself in the first polls, and from then on rests while it is warm.
    const rests =
      id === 'reserve' && temperature > 3 && this.clock.now().monotonicMs > this.provenMs;
    const values = {
      temperature,
      voltage,
      current: voltage && !rests ? share * LOADS_A[id] : 0,
      demand: 1,
    };
    const roles = Object.keys(this.data.circuits[id].points);
    return Object.fromEntries(roles.map((role) => [role, isRead ? values[role] : null]));
  }

  /** As the nodes of the flow do. */
  async poll() {
    const { screening, diagnosis, alarms, watchdog } = this.service;
    this.provenMs ??= this.clock.now().monotonicMs;
    const devices = ['meter', 'io'].map((id) => ({ id, online: true }));
    const values = Object.fromEntries(IDS.map((id) => [id, this.readings(id)]));
    const read = screening.screen(pollOf(this.clock, values, { devices }));
    this.running.events.emit('poll', read);
    if (this.wiring !== 'no diagnose') {
      const samples = read.samples.slice(this.wiring === 'drops the pipe' ? 1 : 0);
      const { poll, batch } = diagnosis.diagnose({ ...read, samples });
      for (const stage of ['diagnose', 'history']) watchdog.passedSamples(stage, poll);
      if (this.wiring !== 'no alarms') {
        alarms.process(batch);
        watchdog.passed(
          'alarms',
          batch,
          batch.assessments.map(({ subject }) => subject),
        );
      }
    }
    this.clock.advance(POLL_S * 1000);
    await Promise.resolve();

    const isJudged = this.wiring === 'whole';
    this.unjudgedS = isJudged ? 0 : this.unjudgedS + POLL_S;
    for (const [id, { temperature, isRead }] of Object.entries(this.plant)) {
      this.icyS[id] = isJudged && isRead && temperature <= 0 ? this.icyS[id] + POLL_S : 0;
    }
  }

  headline() {
    const { live, alarms } = this.service;
    const snapshot = { type: 'snapshot', circuits: live.circuits(), alarms: alarms.list() };
    return verdictOf(applyMessage(undefined, { ...snapshot, ...pulseOf(this.service) })).headline;
  }

  checkIce(id) {
    const { alarms } = this.service;
    const alarm = [...alarms.list(), ...alarms.suppressed()].find(
      ({ kind, subject, active }) => active && kind === 'temperature-low' && subject === id,
    );
    const isSilenced = {
      suppressed: this.data.alarms.kinds['temperature-low']?.suppress,
      'out-of-service': alarms.isOutOfService(id),
      shelved: alarm?.shelf?.by === operator.name,
    }[alarm?.state];
    const wasTold = this.calls.some(
      (call) => call.id === alarm?.id && call.evidence.measured <= 0.5,
    );
    expect(isSilenced ?? wasTold, `${id} is ${alarm?.state ?? 'without an alarm'}`).toBe(true);
    this.seen.add(`ice ${isSilenced ? alarm.state : 'told'}`);
  }

  check() {
    const { alarms } = this.service;
    const icy = IDS.filter((id) => this.icyS[id] > DUE_S);
    for (const id of icy) this.checkIce(id);
    const isUnjudged = this.unjudgedS > DUE_S;
    if (isUnjudged) this.seen.add('unjudged');

    if (this.headline() === 'Everything is protected') {
      this.seen.add('protected');
      const open = alarms.list().filter(({ state }) => state !== 'returned-unacknowledged');
      const hidden = [...open, ...alarms.suppressed(), ...alarms.outOfService()];
      expect({ isUnjudged, icy, hidden }).toEqual({ isUnjudged: false, icy: [], hidden: [] });
    }
    if (this.relay === 1) {
      this.seen.add('all well');
      const isFreezing = icy.includes('pipe') && !alarms.isOutOfService('pipe');
      expect({ isUnjudged, isFreezing }).toEqual({ isUnjudged: false, isFreezing: false });
    }
  }
}

it('ice is told or seen to be silenced, and "all is well" means judged with nothing hidden', async () => {
  let world;
  const seen = new Set();
  vi.spyOn(Poller.prototype, 'start').mockImplementation(() => undefined);
  vi.spyOn(Poller.prototype, 'outputValue').mockImplementation(() => world.relay);
  vi.spyOn(Poller.prototype, 'write').mockImplementation(async (_, value) => {
    world.relay = value;
    return { outcome: 'confirmed' };
  });
  onTestFinished(() => vi.restoreAllMocks());

  const property = fc.asyncProperty(settings, steps, async (first, sequence) => {
    world = new World(first, seen);
    for (const [[name, ...values], seconds] of [[['repair'], DUE_S], ...sequence]) {
      await world[name](...values);
      for (let goneS = 0; goneS < seconds; goneS += POLL_S) {
        await world.poll();
        world.check();
      }
    }
    await world.running.stop();
  });
  await fc.assert(property, { seed: 13, numRuns: 100 });
  expect([...seen].sort()).toEqual([
    'all well',
    'ice out-of-service',
    'ice shelved',
    'ice suppressed',
    'ice told',
    'protected',
    'unjudged',
  ]);
});

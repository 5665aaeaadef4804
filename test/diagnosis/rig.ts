import { AlarmEngine } from '../../src/alarms/engine.js';
import { watchedOnly } from '../../src/control/model.js';
import { SiteWatch } from '../../src/diagnosis/site-watch.js';
import { SiteScreen } from '../../src/screening/site-screen.js';
import { fakeClock } from '../support/fake-clock.js';
import { exampleSiteData, pollOf, siteFrom } from '../support/site.js';

export const MINUTES = 60;
export const HOURS = 3600;
export const DAYS = 86_400;

/** ECflex 18T, 52 m, is labelled 935 W at 230 V; ECflex 10T, 140 m, 1,410 W. */
export const PIPE_A = 935 / 230;
export const FLOOR_A = 1410 / 230;
export const heatingPipe = { current: PIPE_A, voltage: 230, temperature: 4.6, demand: 1 };
export const idlePipe = { current: 0, voltage: 230, temperature: 5.4, demand: 0 };

const POINTS = {
  current: 'meter.current-l1',
  voltage: 'meter.voltage-l1',
  power: 'meter.power-l1',
  energy: 'meter.energy',
  temperature: 'io.t1',
  ambient: 'io.t2',
  demand: 'io.call1',
  output: 'io.relay1',
  insulationResistance: 'io.riso',
  leakage: 'io.leak',
  trip: 'io.trip',
  controllerAlarm: 'io.word',
};

/** The example site with its pipe alone, changed by `keys` and read by points for `roles`. */
export function pipeSite(keys = {}, roles = ['current', 'voltage', 'temperature', 'demand']) {
  const data = exampleSiteData();
  const flags = [{ mask: 0x40, label: 'low current' }];
  Object.assign(data.devices.io.points, {
    leak: { table: 'input', address: 20, unit: 'mA' },
    trip: { table: 'discrete', address: 1 },
    word: { table: 'input', address: 21, flags },
  });
  const points = Object.fromEntries(roles.map((role) => [role, POINTS[role]]));
  return {
    ...data,
    circuits: { pipe: { ...data.circuits.pipe, ...keys, points } },
    zones: undefined,
  };
}

/** As after a week with a plain thermostat that cuts in just under its setpoint. */
function knowThermostat({ circuit, memory }) {
  const cutIn = { sensedC: (circuit.design.setpointC ?? 0) - 0.5, airC: null };
  const cutIns = [cutIn, cutIn, cutIn];
  Object.assign(memory.habits, { cutIns, steadyCalls: 3, watchedMs: 7 * DAYS * 1000 });
}

/**
 * The diagnosis and the alarms of a site, polled every `pollS` seconds. The habits of its
 * thermostats are known, unless it `isNew`.
 */
export function rig(data, pollS = 10, { isNew = false } = {}) {
  const site = siteFrom({ ...data, poll: `${pollS} s` });
  const clock = fakeClock();
  let alarmCount = 0;
  const nextId = () => String(++alarmCount);
  const screen = new SiteScreen(site);
  let engine = new AlarmEngine(site, nextId);
  let watch = new SiteWatch(site, engine);
  if (!isNew) for (const { scene } of watch.circuits.values()) knowThermostat(scene);
  const raised = [];
  const told = [];
  const activities = {};
  const tests = {};
  const control = {
    activity: (id) => ({ ...watchedOnly, ...activities[id] }),
    lastTest: (id) => tests[id],
  };
  const standing = () => engine.list().filter(({ active }) => active);

  /** `values` is `{circuit: {role: value}}`, or a function of the seconds gone that gives that. */
  function run(seconds, values, edit = () => undefined) {
    let result;
    for (let goneS = 0; goneS < seconds; goneS += pollS) {
      const poll = pollOf(clock, typeof values === 'function' ? values(goneS) : values);
      edit(poll);
      result = watch.diagnose(screen.screen(poll), control);
      for (const { action, alarm, event } of engine.process(result.batch)) {
        if (action === 'raised') raised.push(alarm.kind);
        if (event) told.push(`${event.reason ?? event.event} ${alarm.kind}`);
      }
      engine.tick(clock.now());
      clock.advance(pollS * 1000);
    }
    return result;
  }

  /** Keeps only what the store would keep of the circuits. */
  function restart() {
    const stored = (stateOf) => {
      const states = [...site.circuits.keys()].map((id) => [id, stateOf(id)]);
      return new Map(JSON.parse(JSON.stringify(states.filter(([, state]) => state))));
    };
    const circuits = stored((id) => watch.circuits.get(id).scene.memory);
    const alarms = stored((id) => engine.stateOf(id));
    engine = new AlarmEngine(site, nextId);
    watch = new SiteWatch(site, engine, { circuits, zones: new Map(), findWeek: () => undefined });
    engine.restore(alarms, clock.now());
  }

  return {
    raised,
    /** What people are told, as "raised current-low" or, with a reason, "replaced current-low". */
    told,
    get engine() {
      return engine;
    },
    activities,
    tests,
    clock,
    get watch() {
      return watch;
    },
    run,
    restart,
    restartPipe: restart,
    pipe: (seconds, values, edit) =>
      run(
        seconds,
        (goneS) => ({ pipe: typeof values === 'function' ? values(goneS) : values }),
        edit,
      ),
    kinds: () =>
      standing()
        .map(({ kind }) => kind)
        .sort(),
    alarm: (kind) => standing().find((alarm) => alarm.kind === kind),
    view: (id = 'pipe') => watch.view(id, clock.now().timeMs),
    memory: (id = 'pipe') => watch.circuits.get(id).scene.memory,
  };
}

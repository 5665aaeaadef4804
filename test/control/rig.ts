import { listAudit } from '../../src/store/audit.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, siteFrom, startSite } from '../support/site.js';

export const [SECOND, MINUTE, HOUR, DAY] = [1000, 60_000, 3_600_000, 86_400_000];

/** 935 W on its label, which is 4.065 A at 230 V. */
export function pipe(control = {}, keys = {}) {
  return {
    application: 'pipe-frost',
    cable: { type: 'ECflex 18T', length: '52 m' },
    setpoint: '5 °C',
    minAmbient: '-20 °C',
    control: { mode: 'thermostat', minOn: 0, minOff: 0, selfTest: 'off', ...control },
    roles: ['temperature', 'current', 'trip'],
    ...keys,
  };
}

export function hotWater(control = {}, keys = {}) {
  const cable = { type: 'EChotwatt 70', length: '50 m' };
  const design = { application: 'hot-water', cable, setpoint: '55 °C', minAmbient: '18 °C' };
  return pipe({ mode: 'hot-water', ...control }, { ...design, ...keys });
}

/** A site in which each circuit has an output and its own points for its `roles`. */
export function siteData(circuits, settings = {}) {
  const points = {};
  const entries = Object.entries(circuits).map(([id, { roles, ...circuit }], index) => {
    const named = [...roles, 'output'].map((role, place) => {
      const table = { output: 'coil', trip: 'discrete', follow: 'discrete' }[role] ?? 'input';
      const format = table === 'input' ? { type: 'int16', scale: 0.1 } : {};
      points[`${id}-${role}`] = {
        table,
        address: 10 * index + (table === 'coil' ? 0 : place),
        ...format,
      };
      return [role, `io.${id}-${role}`];
    });
    return [id, { ...circuit, points: Object.fromEntries(named) }];
  });
  return {
    site: { id: 'depot', timezone: 'Europe/Copenhagen' },
    poll: '2 s',
    alarms: { delay: '1 s' },
    buses: { panel: { tcp: '127.0.0.1:61001' } },
    devices: { io: { bus: 'panel', unit: 1, points } },
    circuits: Object.fromEntries(entries),
    control: { stagger: 0 },
    ...settings,
  };
}

/**
 * The real service on a fake clock, with relays in memory in place of a bus. Set `values[id][role]`
 * to what a sensor shows, or null; `current` is what flows while the cable is live.
 */
export function rig(circuits, { settings, start, dryRun, store } = {}) {
  const data = siteData(circuits, settings);
  const clock = fakeClock(start);
  const usual = { temperature: 10, ambient: 10, current: 4.065, voltage: 230 };
  const valuesOf = ({ roles }) => Object.fromEntries(roles.map((role) => [role, usual[role] ?? 0]));
  const each = (make) =>
    Object.fromEntries(Object.entries(circuits).map(([id, circuit]) => [id, make(circuit)]));

  const site = {
    data,
    clock,
    store,
    values: each(valuesOf),
    coils: each(() => 0),
    writes: [],
    online: true,
    refusal: undefined,
    heats: (id = 'a') => Boolean(site.coils[id]) !== Boolean(circuits[id].control.inverted),
    view: (id = 'a') => site.control.view(id),
    order: (action, keys = {}, id = 'a') =>
      site.control.order(id, { action, by: 'operator', ...keys }),
    audit: () =>
      listAudit(site.store, 100)
        .map(({ actor, action }) => `${actor} ${action}`)
        .reverse(),
    alarms: () => site.running.service.alarms.list().filter((alarm) => alarm.active),
    alarmKinds: () => site.alarms().map((alarm) => alarm.kind),

    open(options = { dryRun }) {
      Object.assign(site, startSite(data, { clock, store: site.store, ...options }));
      site.connect();
    },
    connect() {
      site.control = site.running.service.control;
      site.running.service.poller.write = async ({ point }, value) => {
        const id = point.replace('-output', '');
        if (!site.online) return { outcome: 'failed', reason: 'the device is offline' };
        site.writes.push([id, value]);
        if (site.refusal) return { outcome: 'failed', reason: site.refusal };
        site.coils[id] = value;
        return { outcome: 'confirmed' };
      };
      // It would tick every second, and misses the diagnosis that these tests leave out.
      site.running.service.watchdog.stop();
    },
    async reload() {
      await site.running.reload(siteFrom(data));
      site.connect();
    },
    /** As after a power cut: nothing is saved or switched on the way down. */
    crash(downMs = 0) {
      site.running.service.alarms.stop();
      clock.advance(downMs);
      site.open();
    },
    read() {
      const samples = Object.entries(site.values).map(([id, values]) => {
        const flowing = values.current && !site.heats(id) ? { current: 0 } : {};
        const all = Object.entries({ ...values, ...flowing, output: site.coils[id] });
        return [
          id,
          Object.fromEntries(all.map(([role, value]) => [role, site.online ? value : null])),
        ];
      });
      return site.running.service.screening.screen(pollOf(clock, Object.fromEntries(samples)));
    },
    /** One poll, with new values for the circuit "a". Gives whether that one heats. */
    async poll(values = {}) {
      if (site.values.a) Object.assign(site.values.a, values);
      clock.advance(site.running.site.pollMs);
      await site.control.write(site.control.decide(site.read()));
      return site.values.a && site.heats();
    },
    /** Gives the share of the polls after which "a" heated. */
    async run(durationMs, afterPoll = () => undefined) {
      const polls = Math.round(durationMs / site.running.site.pollMs);
      let heated = 0;
      for (let count = 0; count < polls; count++) {
        heated += Number(await site.poll());
        afterPoll();
      }
      return heated / polls;
    },
  };
  site.open();
  return site;
}

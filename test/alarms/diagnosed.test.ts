// The alarms behind the real diagnosis, with the default delays.
import { expect, test } from 'vitest';
import { pollOf, startSite } from '../support/site.js';
import { HOUR, MINUTE, SECOND, siteData } from './rig.js';

const POLL_MS = 10 * SECOND;

/** The pipe alone, in `count` copies, with only these points. */
function start(points, count = 1) {
  const data = siteData();
  const pipe = { ...data.circuits.pipe, diagnosis: { lowTemperature: '2 °C' }, points };
  const ids = Array.from({ length: count }, (_, index) => `pipe-${index}`);
  const circuits = Object.fromEntries(ids.map((id) => [id, pipe]));
  const { running, clock } = startSite({ ...data, poll: '10 s', circuits, zones: {} });
  const { diagnosis, alarms, watchdog } = running.service;
  const told = [];
  running.events.on('alarm', ({ event, alarm }) => told.push(`${event} ${alarm.kind}`));

  function run(durationMs, readingsAt, online = true) {
    for (let poll = 0; poll * POLL_MS < durationMs; poll++) {
      const values = Object.fromEntries(ids.map((id) => [id, readingsAt(poll, id)]));
      const links = {
        buses: [{ id: 'panel', online }],
        devices: [{ id: 'io', online: online || null }],
      };
      alarms.process(diagnosis.diagnose(pollOf(clock, values, links)).batch);
      for (const stage of ['diagnose', 'alarms']) watchdog.passed(stage);
      clock.advance(POLL_MS);
    }
  }
  return { alarms, ids, told, run };
}

test.each([
  ['insulation-resistance-low', 'insulationResistance', 'io.riso', 20, 0.5, 500],
  ['temperature-low', 'temperature', 'io.t1', 2, 0.2, 5],
])('a value that hovers on its limit is one %s', (kind, role, point, limit, swing, healthy) => {
  const { told, run } = start({ [role]: point });
  // From noise between two polls to a slow wave that outlasts both delays.
  for (const pollsEachSide of [1, 3, 120]) {
    const side = (poll) => (Math.floor(poll / pollsEachSide) % 2 === 0 ? -1 : 1);
    run(2 * HOUR, (poll) => ({ [role]: limit + side(poll) * swing }));
    expect(told).toEqual([`raised ${kind}`]);
  }
  run(20 * MINUTE, () => ({ [role]: healthy }));
  expect(told).toEqual([`raised ${kind}`, `cleared ${kind}`]);
});

test('a lost gateway is one alarm that names its 50 circuits, and leaves their alarms alone', () => {
  const { alarms, ids, told, run } = start({ insulationResistance: 'io.riso' }, 50);
  const oneWet = (_, id) => ({ insulationResistance: id === 'pipe-7' ? 3 : 800 });
  run(10 * MINUTE, oneWet);
  const [wet] = alarms.list();
  run(HOUR, () => ({ insulationResistance: null }), false);
  expect(alarms.list()).toMatchObject([
    { subject: 'panel', evidence: { circuits: ids } },
    { ...wet, lastSeenAt: '2026-01-15T00:09:50.000Z' },
  ]);
  run(10 * MINUTE, oneWet);
  expect(told).toEqual([
    'raised insulation-resistance-low',
    'raised bus-offline',
    'cleared bus-offline',
  ]);
});

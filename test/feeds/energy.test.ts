// From the poll to the history, on a site of 920 W and 1,380 W with one meter.
import { expect, test } from 'vitest';
import { circuitPoint } from '../../src/influx/points.js';
import { historyOf } from '../history/support.js';
import { HistoryTable } from '../../src/store/history.js';
import { Store } from '../../src/store/store.js';
import { fakeClock } from '../support/fake-clock.js';
import { pollOf, startSite } from '../support/site.js';
import { onOneMeter, readLists, siteWith, threePhase } from './rig.js';

const MINUTE_MS = 60_000;

async function record(circuits, store, start, minutes, values) {
  const data = { ...siteWith(circuits), poll: '1 min' };
  const { running, clock } = startSite(data, { store, clock: fakeClock(start) });
  const { service } = running;
  for (let minute = 0; minute <= minutes; minute++) {
    const poll = pollOf(clock, values(minute));
    readLists(poll);
    service.history.record(service.diagnosis.diagnose(poll).poll);
    clock.advance(MINUTE_MS);
  }
  const period = { from: Date.parse('2026-01-05'), to: clock.now().timeMs };
  const totals = Object.keys(circuits).map((id) => ({
    counted: service.diagnosis.detail(id).counters.energy,
    charted: historyOf(service, id, { quantity: 'energyUsed', ...period }).total.energy,
  }));
  await running.stop();
  return totals;
}

const both = (current, energy, b = 1) => ({
  a: { current, energy, voltage: 230, demand: 1 },
  b: { current, energy, voltage: 230, demand: b },
});
const near = (kwh) => ({ counted: expect.closeTo(kwh, 1), charted: expect.closeTo(kwh, 1) });

test('a shared current is counted once', async () => {
  const circuits = onOneMeter({ a: 4, b: 6 });
  const totals = await record(circuits, Store.inMemory(), '2026-01-05T00:00:00Z', 120, (minute) =>
    minute <= 60 ? both(10, null) : both(4, null, 0),
  );
  expect(totals).toEqual([near(1.84), near(1.38)]);
});

test('a shared counter is split by what each drew, and across a stop by what each can draw', async () => {
  const circuits = onOneMeter({ a: 4, b: 6 }, () => ({ energy: 'meter.energy-l1' }));
  const store = Store.inMemory();
  const first = await record(circuits, store, '2026-01-05T00:00:00Z', 60, (minute) =>
    both(4, 500 + minute / 60, 0),
  );
  expect(first).toEqual([near(1), near(0)]);
  const second = await record(circuits, store, '2026-01-05T11:00:00Z', 2, () => both(4, 511, 0));
  expect(second).toEqual([near(5), near(6)]);
});

test('three phases keep each line in the history and in InfluxDB', async () => {
  const store = Store.inMemory();
  const ramp = { current: [5.774, 5.774, 10], voltage: [230, 230, 230], demand: 1 };
  const totals = await record(
    { ramp: threePhase('delta') },
    store,
    '2026-01-05T00:00:00Z',
    60,
    () => ({ ramp }),
  );
  expect(totals[0].counted).toBeCloseTo(4.6, 2);
  const [stored] = new HistoryTable(store).intervals('ramp', 0, Number.MAX_SAFE_INTEGER);
  const { fields } = circuitPoint('depot', { ...stored, application: 'pipe-frost' });
  expect(fields).toMatchObject({
    current: expect.closeTo(7.18),
    current_l1: 5.774,
    current_l3: 10,
    voltage_l2: 230,
  });
});

// From a register's change in the plant to its alarm at a WebSocket client, at 1,000 circuits.
import assert from 'node:assert/strict';
import { setTimeout as pause } from 'node:timers/promises';
import { waitFor } from '../../support/processes.js';
import { POLL_MS, prepareSite, startPlant, startService } from './rig.js';
import { percentile } from './usage.js';

const DELAY_MS = 1000;
const FAULTS = 300;
/** Shares no factor with the poll interval, so that the faults fall all over it. */
const FAULT_EVERY_MS = 103;
const SETTLING_MS = 10_000;

/** Breaks cables that are heating, and gives the time of each break by circuit. */
async function breakCables(plant) {
  const brokenAtMs = new Map();
  const { circuits } = plant.description;
  // The stride spreads them over the buses, and over the places in a bus's cycle.
  for (let index = 0; index < circuits.length && brokenAtMs.size < FAULTS; index++) {
    const { id } = circuits[(index * 137) % circuits.length];
    if (!(await plant.truth(id)).energised) continue;
    // Or the thermostat might end its call for heat before the delay is over.
    await plant.callForHeat(id);
    brokenAtMs.set(id, await plant.inject(id, { kind: 'open-cable' }));
    await pause(FAULT_EVERY_MS);
  }
  assert.equal(brokenAtMs.size, FAULTS, 'Too few circuits were heating');
  return brokenAtMs;
}

export async function latencyRows({ influx }) {
  const plant = await startPlant(1000);
  const site = await prepareSite(plant, influx, { alarms: { delay: `${DELAY_MS} ms` } });
  const service = await startService(site);
  const alarmedAtMs = new Map();
  await service.listen(({ alarms }, arrivedMs) => {
    for (const { kind, subject } of alarms) {
      if (kind === 'circuit-failed' && !alarmedAtMs.has(subject))
        alarmedAtMs.set(subject, arrivedMs);
    }
  });
  await pause(SETTLING_MS);

  const brokenAtMs = await breakCables(plant);
  const ids = [...brokenAtMs.keys()];
  await waitFor('an alarm for every broken cable', () => ids.every((id) => alarmedAtMs.has(id)));
  const beyondMs = ids.map((id) => alarmedAtMs.get(id) - brokenAtMs.get(id) - POLL_MS - DELAY_MS);
  const p99Ms = percentile(beyondMs, 99);
  return [
    {
      measure: 'Fault to alarm, beyond poll and delay',
      result: `p99 ${p99Ms} ms, worst of ${FAULTS} ${Math.max(...beyondMs)} ms`,
      target: 'p99 under 100 ms',
      met: p99Ms < 100,
    },
  ];
}

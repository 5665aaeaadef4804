// The sensors that are not believed. A restart must not make a broken one believable again.
import { pointName } from '../devices/model.js';
import type { Doubt } from '../readings/poll.js';
import type { Site } from '../site/model.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

export interface SensorDoubt {
  valueC: number;
  doubt: Doubt;
}

/** By "device.point". */
export function sensorDoubts(store: Store): StateTable<SensorDoubt> {
  return new StateTable(store, 'sensor-doubts');
}

/** Format 1 kept the values of frozen sensors in the memories of their circuits. */
export function frozenInFormat1(store: Store, site: Site): [string, SensorDoubt][] {
  const rows = store
    .sql<{ circuit: string; role: 'temperature' | 'ambient'; valueC: number }>(
      `SELECT state.key AS circuit, frozen.key AS role, frozen.value AS valueC
       FROM state, json_each(state.json, '$.frozen') AS frozen WHERE scope = 'diagnosis-circuit'`,
    )
    .all();
  return rows.flatMap(({ circuit, role, valueC }) => {
    const ref = site.circuits.get(circuit)?.points[role];
    return ref ? [[pointName(ref), { valueC, doubt: 'frozen' }] as [string, SensorDoubt]] : [];
  });
}

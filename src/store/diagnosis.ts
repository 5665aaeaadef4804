// What the diagnosis remembers. The readers work without a running service.
import { weekView, type KeptWeek } from '../diagnosis/hot-water.js';
import { memoryFor, type CircuitMemory, type ZoneMemory } from '../diagnosis/memory.js';
import type { CircuitRecord, HotWaterWeek, SetBackView } from '../diagnosis/model.js';
import { circuitRecord } from '../diagnosis/record.js';
import { setBackView } from '../diagnosis/set-back.js';
import type { Circuit } from '../site/model.js';
import type { ResultRange } from './control-results.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

export function circuitMemories(store: Store): StateTable<CircuitMemory> {
  return new StateTable(store, 'diagnosis-circuit');
}

export function zoneMemories(store: Store): StateTable<ZoneMemory> {
  return new StateTable(store, 'diagnosis-zone');
}

/** As last saved. A circuit that was never watched has an empty record. */
export function readCircuitRecord(store: Store, circuit: Circuit): CircuitRecord {
  return circuitRecord(circuit, memoryFor(circuit, circuitMemories(store).get(circuit.id)));
}

export function readSetBack(store: Store, circuit: Circuit, zone: string): SetBackView | null {
  const { habits } = memoryFor(circuit, circuitMemories(store).get(circuit.id));
  return setBackView(circuit, habits.dips, zone);
}

/** Call it inside `store.write`. Weeks are hygiene records, and are all kept. */
export function saveWeek(store: Store, week: KeptWeek): void {
  store
    .sql(
      'INSERT OR REPLACE INTO hot_water_weeks (circuit, start_ms, end_ms, json) VALUES (?, ?, ?, ?)',
    )
    .run(week.circuit, week.startMs, week.endMs, JSON.stringify(week));
}

export function keptWeeks(store: Store, circuit: string, range: ResultRange): KeptWeek[] {
  const { fromMs = 0, toMs = Number.MAX_SAFE_INTEGER, limit = -1 } = range;
  return store
    .sql<{ json: string }>(
      `SELECT json FROM hot_water_weeks WHERE circuit = ? AND end_ms > ? AND start_ms <= ?
       ORDER BY start_ms DESC LIMIT +?`,
    )
    .all(circuit, fromMs, toMs, limit)
    .map(({ json }) => JSON.parse(json) as KeptWeek);
}

/** The weeks that overlap the range, newest first. */
export function listHotWaterWeeks(
  store: Store,
  circuit: string,
  range: ResultRange = {},
): HotWaterWeek[] {
  return keptWeeks(store, circuit, range).map(weekView);
}

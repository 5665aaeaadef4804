// The counters' last readings, and the energy of gaps. Call what writes inside `store.write`.
import type { EnergyGap } from '../history/energy-ledger.js';
import type { CounterMark } from '../history/energy-meter.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

function markTable(store: Store): StateTable<readonly CounterMark[]> {
  return new StateTable(store, 'energy');
}

export function counterMarks(store: Store): readonly CounterMark[] {
  return markTable(store).get('marks') ?? [];
}

export function saveCounterMarks(store: Store, marks: readonly CounterMark[]): void {
  if (marks.length > 0) markTable(store).set('marks', marks);
  else markTable(store).delete('marks');
}

export function addEnergyGaps(store: Store, gaps: readonly EnergyGap[]): void {
  const insert = store.sql(
    `INSERT INTO energy_gaps VALUES (:circuit, :toMs, :fromMs, :energyKwh)
     ON CONFLICT DO UPDATE SET energy_kwh = energy_kwh + :energyKwh`,
  );
  for (const gap of gaps) insert.run(gap);
}

/** A circuit's gaps that overlap [fromMs, toMs). */
export function energyGaps(
  store: Store,
  circuit: string,
  { fromMs, toMs }: { fromMs: number; toMs: number },
): EnergyGap[] {
  return store
    .sql<EnergyGap>(
      `SELECT circuit, from_ms AS fromMs, to_ms AS toMs, energy_kwh AS energyKwh
       FROM energy_gaps WHERE circuit = ? AND to_ms > ? AND from_ms < ?`,
    )
    .all(circuit, fromMs, toMs);
}

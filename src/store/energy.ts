// The counters' last readings, and the energy of gaps. Call what writes inside `store.write`.
import type { EnergyEntries, EnergyGap } from '../history/energy-ledger.js';
import type { CounterMark } from '../history/energy-meter.js';
import { shareKwh, type Span } from '../history/energy-span.js';
import { intervalStart } from '../history/record.js';
import { dateSpans } from '../maintenance/calendar.js';
import type { Site } from '../site/model.js';
import { SECOND_MS } from '../time/durations.js';
import { queueEvent } from './influx-queue.js';
import { storedDigits } from './record-codec.js';
import { StateTable } from './state.js';
import type { Store } from './store.js';

function markTable(store: Store): StateTable<readonly CounterMark[]> {
  return new StateTable(store, 'energy');
}

export function counterMarks(store: Store): readonly CounterMark[] {
  return markTable(store).get('marks') ?? [];
}

/** Cut at the site's midnights and at UTC's, so that a sum by day is right in both. */
function queueGap(store: Store, gap: EnergyGap, site: Pick<Site, 'timezone' | 'circuits'>): void {
  const { circuit } = gap;
  const application = site.circuits.get(circuit)?.design.application ?? 'unknown';
  for (const piece of dateSpans(gap, site.timezone).flatMap((day) => dateSpans(day, 'UTC'))) {
    const kwh = storedDigits(shareKwh(gap, piece));
    queueEvent(store, {
      measurement: 'circuit',
      // Intervals start on whole seconds, and a point at the same time would overwrite theirs.
      timeMs: intervalStart((piece.fromMs + piece.toMs) / 2, SECOND_MS) + 1,
      tags: { circuit, application },
      fields: { energy_used: kwh, energy_in_gap: kwh },
    });
  }
}

/** Stores the counters and the gaps, and queues the gaps' energy for InfluxDB. */
export function saveEnergy(
  store: Store,
  { marks, gaps }: EnergyEntries,
  site: Pick<Site, 'timezone' | 'circuits'>,
): void {
  if (marks.length > 0) markTable(store).set('marks', marks);
  else markTable(store).delete('marks');
  const insert = store.sql(
    `INSERT INTO energy_gaps VALUES (:circuit, :toMs, :fromMs, :energyKwh)
     ON CONFLICT DO UPDATE SET energy_kwh = energy_kwh + :energyKwh`,
  );
  for (const gap of gaps) {
    insert.run(gap);
    if (gap.energyKwh > 0) queueGap(store, gap, site);
  }
}

/** A circuit's gaps that overlap [fromMs, toMs). */
export function energyGaps(store: Store, circuit: string, { fromMs, toMs }: Span): EnergyGap[] {
  return store
    .sql<EnergyGap>(
      `SELECT circuit, from_ms AS fromMs, to_ms AS toMs, energy_kwh AS energyKwh
       FROM energy_gaps WHERE circuit = ? AND to_ms > ? AND from_ms < ?`,
    )
    .all(circuit, fromMs, toMs);
}

// Runs a log through the diagnosis and the alarms, as if it were being polled.
import type { Alarm } from '../alarms/alarm.js';
import { AlarmEngine } from '../alarms/engine.js';
import type { Poll, Readings, Sample } from '../readings/poll.js';
import { roles, type Role } from '../readings/roles.js';
import type { Circuit, Site } from '../site/model.js';
import { isoTime } from '../time/durations.js';
import type { CircuitRecord } from './model.js';
import { circuitRecord } from './record.js';
import type { LogRow } from './replay-log.js';
import { SiteWatch } from './site-watch.js';

/** Worded as it was when raised. `priority` is the highest that it reached. */
export interface ReplayedAlarm extends Pick<
  Alarm,
  'kind' | 'subject' | 'priority' | 'raisedAt' | 'message' | 'advice' | 'evidence'
> {
  /** Null if it still stood when the log ended. */
  clearedAt: string | null;
  /** Set if it ended because a later alarm took over, and not because the fault was gone. */
  replaced?: true;
}

export interface Replay {
  rows: number;
  from: string;
  to: string;
  alarms: ReplayedAlarm[];
  circuits: CircuitRecord[];
}

/** A value speaks until its next one is half an interval late. */
const FRESH_INTERVALS = 1.5;

function usualIntervalMs(rows: readonly LogRow[]): number {
  const intervals = rows
    .map(({ timeMs }, index) => timeMs - (rows[index - 1]?.timeMs ?? timeMs))
    .filter((intervalMs) => intervalMs > 0)
    .sort((a, b) => a - b);
  return intervals[Math.floor((intervals.length - 1) / 2)] ?? 0;
}

/** The latest readings of one circuit. Loggers write slow values only in every few rows. */
class LoggedCircuit {
  readonly intervalMs: number;
  private readonly intervalsMs = new Map<Role, number>();
  private readonly latest: Readings = {};

  constructor(
    private readonly circuit: Circuit,
    rows: readonly LogRow[],
  ) {
    this.intervalMs = usualIntervalMs(rows);
    for (const role of roles) {
      const logged = rows.filter(({ readings }) => readings[role]);
      if (logged.length > 0) this.intervalsMs.set(role, usualIntervalMs(logged));
    }
  }

  /** The circuit with the points that the log has, whatever the site file says. */
  asLogged(): Circuit {
    const { circuit } = this;
    const points: Circuit['points'] = {};
    for (const role of this.intervalsMs.keys()) {
      points[role] = circuit.points[role] ?? { device: circuit.id, point: role };
    }
    const mode = points.output ? circuit.control.mode : 'external';
    return { ...circuit, points, control: { ...circuit.control, mode } };
  }

  take(row: LogRow): void {
    Object.assign(this.latest, row.readings);
  }

  sampleAt(timeMs: number): Sample {
    const readings: Readings = {};
    for (const [role, intervalMs] of this.intervalsMs) {
      const reading = this.latest[role];
      const fresh = reading && timeMs - reading.timeMs <= FRESH_INTERVALS * intervalMs;
      // An empty cell in a column that is written in every row is a gap.
      const missed =
        reading && timeMs - reading.timeMs >= intervalMs && intervalMs <= this.intervalMs;
      readings[role] =
        fresh && !missed ? reading : { value: null, quality: 'bad', cause: 'not-read', timeMs };
    }
    return { circuit: this.circuit.id, readings };
  }
}

function loggedCircuits(site: Site, rows: readonly LogRow[]): Map<string, LoggedCircuit> {
  const rowsOf = new Map([...site.circuits.keys()].map((id) => [id, [] as LogRow[]]));
  for (const row of rows) rowsOf.get(row.circuit)?.push(row);
  const circuits = [...site.circuits.values()];
  return new Map(
    circuits.map((each) => [each.id, new LoggedCircuit(each, rowsOf.get(each.id) ?? [])]),
  );
}

/** One poll for each time in the log. A floor's two circuits are always judged together. */
function* pollsOf(
  site: Site,
  rows: readonly LogRow[],
  logged: ReadonlyMap<string, LoggedCircuit>,
): Generator<Poll> {
  const startMs = rows[0]?.timeMs ?? 0;
  const due = new Set<string | undefined>();
  for (const [index, row] of rows.entries()) {
    const { timeMs, circuit } = row;
    const zone = site.zones.get(site.circuits.get(circuit)?.zone?.id ?? '');
    logged.get(circuit)?.take(row);
    due.add(circuit).add(zone?.main).add(zone?.reserve);
    if (rows[index + 1]?.timeMs === timeMs) continue;
    const samples = [...due].flatMap((id) => logged.get(id ?? '')?.sampleAt(timeMs) ?? []);
    yield { timeMs, monotonicMs: timeMs - startMs, samples, buses: [], devices: [] };
    due.clear();
  }
}

/** `rows` are oldest first. Nothing is stored, and nobody is notified. */
export function replay(site: Site, rows: readonly LogRow[]): Replay {
  const logged = loggedCircuits(site, rows);
  const asLogged: Site = {
    ...site,
    pollMs: Math.max(1, ...[...logged.values()].map((circuit) => circuit.intervalMs)),
    circuits: new Map([...logged].map(([id, circuit]) => [id, circuit.asLogged()])),
  };
  const watch = new SiteWatch(asLogged);
  const engine = new AlarmEngine(asLogged);
  const alarms = new Map<string, ReplayedAlarm>();
  for (const poll of pollsOf(site, rows, logged)) {
    for (const { action, alarm, timeMs } of engine.process(watch.diagnose(poll).batch)) {
      const { kind, subject, priority, raisedAt, message, advice, evidence } = alarm;
      if (action === 'raised' && alarm.state !== 'suppressed') {
        const worded = { message, advice, evidence };
        alarms.set(alarm.id, { kind, subject, priority, raisedAt, clearedAt: null, ...worded });
      }
      const listed = alarms.get(alarm.id);
      if (listed && action === 'escalated') listed.priority = priority;
      const hasEnded = action === 'cleared' || action === 'replaced';
      if (listed && hasEnded) listed.clearedAt = isoTime(timeMs);
      if (listed && action === 'replaced') listed.replaced = true;
    }
  }
  const records = [...watch.circuits.values()]
    .filter(({ scene }) => Object.keys(scene.circuit.points).length > 0)
    .map(({ scene }) => circuitRecord(scene.circuit, scene.memory));
  return {
    rows: rows.length,
    from: isoTime(rows[0]?.timeMs ?? 0),
    to: isoTime(rows.at(-1)?.timeMs ?? 0),
    alarms: [...alarms.values()],
    circuits: records,
  };
}

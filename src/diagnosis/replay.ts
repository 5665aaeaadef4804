// Runs a log through the diagnosis and the alarms, as if it were being polled.
import type { Alarm } from '../alarms/alarm.js';
import { InputError } from '../input/problems.js';
import { groupBy } from '../lists/group-by.js';
import { combined, lineSeries, roleOf, type Series } from '../readings/parts.js';
import type { Poll, Reading, Readings, Sample } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Circuit, Site } from '../site/model.js';
import { DAY_MS, isoTime, MINUTE_MS } from '../time/durations.js';
import type { CircuitRecord } from './model.js';
import { OfflineWatch } from './offline-watch.js';
import { circuitRecord } from './record.js';
import { FRESH_INTERVALS, JudgedTime, roundedDown, type Judged } from './replay-judged.js';
import type { LoggedReadings, LogRow } from './replay-log.js';
import { logSeries } from './replay-values.js';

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
  /** The mean of its circuits' shares. */
  judgedShare: number;
  alarms: ReplayedAlarm[];
  circuits: (CircuitRecord & Judged)[];
}

export interface ReplayOptions {
  /** A value stands until its next row, however long that takes. */
  onChange?: boolean;
}

/** Between the rows of such a log, the standing values are polled at this pace. */
const ON_CHANGE = { pollMs: MINUTE_MS, mostDays: 3 * 366 };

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
  private readonly intervalsMs = new Map<Series, number>();
  private readonly latest: LoggedReadings = {};

  constructor(
    private readonly circuit: Circuit,
    rows: readonly LogRow[],
    private readonly onChange: boolean,
  ) {
    this.intervalMs = onChange ? ON_CHANGE.pollMs : usualIntervalMs(rows);
    for (const role of logSeries) {
      if (role !== roleOf(role) && !circuit.design.connection) continue;
      const logged = rows.filter(({ readings }) => readings[role]);
      if (logged.length > 0) this.intervalsMs.set(role, usualIntervalMs(logged));
    }
  }

  /** The circuit with the points that the log has, whatever the site file says. */
  asLogged(others: readonly LoggedCircuit[] = []): Circuit {
    const { circuit } = this;
    const points: Circuit['points'] = {};
    for (const role of new Set([...this.intervalsMs.keys()].map(roleOf))) {
      const named = circuit.points[role];
      const { device, point } = named ?? { device: circuit.id, point: role };
      const lines = this.linesOf(role)?.map((line) => ({ device: circuit.id, point: line }));
      points[role] = lines ? { device, point, parts: named?.parts ?? lines } : { device, point };
    }
    // The log may give a shared meter in the rows of only one of its circuits.
    for (const role of circuit.feed ? (['current', 'power'] as const) : []) {
      if (circuit.points[role] && others.some((other) => other.has(role)))
        points[role] ??= circuit.points[role];
    }
    const mode = points.output ? circuit.control.mode : 'external';
    return { ...circuit, points, control: { ...circuit.control, mode } };
  }

  has(role: Role): boolean {
    return [...this.intervalsMs.keys()].some((series) => roleOf(series) === role);
  }

  take(row: LogRow): void {
    Object.assign(this.latest, row.readings);
  }

  sampleAt(timeMs: number): Sample {
    const readings: Readings = {};
    for (const series of this.intervalsMs.keys()) {
      const role = roleOf(series);
      const lines = this.linesOf(role)?.map((line) => this.readingAt(line, timeMs));
      readings[role] ??= lines ? combined(role, lines) : this.readingAt(role, timeMs);
    }
    return { circuit: this.circuit.id, readings };
  }

  private linesOf(role: Role): readonly Series[] | undefined {
    const lines = role === 'current' || role === 'voltage' ? lineSeries[role] : undefined;
    return lines && this.intervalsMs.has(lines[0]) ? lines : undefined;
  }

  private readingAt(series: Series, timeMs: number): Reading {
    const reading = this.latest[series];
    const intervalMs = this.intervalsMs.get(series) ?? 0;
    const ageMs = timeMs - (reading?.timeMs ?? -Infinity);
    // An empty cell in a column that is written in every row is a gap.
    const missed = ageMs >= intervalMs && intervalMs <= this.intervalMs;
    const stands = this.onChange || (ageMs <= FRESH_INTERVALS * intervalMs && !missed);
    return reading && stands ? reading : { value: null, quality: 'bad', cause: 'not-read', timeMs };
  }
}

/** The circuits that have rows. */
function loggedCircuits(
  site: Site,
  rows: readonly LogRow[],
  onChange: boolean,
): Map<string, LoggedCircuit> {
  const rowsOf = groupBy(rows, ({ circuit }) => circuit);
  return new Map(
    [...site.circuits].flatMap(([id, circuit]) => {
      const own = rowsOf.get(id);
      return own ? [[id, new LoggedCircuit(circuit, own, onChange)]] : [];
    }),
  );
}

/**
 * One poll for each time in the log, and with `onChange` one for each minute between them. A
 * floor's two circuits are always judged together, and so are those on one meter.
 */
function* pollsOf(
  site: Site,
  rows: readonly LogRow[],
  logged: ReadonlyMap<string, LoggedCircuit>,
  onChange: boolean,
): Generator<Poll> {
  const startMs = rows[0]?.timeMs ?? 0;
  const due = new Set<string | undefined>();
  let tickMs = onChange ? startMs : Infinity;

  function pollAt(timeMs: number, ids: Iterable<string | undefined>): Poll {
    const samples = [...ids].flatMap((id) => logged.get(id ?? '')?.sampleAt(timeMs) ?? []);
    return { timeMs, monotonicMs: timeMs - startMs, samples, buses: [], devices: [] };
  }

  for (const [index, row] of rows.entries()) {
    const { timeMs, circuit } = row;
    for (; tickMs < timeMs; tickMs += ON_CHANGE.pollMs) yield pollAt(tickMs, logged.keys());
    const zone = site.zones.get(site.circuits.get(circuit)?.zone?.id ?? '');
    logged.get(circuit)?.take(row);
    due.add(circuit).add(zone?.main).add(zone?.reserve);
    for (const other of site.circuits.get(circuit)?.feed ?? []) due.add(other);
    if (rows[index + 1]?.timeMs === timeMs) continue;
    const isTick = tickMs === timeMs;
    if (isTick) tickMs += ON_CHANGE.pollMs;
    yield pollAt(timeMs, isTick ? logged.keys() : due);
    due.clear();
  }
}

/** `rows` are oldest first. Nothing is stored, and nobody is notified. */
export function replay(
  site: Site,
  rows: readonly LogRow[],
  { onChange = false }: ReplayOptions = {},
): Replay {
  const [fromMs, toMs] = [rows[0]?.timeMs ?? 0, rows.at(-1)?.timeMs ?? 0];
  if (onChange && toMs - fromMs > ON_CHANGE.mostDays * DAY_MS) {
    throw new InputError(
      `the log runs from ${isoTime(fromMs)} to ${isoTime(toMs)}, and --on-change takes at most 3 years. Check its dates, or split it.`,
    );
  }
  const logged = loggedCircuits(site, rows, onChange);
  const asLogged: Site = {
    ...site,
    pollMs: Math.max(1, ...[...logged.values()].map((circuit) => circuit.intervalMs)),
    circuits: new Map(
      [...site.circuits].map(([id, circuit]) => [
        id,
        (logged.get(id) ?? new LoggedCircuit(circuit, [], onChange)).asLogged(
          (circuit.feed ?? []).flatMap((other) => logged.get(other) ?? []),
        ),
      ]),
    ),
  };
  const judged = new Map(
    [...logged].map(([id, each]) => [id, new JudgedTime(each.asLogged(), each.intervalMs, fromMs)]),
  );
  const offline = new OfflineWatch(asLogged);
  const alarms = new Map<string, ReplayedAlarm>();
  for (const poll of pollsOf(site, rows, logged, onChange)) {
    const diagnosed = offline.take(poll);
    for (const sample of diagnosed.poll.samples)
      judged.get(sample.circuit)?.take(sample, poll.timeMs);
    for (const { action, alarm, timeMs } of diagnosed.changes) {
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
  const circuits = [...offline.watch.circuits].flatMap(([id, { scene }]) => {
    const time = judged.get(id)?.until(toMs);
    return time ? [{ ...circuitRecord(scene.circuit, scene.memory), ...time }] : [];
  });
  const shares = circuits.reduce((sum, { judgedShare }) => sum + judgedShare, 0);
  return {
    rows: rows.length,
    from: isoTime(fromMs),
    to: isoTime(toMs),
    judgedShare: roundedDown(shares / Math.max(1, circuits.length)),
    alarms: [...alarms.values()],
    circuits,
  };
}

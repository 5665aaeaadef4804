import type { Alarm } from '../alarms/alarm.js';
import type { Application } from '../design/index.js';
import type { DiagnosedPoll, DiagnosedSample } from '../readings/diagnosed.js';
import type { BadCause, Quality, Reading } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Circuit } from '../site/model.js';
import { isoTime } from '../time/durations.js';
import type { Part, ServiceContext } from './context.js';
import type { ControlView } from './control/control-service.js';
import type { DiagnosisView } from './diagnosis/diagnosis-service.js';
import type { SiteService } from './site-service.js';

/**
 * `suspect`: something looks wrong, but has not outlasted its alarm delay yet.
 * `unknown`: a reading is missing, or the readings do not tell whether the circuit is heating.
 */
export type CircuitStatus = 'alarm' | 'suspect' | 'unknown' | 'out-of-service' | 'heating' | 'idle';

export interface ReadingView {
  value: number | null;
  quality: Quality;
  time: string;
  cause?: BadCause;
  bound?: 'above' | 'below';
}

export interface CircuitView {
  id: string;
  name: string;
  location: string | null;
  application: Application;
  zone: { id: string; duty: 'main' | 'reserve' } | null;
  setpoint: number | null;
  status: CircuitStatus;
  heating: boolean | null;
  readings: Partial<Record<Role, ReadingView>>;
  /** The ids of its active alarms. */
  alarms: string[];
  diagnosis: DiagnosisView | null;
  control: ControlView | null;
}

function readingView({ timeMs, ...reading }: Reading, fresh: boolean): ReadingView {
  return {
    ...reading,
    // Meters send float32: 8.1, not 8.100000381.
    value: reading.value === null ? null : Number(reading.value.toPrecision(7)),
    quality: reading.quality === 'good' && !fresh ? 'stale' : reading.quality,
    time: isoTime(timeMs),
  };
}

/** The latest state of every circuit, as the API shows it. */
export class LiveState implements Part {
  private latest: DiagnosedPoll | undefined;
  private latestAtMs = -Infinity;
  private samples: Map<string, DiagnosedSample> | undefined;

  constructor(
    private readonly context: ServiceContext,
    private readonly parts: Pick<SiteService, 'alarms' | 'control' | 'diagnosis' | 'watchdog'>,
  ) {}

  start(): void {
    this.context.events.on('diagnosed', this.remember);
  }

  stop(): void {
    this.context.events.off('diagnosed', this.remember);
  }

  get lastPollMs(): number | undefined {
    return this.latest?.timeMs;
  }

  circuits(circuits: Iterable<Circuit> = this.context.site.circuits.values()): CircuitView[] {
    const alarmsByCircuit = new Map<string, Alarm[]>();
    for (const alarm of this.parts.alarms.list()) {
      if (!alarm.active || alarm.subjectType !== 'circuit') continue;
      alarmsByCircuit.set(alarm.subject, [...(alarmsByCircuit.get(alarm.subject) ?? []), alarm]);
    }
    // When the flow stops, the last readings stay behind. They must not go on looking current.
    const ageMs = this.context.clock.now().monotonicMs - this.latestAtMs;
    const fresh = ageMs <= this.parts.watchdog.stallMs;
    return [...circuits].map((circuit) =>
      this.view(circuit, alarmsByCircuit.get(circuit.id) ?? [], fresh),
    );
  }

  private readonly remember = (poll: DiagnosedPoll): void => {
    this.latest = poll;
    this.latestAtMs = this.context.clock.now().monotonicMs;
    this.samples = undefined;
  };

  private view(circuit: Circuit, alarms: Alarm[], fresh: boolean): CircuitView {
    this.samples ??= new Map(this.latest?.samples.map((sample) => [sample.circuit, sample]));
    const sample = this.samples.get(circuit.id);
    const readings: CircuitView['readings'] = {};
    for (const role of Object.keys(circuit.points) as Role[]) {
      if (circuit.points[role])
        readings[role] = readingView(sample?.readings[role] ?? this.notRead(), fresh);
    }
    const heating = fresh ? (sample?.heating ?? null) : null;
    return {
      id: circuit.id,
      name: circuit.name,
      location: circuit.location ?? null,
      application: circuit.design.application,
      zone: circuit.zone ?? null,
      setpoint: circuit.design.setpointC ?? null,
      status: this.status(circuit.id, alarms, heating, readings),
      heating,
      readings,
      alarms: alarms.map((alarm) => alarm.id),
      diagnosis: this.parts.diagnosis.view(circuit.id),
      control: this.parts.control.view(circuit.id),
    };
  }

  private notRead(): Reading {
    return {
      value: null,
      quality: 'bad',
      cause: 'not-read',
      timeMs: this.context.clock.now().timeMs,
    };
  }

  private status(
    id: string,
    alarms: Alarm[],
    heating: boolean | null,
    readings: CircuitView['readings'],
  ): CircuitStatus {
    if (this.parts.alarms.isOutOfService(id)) return 'out-of-service';
    if (alarms.length > 0) return 'alarm';
    const allGood = Object.values(readings).every((reading) => reading.quality === 'good');
    if (heating === null || !allGood) return 'unknown';
    if (this.parts.alarms.isSuspect(id)) return 'suspect';
    return heating ? 'heating' : 'idle';
  }
}

// Settles which temperatures are believed, once, before anything uses a poll.
import { applicationOf } from '../applications/index.js';
import { wattsPerAmp } from '../design/connection.js';
import { pointName, pointsOf } from '../devices/model.js';
import { limitsOf, longestSpanMs, type Limits } from '../diagnosis/limits.js';
import { combined, sensorListRoles } from '../readings/parts.js';
import { goodValue, type Poll, type Reading, type Sample } from '../readings/poll.js';
import type { Circuit, Site } from '../site/model.js';
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import { placementOf, sharedPlacement } from './placement.js';
import {
  newSensorMemory,
  SensorScreen,
  type Placement,
  type SensorMemory,
} from './sensor-screen.js';

/** Runs of heating that are long enough to move a pipe, and a floor, by several steps. Assumed. */
const LONG_RUN_MS = { pipe: 5 * MINUTE_MS, floor: HOUR_MS };

interface CircuitScreen {
  circuit: Circuit;
  limits: Limits;
  temperature: SensorScreen[];
  ambient: SensorScreen[];
  runMs: number;
  seenAtMs: number;
}

/** It does no I/O and reads no clock. */
export class SiteScreen {
  /** By "device.point". */
  readonly sensors = new Map<string, SensorScreen>();
  /** The points whose doubt has begun or ended. Whoever saves them empties this. */
  readonly touched = new Set<string>();
  private readonly circuits = new Map<string, CircuitScreen>();

  constructor(site: Site, past: ReadonlyMap<string, SensorMemory> = new Map()) {
    const placements = new Map<string, Placement>();
    const uses = [...site.circuits.values()].flatMap((circuit) => {
      const own: CircuitScreen = {
        circuit,
        limits: limitsOf(site, circuit),
        temperature: [],
        ambient: [],
        runMs: 0,
        seenAtMs: -Infinity,
      };
      this.circuits.set(circuit.id, own);
      return sensorListRoles.flatMap((role) => {
        const ref = circuit.points[role];
        return (ref ? pointsOf(ref) : []).map((each) => ({ own, role, point: pointName(each) }));
      });
    });
    for (const { own, role, point } of uses) {
      const placement = placementOf(own.circuit, role, own.limits.highTemperatureC);
      placements.set(point, sharedPlacement(placements.get(point) ?? placement, placement));
    }
    for (const [point, placement] of placements) {
      const memory = past.get(point) ?? newSensorMemory();
      this.sensors.set(point, new SensorScreen(point, placement, longestSpanMs(site), memory));
    }
    for (const { own, role, point } of uses) {
      const sensor = this.sensors.get(point);
      if (sensor) own[role].push(sensor);
    }
  }

  /** Gives the poll itself if all of it is believed. */
  screen(poll: Poll): Poll {
    let samples: Sample[] | undefined;
    for (const [index, sample] of poll.samples.entries()) {
      const own = this.circuits.get(sample.circuit);
      const screened = own ? this.screenSample(own, sample, poll.monotonicMs) : sample;
      if (screened !== sample) (samples ??= [...poll.samples])[index] = screened;
    }
    return samples ? { ...poll, samples } : poll;
  }

  private screenSample(own: CircuitScreen, sample: Sample, nowMs: number): Sample {
    const { readings } = sample;
    followRun(own, sample, nowMs);
    const ambient = this.judgeAll(own.ambient, readings.ambient, nowMs);
    const airC = goodValue(ambient);
    const temperature = this.judgeAll(own.temperature, readings.temperature, nowMs, airC);
    if (ambient === readings.ambient && temperature === readings.temperature) return sample;
    const marked = { ...(ambient && { ambient }), ...(temperature && { temperature }) };
    return { ...sample, readings: { ...readings, ...marked } };
  }

  private judgeAll(
    sensors: readonly SensorScreen[],
    reading: Reading | undefined,
    nowMs: number,
    airC?: number,
  ): Reading | undefined {
    const read = reading?.parts;
    if (!read) return this.judge(sensors[0], reading, nowMs, airC);
    const parts = read.map((part, index) => this.judge(sensors[index], part, nowMs, airC) ?? part);
    return parts.every((part, index) => part === read[index])
      ? reading
      : combined('temperature', parts);
  }

  private judge(
    sensor: SensorScreen | undefined,
    reading: Reading | undefined,
    nowMs: number,
    airC?: number,
  ): Reading | undefined {
    const value = goodValue(reading);
    if (!sensor || !reading || value === undefined) return reading;
    const before = sensor.memory.doubt;
    const doubt = sensor.judge(value, nowMs, airC);
    if (doubt !== before) this.touched.add(sensor.point);
    if (doubt === undefined) return reading;
    const screened = { value, doubt };
    if (doubt === 'frozen') return { ...reading, quality: 'stale', screened };
    return { value: null, quality: 'bad', cause: 'implausible', timeMs: reading.timeMs, screened };
  }
}

function followRun(own: CircuitScreen, { readings }: Sample, nowMs: number): void {
  const { design } = own.circuit;
  const currentA =
    goodValue(readings.current) ??
    (goodValue(readings.power) ?? NaN) / wattsPerAmp(design, design.voltageV);
  if (own.temperature.length === 0 || Number.isNaN(currentA)) return;
  // On a shared meter, the current may be another circuit's.
  const isOwn = !own.circuit.feed || goodValue(readings.demand) === 1;
  const spanMs = nowMs - own.seenAtMs;
  const isHeating = isOwn && currentA > own.limits.offCurrentA;
  const beforeMs = own.runMs;
  own.runMs = isHeating && spanMs <= own.limits.longestSpanMs ? beforeMs + spanMs : 0;
  // A run starts with its first poll, and not with the last one at rest.
  own.seenAtMs = isHeating ? nowMs : -Infinity;
  const longMs = LONG_RUN_MS[applicationOf(design).mayStandStill ? 'floor' : 'pipe'];
  if (beforeMs < longMs && own.runMs >= longMs)
    for (const sensor of own.temperature) sensor.noteRun();
}

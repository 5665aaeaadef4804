// Tells constant-wattage from self-limiting cable by its readings. The figures are assumptions.
import type { Technology } from '../design/catalogue/cable-type.js';
import { HOUR_MS, SECOND_MS } from '../time/durations.js';

/** Resistance wire draws the same from its first second. A cold self-limiting core draws more. */
const INRUSH = { factor: 1.25, runs: 3 };
/** A first reading shows that there was no inrush only if it comes this soon after the start. */
const LEVEL_START = { withinMs: 60 * SECOND_MS, factor: 1.05, runs: 10 };
const ENOUGH = { samples: 30, heatedMs: 3 * HOUR_MS };
/** The standard deviation of the temperature that it takes to see a slope. */
const SPREAD_K = 1.5;
/** Self-limiting cable loses 0.8 % or more for each kelvin, and wire under 0.1 %. */
const SLOPE_PER_K = { limiting: -0.006, constant: 0.003 };
const LEAST_CORRELATION = 0.7;
/** The standard deviation of a constant conductance, as a meter shows it. */
const STEADY = { measured: 0.025, unmeasured: 0.07 };

/** Sums over settled readings, of the conductance's logarithm `g` and the temperature `t`. */
export interface TechnologyMemory {
  found: Technology | null;
  inrushes: number;
  levelStarts: number;
  heatedMs: number;
  all: { n: number; g: number; gg: number };
  sensed: { n: number; t: number; tt: number; g: number; gg: number; tg: number };
  /** The temperatures between which it has been seen to draw the same. */
  levelC: [coldest: number, warmest: number] | null;
}

export function newTechnologyMemory(): TechnologyMemory {
  const [all, sensed] = [
    { n: 0, g: 0, gg: 0 },
    { n: 0, t: 0, tt: 0, g: 0, gg: 0, tg: 0 },
  ];
  return { found: null, inrushes: 0, levelStarts: 0, heatedMs: 0, all, sensed, levelC: null };
}

/** `factor` is a run's first reading over its first settled one, taken `afterMs` at most after the start. */
export function noteStart(memory: TechnologyMemory, factor: number, afterMs: number): void {
  if (factor >= INRUSH.factor) memory.inrushes += 1;
  else if (factor <= LEVEL_START.factor && afterMs <= LEVEL_START.withinMs) memory.levelStarts += 1;
}

export interface SettledReading {
  siemens: number;
  temperatureC: number | undefined;
  spanMs: number;
  voltageMeasured: boolean;
}

function byTemperature({
  n,
  t,
  tt,
  g,
  gg,
  tg,
}: TechnologyMemory['sensed']): Technology | undefined {
  const [varianceT, varianceG] = [tt / n - (t / n) ** 2, gg / n - (g / n) ** 2];
  if (n < ENOUGH.samples || varianceT < SPREAD_K ** 2) return undefined;
  const covariance = tg / n - (t * g) / n ** 2;
  const slope = covariance / varianceT;
  const correlation = covariance / Math.sqrt(varianceT * varianceG);
  if (slope <= SLOPE_PER_K.limiting && correlation <= -LEAST_CORRELATION) return 'self-limiting';
  return Math.abs(slope) <= SLOPE_PER_K.constant ? 'constant-wattage' : undefined;
}

function verdictOn(memory: TechnologyMemory, voltageMeasured: boolean): Technology | null {
  const { inrushes, levelStarts, heatedMs, all } = memory;
  // A fault in the middle of a run looks like one inrush.
  if (inrushes >= INRUSH.runs && inrushes >= levelStarts / 2) return 'self-limiting';
  if (all.n < ENOUGH.samples || heatedMs < ENOUGH.heatedMs) return null;
  const sensed = byTemperature(memory.sensed);
  if (sensed === 'self-limiting') return sensed;
  const variance = all.gg / all.n - (all.g / all.n) ** 2;
  const isSteady = variance <= STEADY[voltageMeasured ? 'measured' : 'unmeasured'] ** 2;
  const startsLevel = levelStarts >= LEVEL_START.runs && inrushes <= levelStarts / LEVEL_START.runs;
  return isSteady && (sensed !== undefined || startsLevel) ? 'constant-wattage' : null;
}

/** Only for readings of a healthy circuit. "Constant" can be revised, as it is only never disproved. */
export function noteSettled(memory: TechnologyMemory, reading: SettledReading): void {
  const { all, sensed } = memory;
  const { temperatureC: t } = reading;
  const g = Math.log(reading.siemens);
  memory.heatedMs += reading.spanMs;
  all.n += 1;
  all.g += g;
  all.gg += g * g;
  if (t !== undefined) {
    sensed.n += 1;
    sensed.t += t;
    sensed.tt += t * t;
    sensed.g += g;
    sensed.gg += g * g;
    sensed.tg += t * g;
    if (Math.abs(g - all.g / all.n) <= STEADY.measured) {
      const level = (memory.levelC ??= [t, t]);
      level[0] = Math.min(level[0], t);
      level[1] = Math.max(level[1], t);
    }
  }
  memory.found = verdictOn(memory, reading.voltageMeasured);
}

// What a circuit used, beside what it would have used without a thermostat.
import { expectedPowerW } from '../design/output.js';
import { groupBy } from '../lists/group-by.js';
import type { Circuit } from '../site/model.js';
import type { DaySummary } from './days.js';
import { sum } from './drift.js';

const HOUR_S = 3600;

export interface EnergyFigures {
  /** The time in which it was known whether the circuit heated. */
  observedHours: number;
  onHours: number;
  /** Both are null where nothing measured the circuit's power. */
  energyKwh: number | null;
  alwaysOnKwh: number | null;
  /** The part of both that a counter gained in gaps, where no saving can be told. */
  gapKwh: number;
}

export interface EnergyUse extends EnergyFigures {
  circuit: Circuit;
  /** By YYYY-MM. */
  months: Map<string, EnergyFigures>;
}

function figuresOf(days: readonly DaySummary[], heatingKw: number, gapKwh: number): EnergyFigures {
  const metered = days.filter(({ energyKwh }) => energyKwh !== null);
  const isKnown = metered.length > 0 || gapKwh > 0;
  const energyKwh = sum(metered.map((day) => day.energyKwh ?? 0)) + gapKwh;
  const idleHours = sum(metered.map(({ observedS, onTimeS }) => observedS - onTimeS)) / HOUR_S;
  return {
    observedHours: sum(days.map(({ observedS }) => observedS)) / HOUR_S,
    onHours: sum(days.map(({ onTimeS }) => onTimeS)) / HOUR_S,
    energyKwh: isKnown ? energyKwh : null,
    alwaysOnKwh: isKnown ? energyKwh + idleHours * heatingKw : null,
    gapKwh,
  };
}

/** Always on, it would draw in its idle time what it drew while heating, or else its design power. */
export function energyUse(
  circuit: Circuit,
  days: readonly DaySummary[],
  gapKwhByMonth: ReadonlyMap<string, number>,
): EnergyUse {
  const heated = days.filter(({ energyKwh, onTimeS }) => energyKwh !== null && onTimeS > 0);
  const heatedHours = sum(heated.map(({ onTimeS }) => onTimeS)) / HOUR_S;
  const measuredKw =
    heatedHours >= 1
      ? sum(heated.map(({ energyKwh }) => energyKwh ?? 0)) / heatedHours
      : expectedPowerW(circuit.design) / 1000;
  // Nobody would leave a reserve on, so its idle time saves nothing.
  const heatingKw = circuit.zone?.duty === 'reserve' ? 0 : measuredKw;
  const daysByMonth = groupBy(days, ({ date }) => date.slice(0, 7));
  const months = new Map<string, EnergyFigures>();
  for (const month of new Set([...daysByMonth.keys(), ...gapKwhByMonth.keys()])) {
    const gapKwh = gapKwhByMonth.get(month) ?? 0;
    months.set(month, figuresOf(daysByMonth.get(month) ?? [], heatingKw, gapKwh));
  }
  return { circuit, ...figuresOf(days, heatingKw, sum([...gapKwhByMonth.values()])), months };
}

export function totalEnergy(parts: readonly EnergyFigures[]): EnergyFigures {
  const total = (key: keyof EnergyFigures): number => sum(parts.map((part) => part[key] ?? 0));
  const metered = parts.some(({ energyKwh }) => energyKwh !== null);
  return {
    observedHours: total('observedHours'),
    onHours: total('onHours'),
    energyKwh: metered ? total('energyKwh') : null,
    alwaysOnKwh: metered ? total('alwaysOnKwh') : null,
    gapKwh: total('gapKwh'),
  };
}

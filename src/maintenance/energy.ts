// What a circuit used, beside what it would have used without a thermostat.
import { expectedPowerW } from '../design/output.js';
import type { Circuit } from '../site/model.js';
import { groupBy, type DaySummary } from './days.js';
import { sum } from './drift.js';

const HOUR_S = 3600;

export interface EnergyFigures {
  /** The time in which it was known whether the circuit heated. Nothing is guessed for the rest. */
  observedHours: number;
  onHours: number;
  /** Both are null where nothing measured the circuit's power. */
  energyKwh: number | null;
  alwaysOnKwh: number | null;
}

export interface EnergyUse extends EnergyFigures {
  circuit: Circuit;
  /** By YYYY-MM. */
  months: Map<string, EnergyFigures>;
}

function figuresOf(days: readonly DaySummary[], heatingKw: number): EnergyFigures {
  const metered = days.filter(({ energyKwh }) => energyKwh !== null);
  const energyKwh = sum(metered.map((day) => day.energyKwh ?? 0));
  const idleHours = sum(metered.map(({ observedS, onTimeS }) => observedS - onTimeS)) / HOUR_S;
  return {
    observedHours: sum(days.map(({ observedS }) => observedS)) / HOUR_S,
    onHours: sum(days.map(({ onTimeS }) => onTimeS)) / HOUR_S,
    energyKwh: metered.length > 0 ? energyKwh : null,
    alwaysOnKwh: metered.length > 0 ? energyKwh + idleHours * heatingKw : null,
  };
}

/** Always on, it would draw in its idle time what it drew while heating, or else its design power. */
export function energyUse(circuit: Circuit, days: readonly DaySummary[]): EnergyUse {
  const heated = days.filter(({ energyKwh, onTimeS }) => energyKwh !== null && onTimeS > 0);
  const heatedHours = sum(heated.map(({ onTimeS }) => onTimeS)) / HOUR_S;
  const measuredKw =
    heatedHours >= 1
      ? sum(heated.map(({ energyKwh }) => energyKwh ?? 0)) / heatedHours
      : expectedPowerW(circuit.design) / 1000;
  // Nobody would leave a reserve on, so its idle time saves nothing.
  const heatingKw = circuit.zone?.duty === 'reserve' ? 0 : measuredKw;
  const byMonth = [...groupBy(days, ({ date }) => date.slice(0, 7))];
  const months = new Map(byMonth.map(([month, own]) => [month, figuresOf(own, heatingKw)]));
  return { circuit, ...figuresOf(days, heatingKw), months };
}

export function totalEnergy(parts: readonly EnergyFigures[]): EnergyFigures {
  const total = (key: keyof EnergyFigures): number => sum(parts.map((part) => part[key] ?? 0));
  const metered = parts.some(({ energyKwh }) => energyKwh !== null);
  return {
    observedHours: total('observedHours'),
    onHours: total('onHours'),
    energyKwh: metered ? total('energyKwh') : null,
    alwaysOnKwh: metered ? total('alwaysOnKwh') : null,
  };
}

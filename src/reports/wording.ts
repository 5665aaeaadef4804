import type { EnergyFigures } from '../maintenance/energy.js';
import type { ReadinessStatus, Stage, TrendStatus, Verdict } from '../maintenance/model.js';
import type { Site } from '../site/model.js';
import { coverageText } from '../units/format.js';

export const NONE = '–';

export const statusWords: Record<ReadinessStatus, string> = {
  'not-ready': 'Not ready',
  unproven: 'Unproven',
  'needs-attention': 'Needs attention',
  ready: 'Ready',
};

export const stageWords: Record<Stage, string> = {
  'before-installation': 'Before installation',
  'after-installation': 'After installation',
  commissioning: 'Commissioning',
  'pre-season': 'Pre-season',
  'after-repair': 'After repair',
};

export const verdictWords: Record<Verdict, string> = {
  pass: 'Passed',
  fail: 'Failed',
  inconclusive: 'Inconclusive',
};

export const trendWords: Record<TrendStatus, string> = {
  'too-few': 'Too few readings',
  steady: 'Steady',
  falling: 'Falling',
  rising: 'Rising',
  step: 'Sharp drop',
};

/** With gaps between the thousands, which no reader takes for a decimal mark. */
export function amount(value: number | null, decimals = 0): string {
  if (value === null) return NONE;
  const [whole = '', fraction] = value.toFixed(decimals).split('.');
  const grouped = whole.length > 4 ? whole.replace(/\B(?=(\d{3})+$)/g, '\u00A0') : whole;
  return fraction === undefined ? grouped : `${grouped}.${fraction}`;
}

/** Less than this would be shown as 0 kWh. */
export const LEAST_SHOWN_KWH = 0.05;

export function kilowattHours(value: number | null): string {
  return amount(value, (value ?? 0) < 100 ? 1 : 0);
}

export function coveredWords({ coveredS, periodS }: EnergyFigures): string {
  return coverageText(periodS > 0 ? coveredS / periodS : 0);
}

export function costOf(energyKwh: number | null, { maintenance }: Site): number | null {
  const price = maintenance.energyPrice;
  return energyKwh === null || price === undefined ? null : energyKwh * price;
}

export function money(value: number | null, { maintenance }: Site): string {
  return value === null ? NONE : `${amount(value, 2)} ${maintenance.currency ?? ''}`.trim();
}

export function rounded(value: number | null | undefined, decimals: number): number | null {
  return value === null || value === undefined ? null : Number(value.toFixed(decimals));
}

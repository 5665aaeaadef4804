import { formatNumber, formatQuantity, type UnitSystem } from '../../units/format.js';
import { plural } from '../../units/plural.js';
import { sum } from '../arithmetic.js';
import { listed } from '../rules/review.js';
import type { Plan } from './plan.js';
import type { SegmentLayout } from './result.js';

function describeLaying({ lines, pitch }: SegmentLayout, units: UnitSystem): string {
  if (pitch) return `a spiral with a pitch of ${formatQuantity(pitch * 1000, 'mm', units, 0)}`;
  if (!Number.isInteger(lines)) return `${formatNumber(lines, 2)} times the pipe's length`;
  return lines === 1 ? 'one straight line' : `${lines} parallel lines`;
}

/** One sentence, such as "52 m of ECflex 18T in 1 circuit, laid as one straight line." */
export function summarise(plan: Plan, cable: string, units: UnitSystem): string {
  const { circuits, zones, layout, spacingM, installedWPerM2 } = plan;
  const length = formatQuantity(
    sum(circuits, ({ design }) => design.cable.lengthM),
    'm',
    units,
  );
  const where = zones
    ? `${plural(zones.length, 'zone')} with a main and a reserve circuit`
    : plural(circuits.length, 'circuit');
  const layings = new Set(layout?.map((segment) => describeLaying(segment, units)));
  const parts = [`${length} of ${cable} in ${where}`];
  if (layings.size > 0) parts.push(`laid as ${listed([...layings])}`);
  if (spacingM && installedWPerM2) {
    const output = formatQuantity(installedWPerM2, 'W/m²', units);
    parts.push(`laid ${formatQuantity(spacingM * 100, 'cm', units)} apart for ${output}`);
  }
  return `${parts.join(', ')}.`;
}

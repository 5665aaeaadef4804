// What the site file says is installed on a circuit, for those who may not read that file.
import { describeCables } from '../design/describe-cables.js';
import type { Installation, PipeSegment } from '../design/model.js';
import { pointName, pointsOf } from '../devices/model.js';
import type { Role } from '../readings/roles.js';
import { formatQuantity, type UnitSystem } from '../units/format.js';
import type { Circuit } from './model.js';

/** Texts are in the site's units, and null where nothing is known. */
export interface Installed {
  cable: string;
  supply: string;
  breaker: string | null;
  rcd: string | null;
  thermostat: string | null;
  /** One for each segment. */
  pipe: string[];
  medium: string | null;
  panel: string | null;
  drawing: string | null;
  notes: string | null;
  points: Partial<Record<Role, string[]>>;
}

function describeSegment(segment: PipeSegment, units: UnitSystem): string {
  const { size, outerDiameterM, lengthM, material, insulation } = segment;
  const small = (metres: number): string => formatQuantity(metres * 1000, 'mm', units);
  return [
    size ?? (outerDiameterM && `${small(outerDiameterM)} across`),
    material,
    lengthM && formatQuantity(lengthM, 'm', units),
    insulation && `${small(insulation.thicknessM)} insulation`,
  ]
    .filter(Boolean)
    .join(', ');
}

function describeProtection(
  design: Installation,
): Pick<Installed, 'breaker' | 'rcd' | 'thermostat'> {
  const { breakerA, breakerCurve, rcd, thermostat } = design;
  const breaker = breakerCurve ? `${breakerCurve}${breakerA ?? ''}` : `${breakerA ?? ''} A`;
  const fitted = (part: { fitted: boolean } | undefined, detail = 'Fitted'): string | null =>
    part ? (part.fitted ? detail : 'None') : null;
  return {
    breaker: breakerA === undefined ? null : breaker,
    rcd: fitted(rcd, rcd?.ratedMa === undefined ? undefined : `${rcd.ratedMa} mA`),
    thermostat: fitted(thermostat, thermostat?.type?.name),
  };
}

export function installedOn(circuit: Circuit, units: UnitSystem): Installed {
  const { design, panel = null, drawing = null, notes = null } = circuit;
  const phases = design.connection ? `, three phases in ${design.connection}` : '';
  const points = Object.entries(circuit.points).map(
    ([role, binding]) => [role, pointsOf(binding).map(pointName)] as const,
  );
  return {
    cable: describeCables(design, units),
    supply: formatQuantity(design.voltageV, 'V') + phases,
    ...describeProtection(design),
    pipe: design.pipe.map((segment) => describeSegment(segment, units)).filter(Boolean),
    medium: design.medium ?? null,
    panel,
    drawing,
    notes,
    points: Object.fromEntries(points),
  };
}

import type { Role } from '../../readings/roles.js';
import type { CircuitDescription, PipeDescription } from '../description.js';
import { drawDeviations } from '../deviations.js';
import type { PipeSize } from '../physics/pipe-sizes.js';
import { Random, seedFor } from '../random.js';

export const METERED: Role[] = ['current', 'voltage', 'power', 'energy'];
export const FULLY_WATCHED: Role[] = [...METERED, 'demand', 'temperature', 'ambient'];

export const MINERAL_WOOL_W_PER_MK = 0.04;
export const FOAM_W_PER_MK = 0.035;

export function metalPipe(
  size: PipeSize,
  lengthM: number,
  thicknessMm: number,
  conductivityWPerMK = MINERAL_WOOL_W_PER_MK,
): PipeDescription {
  return { size, lengthM, material: 'metal', insulation: { thicknessMm, conductivityWPerMK } };
}

/** Gives each circuit seeded deviations, under any that it names itself. */
export function withDeviations(circuits: CircuitDescription[], seed: number): CircuitDescription[] {
  return circuits.map((circuit) => {
    const drawn = drawDeviations(new Random(seedFor(seed, `deviations of ${circuit.id}`)));
    return { ...circuit, deviations: { ...drawn, ...circuit.deviations } };
  });
}

import type { PipeDescription } from '../description.js';
import { pipeSizes } from './pipe-sizes.js';

const wallJPerM3K = { metal: 7850 * 480, plastic: 950 * 1900 };
const WATER_KG_PER_M3 = 1000;
/** A valve loses as much heat as this length of pipe. */
const VALVE_LENGTH_M = 0.5;

function discM2(diameterMm: number): number {
  return (Math.PI / 4) * (diameterMm / 1000) ** 2;
}

/** The resistance of a metre of the insulation alone, in m·K/W. */
export function insulationResistanceMKPerW({ size, insulation }: PipeDescription): number {
  const ratio = 1 + (2 * insulation.thicknessMm) / pipeSizes[size].outerMm;
  return Math.log(ratio) / (2 * Math.PI * insulation.conductivityWPerMK);
}

/** Loss through the insulation and then the film of air around it, valves included. */
export function pipeLossWPerK(pipe: PipeDescription, filmWPerM2K: number): number {
  const jacketM = (pipeSizes[pipe.size].outerMm + 2 * pipe.insulation.thicknessMm) / 1000;
  const filmMKPerW = 1 / (filmWPerM2K * Math.PI * jacketM);
  const lengthM = pipe.lengthM + (pipe.valves ?? 0) * VALVE_LENGTH_M;
  return lengthM / (insulationResistanceMKPerW(pipe) + filmMKPerW);
}

export function pipeContents(pipe: PipeDescription): { solidJPerK: number; waterKg: number } {
  const { outerMm, wallMm } = pipeSizes[pipe.size];
  const boreM2 = discM2(outerMm - 2 * wallMm);
  return {
    solidJPerK: (discM2(outerMm) - boreM2) * pipe.lengthM * wallJPerM3K[pipe.material],
    waterKg: boreM2 * pipe.lengthM * WATER_KG_PER_M3,
  };
}

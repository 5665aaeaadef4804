import type { PipeDescription } from '../description.js';

/** Outer diameter and wall thickness of ordinary steel tube, in millimetres. */
export const pipeSizes = {
  DN15: { outerMm: 21.3, wallMm: 2.6 },
  DN20: { outerMm: 26.9, wallMm: 2.6 },
  DN25: { outerMm: 33.7, wallMm: 3.2 },
  DN32: { outerMm: 42.4, wallMm: 3.2 },
  DN40: { outerMm: 48.3, wallMm: 3.2 },
  DN50: { outerMm: 60.3, wallMm: 3.6 },
  DN65: { outerMm: 76.1, wallMm: 3.6 },
  DN80: { outerMm: 88.9, wallMm: 4 },
  DN100: { outerMm: 114.3, wallMm: 4.5 },
} as const;

export type PipeSize = keyof typeof pipeSizes;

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

import type { Insulation, PipeSegment } from './model.js';

export function cylinderConductanceWPerMK(outerDiameterM: number, insulation: Insulation): number {
  const ratio = (outerDiameterM + 2 * insulation.thicknessM) / outerDiameterM;
  return (2 * Math.PI * insulation.conductivityWPerMK) / Math.log(ratio);
}

/** Loss for each metre and kelvin, with no safety factor; undefined without size or insulation. */
export function pipeConductanceWPerMK(
  segment: Pick<PipeSegment, 'outerDiameterM' | 'insulation'>,
): number | undefined {
  const { outerDiameterM, insulation } = segment;
  if (outerDiameterM === undefined || !insulation) return undefined;
  return cylinderConductanceWPerMK(outerDiameterM, insulation);
}

/** The U-value of a floor. Layers other than the insulation are neglected. */
export function floorConductanceWPerM2K(insulation: Insulation): number {
  return insulation.conductivityWPerMK / insulation.thicknessM;
}

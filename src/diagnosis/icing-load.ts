// What self-limiting cable draws under the open sky. Each stretch answers to its own wetness, so a
// healthy circuit lies anywhere between dry and wet. The figures are assumptions.
import type { Icing, Scene, TemperatureRange } from './scene.js';

const COLDEST_AIR_C = -20;
/** Without a sensor: the warmest air in which a controller heats, and in which a person may. */
const WARMEST_AIR_C = { called: 6, byHand: 30 };
/** The summer sun is stronger than the winter's, by this much for each kelvin of air over 0 °C. */
const SUN_K_PER_K = 0.7;
/** Wind cools the core as well. */
const WIND_FACTOR = 1.15;
/** A loss that shows when dry leaves less than this share of the wet current. */
const WHOLE_CABLE_SHARE = 0.7;

export function icingTemperature(scene: Scene, icing: Icing): TemperatureRange {
  const { ambientC, temperatureC, activity, circuit } = scene;
  const measuredC = temperatureC ?? ambientC;
  const unknownC = WARMEST_AIR_C[activity.selfTest || activity.override ? 'byHand' : 'called'];
  const aroundC = Math.max(measuredC ?? unknownC, ambientC ?? -Infinity);
  const { warmerK } = icing.traits;
  const meltingC = Math.max(aroundC, 0) + warmerK.byNight;
  const sunlitC = aroundC + warmerK.inSun + SUN_K_PER_K * Math.max(aroundC, 0);
  // A wet sensor does not rule the sun out, as the sun is what melts the roof.
  const warmestC = icing.isNight ? meltingC : Math.max(meltingC, sunlitC);
  const coldestC = Math.min(
    ambientC ?? measuredC ?? circuit.design.minAmbientC ?? COLDEST_AIR_C,
    measuredC ?? Infinity,
  );
  return { coldestC, likelyC: measuredC ?? 0, warmestC, sharp: false };
}

interface Band {
  minA: number;
  designA: number;
  maxA: number;
}

/** Opens the band of a dry cable up to `wetA`, which it draws in ice water. */
export function allowForWater(band: Band, icing: Icing, wetA: number): void {
  if (icing.mayBeRatedWet) band.minA /= icing.traits.wetFactor;
  band.maxA = Math.max(WIND_FACTOR * band.maxA, wetA);
  if (icing.isWet && icing.traits.wetFactor > 1 && !icing.mayBeRatedWet) band.designA = wetA;
}

/** Whether a wet remnant of the cable could draw this current, so that it proves no repair. */
export function mayBeWetRemnant(icing: Icing, currentA: number, wetA: number): boolean {
  return icing.traits.wetFactor > 1 && !icing.isDriedOut && currentA < WHOLE_CABLE_SHARE * wetA;
}

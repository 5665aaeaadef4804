// Precipitation, sun and wind. Every figure is an assumption; docs/de-icing.md describes them.
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import { seedFor, wanderAt } from '../random.js';

const YEAR_MS = 365.2425 * DAY_MS;
const SHORTEST_DAY_MS = Date.UTC(2026, 11, 21);
const LATITUDE = (56 * Math.PI) / 180;
const TILT = (23.4 * Math.PI) / 180;
const CLEAR_SKY_W_PER_M2 = 900;
/** Fronts bring precipitation for about a seventh of the time. */
const FRONT = { fromCloud: 0.42, mmPerHPerCloud: 5 };
/** All is snow under the one temperature, and all is rain over the other. */
const SLEET_C = { from: 0, to: 2 };

function sineOfSunHeight(timeMs: number): number {
  const declination = -TILT * Math.cos((2 * Math.PI * (timeMs - SHORTEST_DAY_MS)) / YEAR_MS);
  const fromNoon = 2 * Math.PI * ((timeMs % DAY_MS) / DAY_MS - 0.5);
  return (
    Math.sin(LATITUDE) * Math.sin(declination) +
    Math.cos(LATITUDE) * Math.cos(declination) * Math.cos(fromNoon)
  );
}

/** It depends on the seed and the time alone. Under fixed weather it is dry, dark and still. */
export class Sky {
  /** As water. A millimetre is a kilogram on each square metre. */
  snowMmPerH = 0;
  rainMmPerH = 0;
  sunWPerM2 = 0;
  /** From 0 in a calm to 1 in a gale. */
  wind = 0;
  /** While set, it takes the place of the weather's own precipitation. */
  heldMmPerH: number | undefined;
  private readonly seed: number;

  constructor(
    plantSeed: number,
    private readonly changes: boolean,
  ) {
    this.seed = seedFor(plantSeed, 'sky');
  }

  moveTo(timeMs: number, airC: number): void {
    const { seed, changes } = this;
    const cloud =
      0.7 * wanderAt(seed, timeMs / (20 * HOUR_MS)) +
      0.3 * wanderAt(seed + 1, timeMs / (2 * HOUR_MS));
    // Cold air holds less water.
    const moistness = Math.min(1, Math.exp(0.07 * airC));
    const frontMmPerH = Math.max(0, cloud - FRONT.fromCloud) * FRONT.mmPerHPerCloud * moistness;
    const mmPerH = this.heldMmPerH ?? (changes ? frontMmPerH : 0);
    const rainShare = Math.min(1, Math.max(0, (airC - SLEET_C.from) / (SLEET_C.to - SLEET_C.from)));
    this.rainMmPerH = mmPerH * rainShare;
    this.snowMmPerH = mmPerH - this.rainMmPerH;
    if (!changes) return;
    const clearness = mmPerH > 0 ? 0.1 : Math.min(1, Math.max(0.15, 0.45 - cloud));
    this.sunWPerM2 = CLEAR_SKY_W_PER_M2 * clearness * Math.max(0, sineOfSunHeight(timeMs));
    this.wind = ((1 + wanderAt(seed + 2, timeMs / (6 * HOUR_MS))) / 2) ** 2;
  }
}

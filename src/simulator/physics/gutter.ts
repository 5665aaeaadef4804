// A cable in a gutter under a roof. Every figure is an assumption; docs/de-icing.md describes them.
import type { Random } from '../random.js';
import type { Air } from './environment.js';
import { Exposed, FUSION_J_PER_KG, S_PER_H } from './exposed.js';
import type { Sky } from './sky.js';

const STRETCHES = 6;
const GUTTER = { widthM: 0.15, lossWPerMK: 3, jPerMK: 1500 };
const ROOF = { slopeM: 5, meltsMmPerHK: 0.12, sunKPerWM2: 0.012, mostSnowMm: 60 };
/** Snow is a blanket, under which the building's own heat melts it. */
const BLANKET_K_PER_MM = 0.1;
/** The cable melts a tunnel for itself, and never touches the ice beyond that. */
const TUNNEL_KG_PER_M = 0.8;
const MELTING_SHARE_OF_HEAT = 0.6;
/** A flow this large covers the cable. */
const COVERING_KG_PER_M_H = 0.6;
const WETS_WITHIN_S = 180;
const DRIES_WITHIN_S = 900;
/** Thermal resistances, as shares of that from a self-limiting core to still air. */
const WIND_LOWERS_RESISTANCE = 0.15;
const TUNNEL_RAISES_RESISTANCE = 0.1;

interface Stretch {
  /** How much of the roof's water it gets, against the mean. */
  catchment: number;
  iceKgPerM: number;
  /** The share of its cable that water or ice touches. */
  wetShare: number;
}

export class Gutter extends Exposed {
  readonly holdsWarmth = false;
  private readonly stretches: Stretch[];
  /** What the cable gives in ice water, over what it gives in still air. */
  private readonly wetGain: number;
  private readonly sunKPerWM2: number;
  private roofSnowMm = 0;

  constructor(
    air: Air,
    sky: Sky,
    private readonly cableM: number,
    random: Random,
  ) {
    super(
      { air, airLossWPerK: GUTTER.lossWPerMK * cableM, solidJPerK: GUTTER.jPerMK * cableM },
      sky,
    );
    this.wetGain = random.between(1.7, 2.2);
    // From the north side to a dark gutter that faces south.
    this.sunKPerWM2 = random.between(0, 0.04);
    this.stretches = Array.from({ length: STRETCHES }, () => ({
      catchment: random.between(0, 1.4) ** 2,
      iceKgPerM: 0,
      wetShare: 0,
    }));
  }

  get sensedC(): number {
    return this.air.temperatureC;
  }

  get iceKg(): number {
    const sumKgPerM = this.stretches.reduce((sum, { iceKgPerM }) => sum + iceKgPerM, 0);
    return (sumKgPerM * this.cableM) / STRETCHES;
  }

  protected weather(dtS: number, snowMmPerH: number): number {
    const meltMmPerH = this.meltRoof(dtS, snowMmPerH);
    const runoffKgPerMH = (meltMmPerH + this.sky.rainMmPerH) * ROOF.slopeM;
    const heatWPerM = this.heatW / this.cableM;
    this.heatW = 0;
    let wetShare = 0;
    for (const stretch of this.stretches) {
      this.wet(stretch, { runoffKgPerMH, snowMmPerH, heatWPerM }, dtS);
      wetShare += stretch.wetShare / STRETCHES;
    }

    const airC = this.air.temperatureC;
    const dryC = airC + this.sunKPerWM2 * this.sky.sunWPerM2;
    const wetC = heatWPerM > 0 || runoffKgPerMH > 0 ? Math.max(0, airC) : airC;
    const resistance =
      this.roofSnowMm > 5
        ? 1 + TUNNEL_RAISES_RESISTANCE
        : 1 - WIND_LOWERS_RESISTANCE * this.sky.wind;
    this.setTemperature(wetShare * wetC + (1 - wetShare) * dryC);
    this.cooling = wetShare * this.wetGain + (1 - wetShare) / resistance;
    return meltMmPerH;
  }

  private meltRoof(dtS: number, snowMmPerH: number): number {
    const hours = dtS / S_PER_H;
    const warmthK =
      this.air.temperatureC +
      ROOF.sunKPerWM2 * this.sky.sunWPerM2 +
      BLANKET_K_PER_MM * this.roofSnowMm;
    const snowMm = Math.min(ROOF.mostSnowMm, this.roofSnowMm + snowMmPerH * hours);
    const meltedMm = Math.min(snowMm, Math.max(0, warmthK) * ROOF.meltsMmPerHK * hours);
    this.roofSnowMm = snowMm - meltedMm;
    return hours > 0 ? meltedMm / hours : 0;
  }

  private wet(
    stretch: Stretch,
    given: { runoffKgPerMH: number; snowMmPerH: number; heatWPerM: number },
    dtS: number,
  ): void {
    const flowKgPerMH = given.runoffKgPerMH * stretch.catchment;
    const gainWPerM =
      MELTING_SHARE_OF_HEAT * given.heatWPerM +
      GUTTER.lossWPerMK * this.air.temperatureC * (given.heatWPerM > 0 ? 0.3 : 1);
    // Cold can freeze no more water than arrives.
    const freezingKgPerMH = Math.min(flowKgPerMH, (-gainWPerM * S_PER_H) / FUSION_J_PER_KG);
    const snowKgPerMH = given.snowMmPerH * GUTTER.widthM * stretch.catchment;
    const iceKgPerM = stretch.iceKgPerM + ((freezingKgPerMH + snowKgPerMH) * dtS) / S_PER_H;
    stretch.iceKgPerM = Math.min(TUNNEL_KG_PER_M, Math.max(0, iceKgPerM));

    const covered = Math.min(1, (flowKgPerMH + snowKgPerMH) / COVERING_KG_PER_M_H);
    const touched = Math.max(covered, Math.min(1, (4 * stretch.iceKgPerM) / TUNNEL_KG_PER_M));
    const withinS = touched > stretch.wetShare ? WETS_WITHIN_S : DRIES_WITHIN_S;
    const gap = touched - stretch.wetShare;
    stretch.wetShare += Math.abs(gap) < 1e-6 ? gap : (gap * dtS) / (withinS + dtS);
  }
}

import type { Air } from './environment.js';

const WATER_J_PER_KG_K = 4190;
const ICE_J_PER_KG_K = 2100;
const FUSION_J_PER_KG = 334_000;

export interface BodyParts {
  air: Air;
  airLossWPerK: number;
  /** The heat capacity of everything but the water. */
  solidJPerK: number;
  waterKg?: number;
  ground?: { temperatureC: number; lossWPerK: number };
}

/** Something that a cable keeps warm, with one temperature throughout. */
export class Body {
  temperatureC = 0;
  /** Heat from the cables for the coming step. Each circuit adds its own. */
  heatW = 0;
  /** Above 1 while the thermal insulation is wet. */
  wetFactor = 1;
  /** What a self-limiting cable gives here, over its rating. Water and wind cool its core. */
  cooling = 1;
  readonly air: Air;
  readonly airLossWPerK: number;
  /** Heat content, counted from liquid at 0 °C, so that freezing needs no special step. */
  private enthalpyJ = 0;
  private readonly thawedJPerK: number;
  private readonly frozenJPerK: number;
  private readonly latentJ: number;
  private readonly groundC: number;
  private readonly groundLossWPerK: number;

  constructor({ air, airLossWPerK, solidJPerK, waterKg = 0, ground }: BodyParts) {
    this.air = air;
    this.airLossWPerK = airLossWPerK;
    this.thawedJPerK = solidJPerK + waterKg * WATER_J_PER_KG_K;
    this.frozenJPerK = solidJPerK + waterKg * ICE_J_PER_KG_K;
    this.latentJ = waterKg * FUSION_J_PER_KG;
    this.groundC = ground?.temperatureC ?? 0;
    this.groundLossWPerK = ground?.lossWPerK ?? 0;
  }

  /** The share of the water that is ice. A dry body has none. */
  get iceShare(): number {
    return this.latentJ > 0 ? Math.min(1, Math.max(0, -this.enthalpyJ / this.latentJ)) : 0;
  }

  /** Ice has begun to form, or a dry body is under 0 °C. */
  get frozen(): boolean {
    return this.enthalpyJ < 0;
  }

  setTemperature(temperatureC: number): void {
    this.temperatureC = temperatureC;
    this.enthalpyJ =
      temperatureC >= 0
        ? temperatureC * this.thawedJPerK
        : temperatureC * this.frozenJPerK - this.latentJ;
  }

  /** The heat that would hold it at `temperatureC`. */
  lossW(temperatureC: number): number {
    const toAirW = this.presentAirLossWPerK() * (temperatureC - this.air.temperatureC);
    return toAirW + this.groundLossWPerK * (temperatureC - this.groundC);
  }

  step(dtS: number): void {
    // The trapezoidal rule: stable for any step, and much cheaper than an exponential.
    const lossWPerK = this.presentAirLossWPerK() + this.groundLossWPerK;
    const damping = 1 + (lossWPerK * dtS) / (2 * this.thawedJPerK);
    this.enthalpyJ += ((this.heatW - this.lossW(this.temperatureC)) * dtS) / damping;
    this.heatW = 0;
    this.temperatureC =
      this.enthalpyJ >= 0
        ? this.enthalpyJ / this.thawedJPerK
        : Math.min(0, (this.enthalpyJ + this.latentJ) / this.frozenJPerK);
  }

  private presentAirLossWPerK(): number {
    return this.airLossWPerK * this.wetFactor * this.air.lossFactor;
  }
}

// A heated slab in the open. Every figure is an assumption; docs/de-icing.md describes them.
import type { Air } from './environment.js';
import { Exposed, FUSION_J_PER_KG, S_PER_H } from './exposed.js';
import type { Sky } from './sky.js';

/** The top 10 cm of concrete, over ground that keeps some of the summer. */
const SLAB = { jPerM2K: 210_000, airWPerM2K: 14, groundWPerM2K: 1.5, groundC: 6, absorbs: 0.6 };
const GALE_ADDS_W_PER_M2K = 15;
/** From the slab to the slush on it. */
const MELTING_W_PER_M2K = 60;
/** This much snow, as water, halves the loss to the air. */
const BLANKET_MM = 3;
const FILM = { mostMm: 0.2, driesMmPerH: 0.03, driesMmPerHK: 0.02 };
const EVAPORATION_J_PER_KG = 2.5e6;
/** A sensor that lies in a film or in slush is wet, whatever falls. */
const SOAKING_MM_PER_H = 1;

export class Pavement extends Exposed {
  readonly holdsWarmth = true;
  private snowMm = 0;
  private filmMm = 0;

  constructor(
    air: Air,
    sky: Sky,
    private readonly areaM2: number,
  ) {
    const ground = { temperatureC: SLAB.groundC, lossWPerK: SLAB.groundWPerM2K * areaM2 };
    const airLossWPerK = SLAB.airWPerM2K * areaM2;
    super({ air, airLossWPerK, solidJPerK: SLAB.jPerM2K * areaM2, ground }, sky);
  }

  get sensedC(): number {
    return this.temperatureC;
  }

  get iceKg(): number {
    return this.snowMm * this.areaM2;
  }

  protected weather(dtS: number, snowMmPerH: number): number {
    const { sky, air, temperatureC } = this;
    const hours = dtS / S_PER_H;
    this.snowMm += snowMmPerH * hours;
    const meltingJPerM2 = MELTING_W_PER_M2K * Math.max(0, temperatureC) * dtS;
    const meltedMm = Math.min(this.snowMm, meltingJPerM2 / FUSION_J_PER_KG);
    this.snowMm -= meltedMm;

    const filmMm = Math.min(FILM.mostMm, this.filmMm + meltedMm + sky.rainMmPerH * hours);
    const dryingMmPerH =
      FILM.driesMmPerH + FILM.driesMmPerHK * Math.max(0, temperatureC - air.temperatureC);
    const driedMm = Math.min(filmMm, dryingMmPerH * hours);
    this.filmMm = filmMm - driedMm;

    const bareShare = BLANKET_MM / (BLANKET_MM + this.snowMm);
    const toAirWPerM2K = (SLAB.airWPerM2K + GALE_ADDS_W_PER_M2K * sky.wind) * bareShare;
    const extraLossWPerM2 = (toAirWPerM2K - SLAB.airWPerM2K) * (temperatureC - air.temperatureC);
    const latentWPerM2 = (meltedMm * FUSION_J_PER_KG + driedMm * EVAPORATION_J_PER_KG) / dtS;
    const sunWPerM2 = SLAB.absorbs * sky.sunWPerM2 * bareShare;
    this.heatW += (sunWPerM2 - extraLossWPerM2 - latentWPerM2) * this.areaM2;
    this.balance(dtS);
    return this.filmMm > 0 || this.snowMm > 0 ? SOAKING_MM_PER_H : 0;
  }
}

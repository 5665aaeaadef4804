import { Body, type BodyParts } from './body.js';
import type { Sky } from './sky.js';

export const FUSION_J_PER_KG = 334_000;
export const S_PER_H = 3600;
/** A moisture sensor is heated: it melts what lands on it, and dries at this rate. Assumed. */
const SENSOR = { holdsMm: 0.02, driesMmPerH: 0.06 };
const SHOWER_MM_PER_H = 1.5;

/** Something under the open sky, on which snow and ice gather. */
export abstract class Exposed extends Body {
  /** Whether the heat warms what its controller senses, so that it cycles as a thermostat does. */
  abstract readonly holdsWarmth: boolean;
  private sensorWaterMm = 0;
  private showerLeftS = 0;

  constructor(
    parts: BodyParts,
    protected readonly sky: Sky,
  ) {
    super(parts);
  }

  get sensorIsWet(): boolean {
    return this.sensorWaterMm > 0;
  }

  /** What a controller on site takes for the temperature. */
  abstract get sensedC(): number;

  /** All the snow and ice that lies on it. */
  abstract get iceKg(): number;

  /** Lets it snow here alone. */
  shower(durationS: number): void {
    this.showerLeftS = durationS;
    this.sensorWaterMm = SENSOR.holdsMm;
  }

  override step(dtS: number): void {
    const snowMmPerH = this.sky.snowMmPerH + (this.showerLeftS > 0 ? SHOWER_MM_PER_H : 0);
    this.showerLeftS -= dtS;
    const meltMmPerH = this.weather(dtS, snowMmPerH);
    const gainMmPerH = snowMmPerH + this.sky.rainMmPerH + meltMmPerH - SENSOR.driesMmPerH;
    const waterMm = this.sensorWaterMm + (gainMmPerH * dtS) / S_PER_H;
    this.sensorWaterMm = Math.min(SENSOR.holdsMm, Math.max(0, waterMm));
  }

  /** Moves on in time, and gives the melt water that reaches the sensor, in mm/h. */
  protected abstract weather(dtS: number, snowMmPerH: number): number;

  /** The plain heat balance of a body. */
  protected balance(dtS: number): void {
    super.step(dtS);
  }
}

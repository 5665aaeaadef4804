import { HOUR_MS, MINUTE_MS } from '../../time/durations.js';
import type { SnowControl } from '../description.js';
import type { Exposed } from './exposed.js';

const HYSTERESIS_K = 0.6;
const FORCED_RUN_MS = HOUR_MS;

const factorySettings = {
  upperC: 2,
  lowerC: -10,
  afterRunMin: 60,
  confirmMin: 2,
  ignoresMoisture: false,
  standbyC: -Infinity,
};

/** An ice and snow controller on site, with sensors of its own. */
export class SnowController {
  private readonly settings: Required<SnowControl>;
  private isCold = false;
  private isStandingBy = false;
  private dryAtMs = -Infinity;
  private meltUntilMs = -Infinity;
  private forcedUntilMs = -Infinity;

  constructor(
    private readonly body: Exposed,
    settings: SnowControl | undefined,
    private readonly offsetK: number,
  ) {
    this.settings = { ...factorySettings, ...settings };
  }

  /** As its button for a run by hand does. */
  force(timeMs: number): void {
    this.forcedUntilMs = timeMs + FORCED_RUN_MS;
  }

  callsForHeat(timeMs: number): boolean {
    const { upperC, lowerC, afterRunMin, confirmMin, ignoresMoisture, standbyC } = this.settings;
    const sensedC = this.body.sensedC + this.offsetK;
    this.isCold = sensedC < upperC + (this.isCold ? HYSTERESIS_K : 0);
    this.isStandingBy = sensedC < standbyC + (this.isStandingBy ? HYSTERESIS_K : 0);
    if (!this.body.sensorIsWet) this.dryAtMs = timeMs;
    const isWet = timeMs - this.dryAtMs > confirmMin * MINUTE_MS;
    const mayMelt = this.body.air.temperatureC + this.offsetK >= lowerC;
    if (isWet && this.isCold && mayMelt) this.meltUntilMs = timeMs + afterRunMin * MINUTE_MS;

    if (timeMs < this.forcedUntilMs || this.isStandingBy) return true;
    if (ignoresMoisture) return this.isCold && mayMelt;
    return timeMs <= this.meltUntilMs && (this.isCold || !this.body.holdsWarmth);
  }
}

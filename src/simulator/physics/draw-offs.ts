import { HOUR_MS, SECOND_MS } from '../../time/durations.js';
import type { Random } from '../random.js';
import type { Body } from './body.js';
import { isWithin } from './hours.js';

/** The time constant with which flowing water brings the pipe to its own temperature. */
const FLUSH_S = 45;
const NIGHT = { fromHour: 22, untilHour: 6, share: 0.03 };
const WAKING_MS = (NIGHT.fromHour - NIGHT.untilHour) * HOUR_MS;
/** The share of draw-offs that find the tank run down. */
const COOL_TANK_SHARE = 0.05;

/** Taps that open at random, mostly by day, and fill the pipe from the tank. */
export class DrawOffs {
  private startMs = 0;
  private endMs = 0;
  private inflowC = 0;

  constructor(
    private readonly perDay: number,
    private readonly tankC: number,
    private readonly random: Random,
    startMs: number,
  ) {
    this.planNext(startMs);
  }

  step(body: Body, fromMs: number, untilMs: number): void {
    while (this.startMs < untilMs) {
      const flowMs = Math.min(this.endMs, untilMs) - Math.max(this.startMs, fromMs);
      const left = Math.exp(-flowMs / SECOND_MS / FLUSH_S);
      body.setTemperature(this.inflowC + (body.temperatureC - this.inflowC) * left);
      if (this.endMs > untilMs) return;
      this.planNext(this.endMs);
    }
  }

  private planNext(afterMs: number): void {
    const { random } = this;
    this.startMs = afterMs;
    do {
      this.startMs -= (WAKING_MS / this.perDay) * Math.log(1 - random.between(0, 1));
    } while (isWithin(NIGHT, this.startMs) && !random.chance(NIGHT.share));
    this.endMs = this.startMs + random.between(10, 180) * SECOND_MS;
    const dropK = random.chance(COOL_TANK_SHARE) ? random.between(4, 12) : random.between(-2, 2);
    this.inflowC = this.tankC - dropK;
  }
}

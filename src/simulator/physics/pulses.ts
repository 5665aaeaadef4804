import { SECOND_MS } from '../../time/durations.js';
import type { Proportional } from '../habits.js';

/** The timer of a proportional controller. It fixes each pulse's length as the period starts. */
export class Pulses {
  private share = 0;
  private period: number | undefined;

  constructor(
    private readonly plan: Proportional,
    private readonly originMs: number,
  ) {}

  /** Whether its status bit says "heating" although the pulse may be over. */
  get holdsStatus(): boolean {
    return this.plan.steadyStatus === true && this.share > 0;
  }

  /** Moves on. `underK` is how far the sensor is under the top of the band. */
  isOn(timeMs: number, underK: number): boolean {
    const { periodS, bandK, leastShare = 0 } = this.plan;
    const position = (timeMs - this.originMs) / SECOND_MS / periodS;
    const period = Math.floor(position);
    if (period !== this.period) {
      this.period = period;
      this.share = underK > 0 ? Math.max(leastShare, underK / bandK) : 0;
    }
    return position - period < this.share;
  }

  stop(): void {
    this.share = 0;
  }
}

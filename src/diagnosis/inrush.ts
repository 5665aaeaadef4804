// A cold self-limiting cable draws several times its current, and less with every second.
import { MINUTE_MS } from '../time/durations.js';
import type { ExpectedCurrent } from './expected-load.js';
import type { Scene } from './scene.js';

/** A current that falls by less than this in a minute has little inrush left in it. Assumed. */
const LEVEL_FALL = 0.03;

export class Inrush {
  /** Whether the present current is the cable's steady one. */
  settled = false;
  /** Inrush only falls. So once the current has been down, a high one is not inrush. */
  beenDown = false;
  beenLow = false;
  private markRatio = 0;
  private markMs = 0;

  /** Call it for each poll in which the cable heats. */
  follow({ runMs, limits }: Scene, expected: ExpectedCurrent, currentA: number): void {
    const ratio = currentA / expected.valueA;
    if (runMs === 0 || runMs < this.markMs) {
      this.settled = this.beenDown = this.beenLow = false;
      this.markRatio = ratio;
      this.markMs = runMs;
    } else if (runMs - this.markMs >= MINUTE_MS) {
      this.settled ||= Math.abs(ratio / this.markRatio - 1) < LEVEL_FALL;
      this.markRatio = ratio;
      this.markMs = runMs;
    }
    this.settled ||= runMs >= limits.inrushMs;
    this.beenLow ||= currentA < expected.minA;
    // Well inside the band, so that noise on the way down does not count.
    this.beenDown ||= currentA <= (expected.valueA + expected.maxA) / 2;
  }
}

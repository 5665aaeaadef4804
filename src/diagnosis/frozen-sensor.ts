// Tells a temperature that stands still because its sensor or module has hung. Assumed figures.
import { DAY_MS, HOUR_MS, MINUTE_MS } from '../time/durations.js';
import { isMultiple } from './load-check.js';
import type { Scene } from './scene.js';

/** A sensor with steps this coarse can rightly show one value for days. */
const COARSE_STEP_K = 0.5;
const SHORTEST_MS = 6 * HOUR_MS;
/** Runs of heating that are long enough to move a pipe, and a floor, by several steps. */
const RUN_MS = { pipe: 5 * MINUTE_MS, floor: HOUR_MS };
const RUNS = 3;
const AIR = { swingK: 5, withinMs: 12 * HOUR_MS };
const LONGEST_MS = { ambient: DAY_MS, temperature: 2 * DAY_MS };

export class FrozenSensor {
  private value = NaN;
  private fine = false;
  private stillMs = 0;
  private runs = 0;
  private coldestAirC = Infinity;
  private warmestAirC = -Infinity;

  constructor(
    private readonly scene: Scene,
    private readonly role: 'temperature' | 'ambient',
  ) {}

  /** Gives whether the sensor is frozen. The scene still shows the poll before. */
  follow(value: number): boolean {
    const { frozen } = this.scene.memory;
    if (frozen[this.role] === value) return true;
    if (value !== this.value) {
      if (frozen[this.role] !== undefined) frozen[this.role] = undefined;
      this.value = value;
      this.fine ||= !isMultiple(value, COARSE_STEP_K);
      this.stillMs = this.runs = 0;
      this.coldestAirC = Infinity;
      this.warmestAirC = -Infinity;
      return false;
    }
    this.stillMs += this.scene.spanMs;
    // Water stays at 0 °C for as long as it is freezing.
    if (!this.fine || Math.abs(value) < 1 || !this.shouldHaveMoved()) return false;
    frozen[this.role] = value;
    return true;
  }

  private shouldHaveMoved(): boolean {
    if (this.role === 'ambient') return this.stillMs >= LONGEST_MS.ambient;
    const { circuit, heating, runMs, spanMs, ambientC } = this.scene;
    const isFloor = circuit.design.application === 'frost-heave';
    const longRunMs = isFloor ? RUN_MS.floor : RUN_MS.pipe;
    if (heating && runMs >= longRunMs && runMs - spanMs < longRunMs) this.runs += 1;
    if (this.runs >= RUNS && this.stillMs >= SHORTEST_MS) return true;
    if (isFloor) return false;
    this.coldestAirC = Math.min(this.coldestAirC, ambientC ?? Infinity);
    this.warmestAirC = Math.max(this.warmestAirC, ambientC ?? -Infinity);
    const airMoved = this.warmestAirC - this.coldestAirC >= AIR.swingK;
    return this.stillMs >= (airMoved ? AIR.withinMs : LONGEST_MS.temperature);
  }
}

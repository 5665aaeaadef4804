// A cable's current follows its temperature, and so moves slowly. A sudden, lasting step down is
// a part of it dying, however wide its band is. All figures are assumptions.
import { HOUR_MS, MINUTE_MS } from '../time/durations.js';
import type { ExpectedCurrent } from './expected-load.js';
import type { LoadStepMemory } from './memory.js';
import type { Scene } from './scene.js';

const LEAST_STEP = { measuredVoltage: 0.13, otherwise: 0.2 };
/** For how long before it the readings must have agreed, and the temperature across it. */
const STEADY = { share: 0.04, forMs: 10 * MINUTE_MS, withinK: 2 };
const CONFIRM_MS = 10 * MINUTE_MS;
/** Without a pipe sensor, two runs compare only once both are about as far along. */
const LONGEST_WARM_UP_MS = 3 * HOUR_MS;
/** How much more a cable draws for each kelvin of colder air. */
const PER_K_OF_AIR = 0.012;

export class LoadStep {
  private readonly applies: boolean;
  private last = NaN;
  private steadyMs = 0;
  private lastC: number | undefined;
  private backMs = 0;

  constructor(private readonly scene: Scene) {
    const { application, limits } = scene;
    // Hot or waste water can heat a whole cable between two polls, and a controller can dim it.
    const isCalm = application.canHeave || (application.canBurst && !hasWarmFlow(scene));
    this.applies = isCalm && limits.tolerance === undefined;
  }

  /**
   * Call it for each reading while the cable heats. After a step it moves the band up to what the
   * cable drew before. Gives whether a reading inside that band may still hide the loss.
   */
  follow(expected: ExpectedCurrent, currentA: number, meterStepA: number): boolean {
    // Another circuit on its meter makes steps of its own.
    if (!this.applies || this.scene.circuit.feed) return false;
    const { scene } = this;
    const { memory, runMs, limits, temperatureC, ambientC = 0 } = scene;
    const airFactor = temperatureC === undefined ? 1 - PER_K_OF_AIR * ambientC : 1;
    const unitA = expected.designA * airFactor;
    const level = runMs >= limits.inrushMs && runMs > 0 ? currentA / unitA : NaN;
    const { baseline } = memory;
    if (!baseline.step && this.isStep(level + meterStepA / unitA)) {
      baseline.step = { before: this.last, after: level, runMs, lowMs: 0 };
    } else if (baseline.step && this.isOver(baseline.step, level)) {
      // How wrong it was has been reckoned against the level before the step.
      if (baseline.step.lowMs >= CONFIRM_MS) memory.wrongLoad = null;
      baseline.step = undefined;
    }
    // The end of a current that was too high is no loss.
    const isSteady =
      currentA <= expected.maxA &&
      Math.abs(level / this.last - 1) <= STEADY.share + meterStepA / currentA;
    this.steadyMs = isSteady ? this.steadyMs + scene.spanMs : 0;
    this.last = level;
    this.lastC = temperatureC;

    const { step } = baseline;
    if (!step || step.lowMs < CONFIRM_MS) return false;
    expected.valueA = step.before * unitA;
    expected.minA = Math.max(expected.minA, halfWay(step) * unitA);
    expected.maxA = Math.max(expected.maxA, expected.valueA);
    return true;
  }

  private isStep(level: number): boolean {
    const { voltageSource, temperatureC = 0, isPulsed } = this.scene;
    const least = voltageSource === 'measured' ? LEAST_STEP.measuredVoltage : LEAST_STEP.otherwise;
    return (
      level <= (1 - least) * this.last &&
      this.steadyMs >= STEADY.forMs &&
      Math.abs(temperatureC - (this.lastC ?? 0)) <= STEADY.withinK &&
      !isPulsed
    );
  }

  private isOver(step: LoadStepMemory, level: number): boolean {
    const { spanMs, runMs, temperatureC } = this.scene;
    if (level < halfWay(step)) {
      step.lowMs += spanMs;
      this.backMs = 0;
    }
    const steppedUp = level / this.last >= halfWay(step) / step.after;
    const isComparable =
      temperatureC !== undefined || runMs >= Math.min(step.runMs, LONGEST_WARM_UP_MS);
    if (level >= halfWay(step) && isComparable) this.backMs += spanMs;
    const patienceMs = step.lowMs < CONFIRM_MS ? 1 : CONFIRM_MS;
    const isOver = steppedUp || this.backMs >= patienceMs;
    if (isOver) this.backMs = 0;
    return isOver;
  }
}

function halfWay({ before, after }: LoadStepMemory): number {
  return (before + after) / 2;
}

export function hasWarmFlow({ circuit: { design } }: Scene): boolean {
  return design.medium === 'waste-water' || design.mediumTemperatureC !== undefined;
}

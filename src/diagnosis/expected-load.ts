// The band in which a healthy circuit's current lies, by the best that is known: what was learned,
// or else the paperwork, or else only its breaker.
import { isFirm } from '../design/load.js';
import { isUsable } from './baseline.js';
import { LoadModel } from './load-model.js';
import type { Scene, VoltageSource } from './scene.js';

/** The label's −5/+10 % of resistance and a meter's error; for self-limiting cable, assumed. */
const margins = {
  constant: { under: 0.14, over: 0.11, learned: 0.07 },
  limiting: { under: 0.22, over: 0.3, learned: 0.14 },
};

const voltageDoubts: Record<VoltageSource, number> = { measured: 0, borrowed: 0.04, assumed: 0.1 };

/** Assumed: how far off an estimate or an unverified rating may be before that is worth a question. */
const ROUGH = { under: 0.75, over: 1.3 };
/** Assumed: so far beyond its band from the start, the paperwork is likelier wrong than the cable. */
const BENEFIT_OF_DOUBT = { under: 0.88, over: 1.15 };
/** A shortfall of this share of one among several cables is probably that cable. */
const MOST_OF_A_CABLE = 0.7;
/** Assumed: whatever its temperature, a cable does not step further under all that it has drawn. */
const UNDER_THE_LOWEST = 0.78;
const STEADY_SHARE = 0.9;

/** One object for each circuit, brought up to date by `update`. */
export class ExpectedCurrent {
  minA = 0;
  valueA = 0;
  maxA = 0;
  /** What the load's model alone predicts, and the temperature at which it does. */
  designA = 0;
  temperatureC = 0;
  /** What self-limiting cable under the open sky draws in ice water, and else 0. */
  wetA = 0;
  sharp = true;
  learned = false;
  /** Whether nothing but the breaker limits the band yet. `valueA` is then at best a seed. */
  open = false;
  /** The band by the paperwork alone. It is kept up only until the load is learned. */
  statedMinA = 0;
  statedMaxA = Infinity;
  /** What the model draws at the least and at the most, on any voltage that there may be. */
  leastA = 0;
  mostA = 0;
  readonly model: LoadModel;
  private readonly firm: boolean;
  private halfStepA = 0;

  constructor(private readonly scene: Scene) {
    this.model = new LoadModel(scene);
    this.firm = isFirm(scene.circuit.load);
  }

  /** Whether `valueA` rests on anything. */
  get sized(): boolean {
    return this.learned || this.scene.circuit.load.paperwork !== 'none';
  }

  /** How far a reading may stray from what was learned. */
  get learnedMargin(): number {
    const { constant, limiting } = margins;
    return this.scene.limits.tolerance ?? (this.model.constant ? constant : limiting).learned;
  }

  /** `stepA` is the meter's resolution. */
  update(stepA: number): void {
    const { model, scene } = this;
    const { memory, voltageSource, fromPower } = scene;
    const { baseline } = memory;
    this.learned = isUsable(baseline);
    this.open = false;
    this.halfStepA = stepA / 2;
    model.update(this.learned);
    this.designA = model.designA;
    this.temperatureC = model.temperatureC;
    this.sharp = model.sharp;
    // At worst, current follows the voltage and power follows its square.
    const doubt = voltageDoubts[voltageSource];
    const lowest = fromPower ? (1 - doubt) ** 2 : 1 - doubt;
    this.leastA = model.minA * lowest;
    this.mostA = model.maxA * (fromPower ? (1 + doubt) ** 2 : 1 + doubt);

    if (!this.learned) {
      this.goByPaperwork(lowest);
      return;
    }
    const { ratio } = baseline;
    const margin = this.learnedMargin;
    this.set(ratio * (1 - margin), ratio, ratio * (1 + margin));
    if (!this.firm || baseline.disputed) this.stopAtBreaker(0);
  }

  /** Each is a multiple of what the model draws. */
  private set(least: number, value: number, most: number): void {
    this.minA = Math.max(0, least * this.leastA - this.halfStepA);
    this.valueA = value * this.designA;
    this.maxA = most * this.mostA + this.halfStepA;
    this.wetA = value * this.model.wetA;
  }

  /** More than the breaker's rating is never learned as normal, unless the paperwork says so. */
  private stopAtBreaker(statedA: number): void {
    const { breakerA = Infinity } = this.scene.circuit.design;
    this.maxA = Math.min(this.maxA, Math.max(breakerA, statedA));
  }

  private goByPaperwork(lowest: number): void {
    const { circuit, limits, memory, questions } = this.scene;
    const { under, over } = margins[this.model.constant ? 'constant' : 'limiting'];
    this.set(1 - (limits.tolerance ?? under), 1, 1 + (limits.tolerance ?? over));
    // A controller's own load comes on top. A baseline takes it in.
    this.maxA += this.scene.idleA ?? 0;
    this.statedMinA = this.minA;
    this.statedMaxA = this.maxA;
    // A person has said that the paperwork is right.
    if (questions.answerTo('other-load') === 'fault') return;
    if (this.firm) {
      if (this.sharp && limits.tolerance === undefined) this.giveBenefitOfDoubt();
      return;
    }
    const isRough = circuit.load.paperwork !== 'none';
    this.statedMinA = isRough ? ROUGH.under * this.minA : 0;
    this.statedMaxA = isRough ? ROUGH.over * this.maxA : Infinity;
    if (isUsable(memory.bounds)) {
      this.goByBounds(lowest);
    } else {
      this.open = true;
      this.minA = 0;
      this.maxA = Infinity;
      if (!isRough) this.valueA = this.scene.currentA ?? 0;
    }
    this.stopAtBreaker(0);
  }

  /** Only for a current that has been the same from the start. */
  private giveBenefitOfDoubt(): void {
    const { circuit, memory } = this.scene;
    const { samples, ratio, onTrial } = memory.baseline;
    const { count, model } = circuit.load;
    const lessOneCable = count > 1 && model.length === 1 ? 1 - MOST_OF_A_CABLE / count : 0;
    let minA = Math.max(BENEFIT_OF_DOUBT.under * this.minA, lessOneCable * this.leastA);
    let maxA = BENEFIT_OF_DOUBT.over * this.maxA;
    if (samples > 0 && !onTrial) {
      minA = Math.max(minA, ratio * (1 - this.learnedMargin) * this.leastA);
      maxA = Math.min(maxA, ratio * (1 + this.learnedMargin) * this.mostA);
    }
    this.minA = Math.min(this.minA, minA);
    this.maxA = Math.max(this.maxA, maxA);
    this.stopAtBreaker(this.statedMaxA);
  }

  private goByBounds(lowest: number): void {
    const { application, memory, activity, icing } = this.scene;
    const { bounds } = memory;
    const margin = this.learnedMargin;
    this.learned = true;
    const most = Math.max(bounds.most, bounds.least);
    this.set(bounds.least * (1 - margin), bounds.ratio, most * (1 + margin));
    // Until it is complete, a cable that has been seen to warm may go on doing so.
    const mayFall = bounds.learnedMs === null && bounds.lowest < STEADY_SHARE * bounds.ratio;
    if (mayFall || application.heats === 'drain') return;
    // Switched on by hand it may be warmer than ever, and in a gutter drier.
    const mayDrawLess = icing && (icing.traits.wetFactor > 1 || icing.isMild);
    if (mayDrawLess || activity.selfTest || activity.override) return;
    const steppedA = UNDER_THE_LOWEST * bounds.lowest * this.designA * lowest - this.halfStepA;
    this.minA = Math.max(this.minA, steppedA);
  }
}

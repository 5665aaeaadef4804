// The band in which a healthy circuit's current lies. Each thing that is not known widens it by
// what that thing can do, so that the band is narrow exactly where the knowledge is good.
import type { SelfLimitingCable } from '../design/index.js';
import { isFirm, limitingType, modelCurrentA } from '../design/load.js';
import { wetFactor } from '../design/wet-output.js';
import { isUsable } from './baseline.js';
import { cableTemperature } from './cable-temperature.js';
import { allowForWater } from './icing-load.js';
import type { Scene, VoltageSource } from './scene.js';

/** The label's −5/+10 % of resistance and a meter's error; for self-limiting cable, assumed. */
const margins = {
  'constant-wattage': { under: 0.14, over: 0.11, learned: 0.07 },
  'self-limiting': { under: 0.22, over: 0.3, learned: 0.14 },
};

const voltageDoubts: Record<VoltageSource, number> = { measured: 0, borrowed: 0.04, assumed: 0.1 };

/** What self-limiting cables do where no data sheet says: per kelvin, and with the voltage. */
const SLOPES_PER_K = { least: 0.008, most: 0.025 };
const VOLTAGE_EXPONENTS = { least: 0.5, most: 2 };
const PUBLISHED_SLOPE_DOUBT = 0.25;

/** One object for each circuit, brought up to date by `update`. */
export class ExpectedCurrent {
  minA = 0;
  valueA = 0;
  maxA = 0;
  /** What the design alone predicts, and the temperature at which it does. */
  designA = 0;
  temperatureC = 0;
  /** What self-limiting cable under the open sky draws in ice water, and else 0. */
  wetA = 0;
  sharp = true;
  learned = false;
  private readonly nominalA: number;
  private readonly limiting: SelfLimitingCable | undefined;

  constructor(private readonly scene: Scene) {
    const { load } = scene.circuit;
    this.nominalA = modelCurrentA(load, load.voltageV);
    this.limiting = limitingType(load);
  }

  /** `stepA` is the meter's resolution. */
  update(stepA: number): void {
    const { circuit, memory, limits, voltageV, voltageSource, fromPower } = this.scene;
    this.learned = isUsable(memory.baseline);
    if (this.limiting) {
      this.predictSelfLimiting(this.limiting);
    } else {
      this.designA = (this.nominalA * voltageV) / circuit.design.voltageV;
      this.minA = this.maxA = this.designA;
    }

    const ratio = this.learned ? memory.baseline.ratio : 1;
    const margin = margins[circuit.load.technology ?? 'self-limiting'];
    const under = limits.tolerance ?? (this.learned ? margin.learned : margin.under);
    const over = limits.tolerance ?? (this.learned ? margin.learned : margin.over);
    // At worst, current follows the voltage and power follows its square.
    const doubt = voltageDoubts[voltageSource];
    const lowest = fromPower ? (1 - doubt) ** 2 : 1 - doubt;
    const highest = fromPower ? (1 + doubt) ** 2 : 1 + doubt;
    this.valueA = ratio * this.designA;
    this.minA = Math.max(0, ratio * this.minA * (1 - under) * lowest - stepA / 2);
    this.maxA = ratio * this.maxA * (1 + over) * highest + stepA / 2;
    if (this.learned || isFirm(circuit.load)) return;
    this.minA = 0;
    this.maxA = circuit.design.breakerA ?? 1000;
  }

  private predictSelfLimiting(type: SelfLimitingCable): void {
    const { circuit, memory, voltageV } = this.scene;
    const range = cableTemperature(this.scene, type, this.learned);
    const currentAt = (temperatureC: number): number =>
      modelCurrentA(circuit.load, voltageV, temperatureC);
    this.designA = currentAt(range.likelyC);
    this.temperatureC = range.likelyC;
    this.sharp = range.sharp;

    // The model is right where it was rated or learned, and less so with each step from there.
    const knownC = this.learned ? memory.baseline.temperatureC : type.ratedAtC;
    const knownV = this.learned ? memory.baseline.voltageV : type.ratedVoltageV;
    const assumed = type.assumed?.includes('slope') ?? false;
    const publishedDoubt = PUBLISHED_SLOPE_DOUBT * type.slopePerK;
    const steeper = assumed ? SLOPES_PER_K.most - type.slopePerK : publishedDoubt;
    const flatter = assumed ? type.slopePerK - SLOPES_PER_K.least : publishedDoubt;
    const ratedA = currentAt(type.ratedAtC);
    const warmK = range.warmestC - knownC;
    const coldK = knownC - range.coldestC;
    const exact = range.coldestC === range.warmestC;
    const warmA = exact ? this.designA : currentAt(range.warmestC);
    const coldA = exact ? this.designA : currentAt(range.coldestC);

    const shift = type.voltageFactors ? 1 : voltageV / knownV;
    const weak = shift ** (VOLTAGE_EXPONENTS.least - type.voltageExponent);
    const strong = shift ** (VOLTAGE_EXPONENTS.most - type.voltageExponent);
    const leastA = warmA - ratedA * Math.max(steeper * warmK, -flatter * warmK);
    const mostA = coldA + ratedA * Math.max(steeper * coldK, -flatter * coldK);
    this.minA = leastA * Math.min(weak, strong);
    this.maxA = mostA * Math.max(weak, strong);
    if (!this.scene.icing) return;
    this.wetA = wetFactor(circuit.design, type) * currentAt(0);
    allowForWater(this, this.scene.icing, this.wetA);
  }
}

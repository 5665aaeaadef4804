// What the load's model draws now, at the least and at the most. Each thing that is not known
// widens that by what the thing can do, so it is narrow exactly where the knowledge is good.
import type { Technology } from '../design/catalogue/cable-type.js';
import type { SelfLimitingCable } from '../design/index.js';
import { genericType, limitingType, modelCurrentA } from '../design/load.js';
import { wetFactor } from '../design/wet-output.js';
import { cableTemperature } from './cable-temperature.js';
import { allowForWater } from './icing-load.js';
import type { Scene } from './scene.js';

/** What self-limiting cables do where no data sheet says: per kelvin, and with the voltage. */
const SLOPES_PER_K = { least: 0.008, most: 0.025 };
const VOLTAGE_EXPONENTS = { least: 0.5, most: 2 };
const PUBLISHED_SLOPE_DOUBT = 0.25;
/** However warm it was when learned, a cable gave this share of its rating. Assumed. */
const LEAST_LEARNED_SHARE = 0.3;
const USUAL_HOT_WATER_C = 55;
/** How far beyond the temperatures at which it was seen a load is still taken for constant. */
const LEVEL_BEYOND_K = 1;

/** One object for each circuit, brought up to date by `update`. */
export class LoadModel {
  minA = 0;
  designA = 0;
  maxA = 0;
  /** What self-limiting cable under the open sky draws in ice water, and else 0. */
  wetA = 0;
  /** The temperature that `designA` is for, and whether that is known well enough to learn from. */
  temperatureC = 0;
  sharp = true;
  /** Whether the current is sure not to depend on the temperature. */
  constant = true;
  readonly nominalA: number;
  private readonly limiting: SelfLimitingCable | undefined;

  constructor(private readonly scene: Scene) {
    const { load } = scene.circuit;
    this.nominalA = modelCurrentA(load, load.voltageV);
    const heldC = load.setpointC ?? (scene.application.holdsHotWater ? USUAL_HOT_WATER_C : 0);
    const perhaps = genericType('self-limiting', { ...load, setpointC: heldC }, 1);
    const mayLimit = load.technology === undefined && perhaps.technology === 'self-limiting';
    this.limiting = limitingType(load) ?? (mayLimit ? perhaps : undefined);
  }

  get technology(): Technology | undefined {
    const { circuit, memory } = this.scene;
    return circuit.load.technology ?? memory.technology.found ?? undefined;
  }

  /** `learned` says that a baseline has taken up any constant error. */
  update(learned: boolean): void {
    const { circuit, voltageV, temperatureC } = this.scene;
    if (this.limiting && !this.provesConstant()) {
      this.constant = false;
      this.predictSelfLimiting(this.limiting, learned);
      return;
    }
    this.minA = this.maxA = this.designA = (this.nominalA * voltageV) / circuit.design.voltageV;
    if (!this.limiting) return;
    // Without a sensor, a self-limiting cable that shows no inrush cannot be ruled out.
    this.constant = temperatureC !== undefined;
    this.temperatureC = temperatureC ?? this.temperatureC;
    this.sharp = true;
    this.wetA = 0;
  }

  /** A load that was found to be constant has proven that only where it has been seen. */
  private provesConstant(): boolean {
    const { memory, temperatureC, icing } = this.scene;
    const { found, levelC } = memory.technology;
    if (found !== 'constant-wattage') return false;
    if (temperatureC === undefined || !levelC) return (icing?.traits.wetFactor ?? 1) === 1;
    return temperatureC >= levelC[0] - LEVEL_BEYOND_K && temperatureC <= levelC[1] + LEVEL_BEYOND_K;
  }

  private predictSelfLimiting(type: SelfLimitingCable, learned: boolean): void {
    const { scene } = this;
    const { circuit, memory, voltageV } = scene;
    const range = cableTemperature(scene, type, learned);
    // The model is right where it was rated or learned, and less so with each step from there.
    const knownC = learned ? memory.baseline.temperatureC : type.ratedAtC;
    const knownV = learned ? memory.baseline.voltageV : type.ratedVoltageV;
    // A cable of unknown kind is modelled as resistance wire, and gets its slope once that is found.
    const isUnknown = circuit.load.technology === undefined;
    const addedSlope =
      isUnknown && learned && this.technology === 'self-limiting' ? type.slopePerK : 0;
    const slope = isUnknown ? addedSlope : type.slopePerK;
    const currentAt = (temperatureC: number): number =>
      modelCurrentA(circuit.load, voltageV, temperatureC) *
      Math.max(LEAST_LEARNED_SHARE, 1 + addedSlope * (knownC - temperatureC));
    this.designA = currentAt(range.likelyC);
    this.temperatureC = range.likelyC;
    this.sharp = range.sharp;

    const assumed = isUnknown || (type.assumed?.includes('slope') ?? false);
    const publishedDoubt = PUBLISHED_SLOPE_DOUBT * slope;
    const steeper = assumed ? SLOPES_PER_K.most - slope : publishedDoubt;
    const flatter = assumed ? slope - (isUnknown ? 0 : SLOPES_PER_K.least) : publishedDoubt;
    const knownShare = 1 - SLOPES_PER_K.most * Math.max(0, knownC - type.ratedAtC);
    const ratedA = isUnknown
      ? currentAt(knownC) / Math.max(LEAST_LEARNED_SHARE, knownShare)
      : currentAt(type.ratedAtC);
    const warmK = range.warmestC - knownC;
    const coldK = knownC - range.coldestC;
    const exact = range.coldestC === range.warmestC;
    const warmA = exact ? this.designA : currentAt(range.warmestC);
    const coldA = exact ? this.designA : currentAt(range.coldestC);

    const shift = type.voltageFactors ? 1 : voltageV / knownV;
    const exponent = isUnknown ? VOLTAGE_EXPONENTS.most : type.voltageExponent;
    const weak = shift ** (VOLTAGE_EXPONENTS.least - exponent);
    const strong = shift ** (VOLTAGE_EXPONENTS.most - exponent);
    const leastA = warmA - ratedA * Math.max(steeper * warmK, -flatter * warmK);
    const mostA = coldA + ratedA * Math.max(steeper * coldK, -flatter * coldK);
    this.minA = leastA * Math.min(weak, strong);
    this.maxA = mostA * Math.max(weak, strong);
    if (!scene.icing) return;
    const dryA = this.designA;
    this.wetA = wetFactor(circuit.design, type) * currentAt(0);
    allowForWater(this, scene.icing, this.wetA);
    if (this.technology !== 'self-limiting') this.designA = dryA;
  }
}

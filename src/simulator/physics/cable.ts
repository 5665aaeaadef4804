import { DAY_MS } from '../../time/durations.js';
import type { CircuitDescription, Deviations } from '../description.js';
import { cableTypes, ratedPowerW } from './cable-types.js';
import type { Phase } from './environment.js';

const YEAR_S = (365 * DAY_MS) / 1000;
/** How much warmer a live conductor is than what it heats. */
const CONDUCTOR_RISE_K = 15;
/** A hot self-limiting core never shuts off entirely. */
const LEAST_OUTPUT_SHARE = 0.05;
/** The time constant with which an idle core cools and regains its inrush. */
const CORE_COOLING_S = 240;

/** The electrical behaviour of all the cables on one feed. */
export class Cable {
  readonly count: number;
  readonly totalLengthM: number;
  private readonly selfLimiting: boolean;
  private readonly ratedW: number;
  private readonly ratedAtC: number;
  private ageS = 0;
  /** 1 for a cold core, falling to 0 as it warms. */
  private coldness = 1;
  // Steps nearly always have the same length, so the exponentials are kept.
  private stepS = 0;
  private warming = 0;
  private cooling = 0;

  constructor(
    { type, lengthM, count = 1 }: CircuitDescription['cable'],
    private readonly deviations: Deviations,
  ) {
    const data = cableTypes[type];
    this.count = count;
    this.totalLengthM = lengthM * count;
    this.selfLimiting = data.kind === 'self-limiting';
    this.ratedW = ratedPowerW(type, lengthM) * count;
    this.ratedAtC = data.kind === 'self-limiting' ? data.ratedAtC : 20;
  }

  /** The power once any inrush is over. */
  steadyPowerW(phase: Phase, temperatureC: number, cooling = 1): number {
    const { deviations } = this;
    const warmerK = temperatureC - this.ratedAtC;
    if (!this.selfLimiting) {
      const drift = 1 + deviations.resistancePerK * (warmerK + CONDUCTOR_RISE_K);
      return (this.ratedW * phase.ratio * phase.ratio) / (deviations.resistanceFactor * drift);
    }
    const share = Math.max(LEAST_OUTPUT_SHARE, 1 - deviations.slopePerK * warmerK);
    const ageing = (deviations.ageingPerYear * this.ageS) / YEAR_S;
    const factor = Math.exp(deviations.voltageExponent * phase.logRatio - ageing);
    return this.ratedW * deviations.outputFactor * share * factor * cooling;
  }

  /** What is drawn at this instant on top of `steadyW`. */
  inrushW(steadyW: number): number {
    if (!this.selfLimiting) return 0;
    return (this.deviations.inrushFactor - 1) * Math.min(steadyW, this.ratedW) * this.coldness;
  }

  /** Moves on in time, and gives the mean power over the step. */
  step(dtS: number, steadyW: number): number {
    if (!this.selfLimiting) return steadyW;
    const { inrushDecayS } = this.deviations;
    if (dtS !== this.stepS) {
      this.stepS = dtS;
      this.warming = -Math.expm1(-dtS / inrushDecayS);
      this.cooling = -Math.expm1(-dtS / CORE_COOLING_S);
    }
    this.ageS += dtS;
    if (steadyW === 0) {
      this.coldness += (1 - this.coldness) * this.cooling;
      return 0;
    }
    const inrushJ = this.inrushW(steadyW) * inrushDecayS * this.warming;
    // Cut off, because arithmetic on vanishingly small numbers is very slow.
    this.coldness = this.coldness < 1e-9 ? 0 : this.coldness * (1 - this.warming);
    return steadyW + inrushJ / dtS;
  }

  skipInrush(): void {
    this.coldness = 0;
  }
}

import { DAY_MS, HOUR_MS, SECOND_MS } from '../../time/durations.js';
import {
  NOMINAL_VOLTAGE_V,
  setpointOf,
  type CircuitDescription,
  type Deviations,
} from '../description.js';
import {
  checkFault,
  FaultEffects,
  type Fault,
  type FaultKind,
  type SensorRole,
  type StandingFault,
} from '../faults.js';
import type { Habits } from '../habits.js';
import { Random, seedFor } from '../random.js';
import type { Body } from './body.js';
import { Cable } from './cable.js';
import { flush } from './cold-flow.js';
import { DrawOffs } from './draw-offs.js';
import type { Phase } from './environment.js';
import { Exposed } from './exposed.js';
import { Probes } from './probes.js';
import { SnowController } from './snow-controller.js';
import { DEFROST_EVERY_MS, Switchgear } from './switchgear.js';
import { ThreePhaseLoad } from './three-phase-load.js';

const RCD_TRIP_MA = 30;
const EARTH_FAULTS: FaultKind[] = ['ground-leakage', 'leakage-growing', 'rcd-tripped'];
const JOULES_PER_KWH = 3.6e6;
/** The time constant with which a cable's heat reaches what it is fixed to. */
const HEAT_LAG_S = 120;
const TANK_ABOVE_SETPOINT_K = 3;
const USUAL_DRAW_OFFS_PER_DAY = 25;

export interface CircuitParts {
  description: CircuitDescription;
  deviations: Deviations;
  body: Body;
  phase: Phase;
  seed: number;
  startMs: number;
}

/** One feed, from its breaker through its switchgear to its cables. */
export class Circuit {
  readonly description: CircuitDescription;
  readonly deviations: Deviations;
  readonly habits: Habits;
  readonly body: Body;
  readonly phase: Phase;
  readonly seed: number;
  readonly cable: Cable;
  readonly switchgear: Switchgear;
  readonly faults = new Map<FaultKind, StandingFault>();
  readonly threePhase: ThreePhaseLoad | undefined;
  /** All the circuits on its meter, the meter's owner first. */
  feed: Circuit[] = [this];
  effects = new FaultEffects();
  energyKWh = 0;
  /** What the meter's counter shows beyond `energyKWh`. */
  counterOffsetKWh = 0;
  private rcdLatched = false;
  private grownLeakageMa = 0;
  private readonly probes: Probes;
  /** The heat that is passing from the cable to the body. */
  private deliveredW = 0;
  private readonly drawOffs: DrawOffs | undefined;

  constructor({ description, deviations, body, phase, seed, startMs }: CircuitParts) {
    const random = new Random(seedFor(seed, 'use'));
    const setpointC = setpointOf(description);
    const defrostOriginMs = -random.between(0, DEFROST_EVERY_MS);
    this.description = description;
    this.deviations = deviations;
    this.habits = description.habits ?? {};
    this.probes = new Probes(body, this.habits, seedFor(seed, 'sky'));
    this.body = body;
    this.phase = phase;
    this.seed = seed;
    this.cable = new Cable(description.cable, deviations);
    const { connection } = description;
    this.threePhase =
      connection && new ThreePhaseLoad(connection, new Random(seedFor(seed, 'phases')));
    this.switchgear = new Switchgear(description, deviations, startMs, defrostOriginMs);
    if (body instanceof Exposed) {
      const settings = 'controller' in description ? description.controller : undefined;
      this.switchgear.snowController = new SnowController(
        body,
        settings,
        deviations.thermostatOffsetK,
      );
    }
    this.counterOffsetKWh = deviations.energyAtStartKWh;
    if (description.application === 'hot-water') {
      const { drawOffsPerDay = USUAL_DRAW_OFFS_PER_DAY } = description;
      const tankC = setpointC + TANK_ABOVE_SETPOINT_K;
      if (drawOffsPerDay > 0) this.drawOffs = new DrawOffs(drawOffsPerDay, tankC, random, startMs);
    }
  }

  get rcdTripped(): boolean {
    return this.rcdLatched || this.effects.rcdOpen;
  }

  /** Measured after the breaker and the RCD, and before the contactor. */
  get voltageV(): number {
    return this.supplied ? NOMINAL_VOLTAGE_V * this.phase.ratio : 0;
  }

  get energised(): boolean {
    return (this.switchgear.heatCalled || this.effects.welded) && this.supplied;
  }

  get powerW(): number {
    return this.wholeW() * this.loadFactor;
  }

  /** `line` counts from 0. */
  lineCurrentA(line: number): number {
    const share = this.threePhase?.stateWith(this.effects).currents[line] ?? 0;
    const evenA = this.wholeW() / (3 * NOMINAL_VOLTAGE_V * this.phase.ratio);
    return evenA * share * this.effects.loadFactor;
  }

  get currentA(): number {
    return this.powerW / (NOMINAL_VOLTAGE_V * this.phase.ratio);
  }

  /** What a controller takes for itself. The meter sees it; it heats nothing. */
  get standingW(): number {
    const load = this.habits.standingLoad;
    return load && this.supplied ? load.apparentVa * load.powerFactor : 0;
  }

  /** What a sound monitored sensor gives, before noise. */
  sensedC(role: SensorRole, timeMs: number): number {
    const { ambientOffsetK, temperatureOffsetK } = this.deviations;
    const offsetK = role === 'ambient' ? ambientOffsetK : temperatureOffsetK;
    return this.probes.monitoredC(role, timeMs, this.effects) + offsetK;
  }

  get leakageMa(): number {
    if (!this.energised) return 0;
    const capacitiveMa = (this.deviations.leakageMaPer100M * this.cable.totalLengthM) / 100;
    return (capacitiveMa + this.faultLeakageMa) * this.phase.ratio;
  }

  insulationMOhm(timeMs: number): number {
    const { insulationMOhm, insulationDecay: decay } = this.effects;
    const leakageMa = this.faultLeakageMa;
    const { insulationAt20CMOhm, insulationHalvingK } = this.deviations;
    const byWarmth = (this.body.temperatureC - 20) / insulationHalvingK;
    const byDecay = decay ? (timeMs - decay.sinceMs) / DAY_MS / decay.halfLifeDays : 0;
    const ownMOhm = (insulationMOhm ?? insulationAt20CMOhm * 0.5 ** byWarmth) * 0.5 ** byDecay;
    // A path that leaks milliamperes is itself a very low resistance to earth.
    return leakageMa > 0 ? Math.min(ownMOhm, NOMINAL_VOLTAGE_V / leakageMa / 1000) : ownMOhm;
  }

  /** Runs the cable through the step that ends at `untilMs`, and hands its heat to the body. */
  heat(dtS: number, untilMs: number): void {
    const meanW = this.cable.step(dtS, this.steadyW()) * this.loadFactor;
    this.energyKWh += (meanW * dtS) / JOULES_PER_KWH;
    const gapW = meanW - this.deliveredW;
    this.deliveredW += Math.abs(gapW) < 1e-6 ? gapW : (gapW * dtS) / (HEAT_LAG_S + dtS);
    this.body.heatW += this.deliveredW;
    this.counterOffsetKWh += (this.standingW * dtS) / JOULES_PER_KWH;
    this.probes.step(dtS, meanW > 0);
    const fromMs = untilMs - dtS * SECOND_MS;
    const { leakageMaPerHour } = this.effects;
    if (this.energised) this.grownLeakageMa += (leakageMaPerHour * (untilMs - fromMs)) / HOUR_MS;
    this.drawOffs?.step(this.body, fromMs, untilMs);
    if (this.habits.coldFlow) flush(this.body, this.habits.coldFlow, this.seed, fromMs, dtS);
  }

  /** Lets the thermostat and the RCD act on the present state. */
  react(timeMs: number): void {
    this.switchgear.decide(timeMs, this.probes.thermostatC(timeMs, this.effects), this.effects);
    const { rcdTripMa = RCD_TRIP_MA } = this.habits;
    if (this.faultLeakageMa > 0 && this.leakageMa >= rcdTripMa) this.rcdLatched = true;
  }

  /** Puts the cable in the state of one that has long been on, or off. */
  skipWarmUp(): void {
    if (this.energised) this.cable.skipInrush();
    this.deliveredW = this.powerW;
  }

  inject(fault: Fault, timeMs: number): void {
    checkFault(fault, this.cable.count);
    if (!this.threePhase && (fault.kind === 'element-open' || fault.kind === 'phase-lost')) {
      throw new RangeError(`${fault.kind} needs a circuit on three phases`);
    }
    if (fault.kind === 'meter-reset') {
      this.counterOffsetKWh = -this.energyKWh;
      return;
    }
    const sensedC = {
      temperature: this.sensedC('temperature', timeMs),
      ambient: this.sensedC('ambient', timeMs),
    };
    this.faults.set(fault.kind, { fault, sinceMs: timeMs, sensedC });
    this.applyFaults(timeMs);
  }

  repair(kind: FaultKind | undefined, timeMs: number): void {
    if (kind) this.faults.delete(kind);
    else this.faults.clear();
    if (!kind || EARTH_FAULTS.includes(kind)) this.rcdLatched = false;
    if (!this.faults.has('leakage-growing')) this.grownLeakageMa = 0;
    this.applyFaults(timeMs);
  }

  private applyFaults(timeMs: number): void {
    const effects = new FaultEffects(this.faults.values(), this.cable.count);
    // By ratio, because the other circuit of a floor may have wetted the same slab.
    this.body.wetFactor *= effects.heatLossFactor / this.effects.heatLossFactor;
    this.effects = effects;
    this.react(timeMs);
  }

  private get faultLeakageMa(): number {
    return this.effects.leakageMa + this.grownLeakageMa;
  }

  private get supplied(): boolean {
    return !this.effects.breakerOpen && !this.rcdTripped;
  }

  private get loadFactor(): number {
    return this.effects.loadFactor * (this.threePhase?.stateWith(this.effects).power ?? 1);
  }

  /** What it would draw now with no fault in its cables. */
  private wholeW(): number {
    const steadyW = this.steadyW();
    return steadyW + this.cable.inrushW(steadyW);
  }

  private steadyW(): number {
    const { temperatureC, cooling } = this.body;
    return this.energised ? this.cable.steadyPowerW(this.phase, temperatureC, cooling) : 0;
  }
}

import { DAY_MS, HOUR_MS, MINUTE_MS } from '../../time/durations.js';
import {
  setpointOf,
  switchingOf,
  type CircuitDescription,
  type Deviations,
  type Disinfection,
  type Switching,
} from '../description.js';
import type { FaultEffects } from '../faults.js';
import type { SnowController } from './snow-controller.js';
import type { SetBack } from '../habits.js';
import { isWithin } from './hours.js';
import { Pulses } from './pulses.js';

const WEEK_MS = 7 * DAY_MS;
const FIRST_SUNDAY_MS = Date.UTC(1970, 0, 4);
/** A controller that has not completed its hold by then gives up until the next week. */
const DISINFECTION_WINDOW_MS = 6 * HOUR_MS;
/** A controller aims this far above the target, so that its cycling stays above it. */
const DISINFECTION_MARGIN_K = 2;
export const DEFROST_EVERY_MS = 6 * HOUR_MS;
const DEFROST_FOR_MS = 45 * MINUTE_MS;

/** The weekly programme of a hot-water controller on site. */
class DisinfectionProgramme {
  lastCompletedMs: number | undefined;
  private dueMs: number;
  private hotSinceMs: number | undefined;

  constructor(
    readonly plan: Disinfection,
    startMs: number,
  ) {
    const firstMs = FIRST_SUNDAY_MS + plan.weekday * DAY_MS + plan.hour * HOUR_MS;
    this.dueMs = firstMs + Math.ceil((startMs - firstMs) / WEEK_MS) * WEEK_MS;
  }

  /** Moves on, and tells whether the raised setpoint applies. */
  runs(timeMs: number, sensedC: number): boolean {
    if (timeMs < this.dueMs) return false;
    this.hotSinceMs = sensedC >= this.plan.targetC ? (this.hotSinceMs ?? timeMs) : undefined;
    const held = timeMs - (this.hotSinceMs ?? Infinity) >= this.plan.holdMin * MINUTE_MS;
    if (held) this.lastCompletedMs = timeMs;
    if (!held && timeMs < this.dueMs + DISINFECTION_WINDOW_MS) return true;
    this.dueMs += WEEK_MS;
    this.hotSinceMs = undefined;
    return false;
  }
}

/** Whatever decides that a circuit should heat: thermostat, defrost relay, or an outside coil. */
export class Switchgear {
  heatCalled = false;
  /** The hand-off-auto switch in the panel. Undefined is "auto". */
  private byHand: boolean | undefined;
  /** Takes the thermostat's place under the open sky. */
  snowController: SnowController | undefined;
  readonly kind: Switching['kind'];
  readonly programme: DisinfectionProgramme | undefined;
  /** The true temperatures at which a thermostat cuts in and out: a proportional band's ends. */
  readonly cutInC: number;
  readonly cutOutC: number;
  private readonly setpointC: number;
  private readonly offsetK: number;
  private readonly setBack: SetBack | undefined;
  private readonly pulses: Pulses | undefined;
  private readonly normallyClosed: boolean;
  private followsTemperature: boolean;

  constructor(
    circuit: CircuitDescription,
    { hysteresisK, thermostatOffsetK }: Deviations,
    startMs: number,
    private defrostOriginMs: number,
  ) {
    const switching = switchingOf(circuit);
    const { airThermostat, proportional, setBack } = circuit.habits ?? {};
    const relay = switching.kind === 'relay' ? switching : undefined;
    const plan = switching.kind === 'thermostat' ? switching.disinfection : undefined;
    this.kind = switching.kind;
    this.programme = plan && new DisinfectionProgramme(plan, startMs);
    this.offsetK = thermostatOffsetK;
    this.setpointC = setpointOf(circuit);
    this.setBack = setBack;
    this.pulses = proportional && new Pulses(proportional, defrostOriginMs);
    const bandK = proportional?.bandK ?? hysteresisK;
    const underK = proportional && airThermostat ? bandK : bandK / 2;
    this.cutInC = this.setpointC - thermostatOffsetK - underK;
    this.cutOutC = this.cutInC + bandK;
    this.normallyClosed = relay?.normallyClosed ?? false;
    this.followsTemperature = switching.kind === 'thermostat' || relay?.standIn === true;
    this.heatCalled = switching.kind === 'always-on' || this.normallyClosed;
  }

  /** What its status contact says. */
  get status(): boolean {
    return this.heatCalled || this.pulses?.holdsStatus === true;
  }

  get coil(): boolean {
    return this.heatCalled !== this.normallyClosed;
  }

  setCoil(on: boolean): void {
    this.followsTemperature = false;
    this.heatCalled = on !== this.normallyClosed;
  }

  switchByHand(on: boolean | undefined): void {
    this.byHand = on;
    this.heatCalled = on ?? this.kind === 'always-on';
  }

  defrosting(timeMs: number): boolean {
    return (timeMs - this.defrostOriginMs) % DEFROST_EVERY_MS < DEFROST_FOR_MS;
  }

  startDefrost(timeMs: number): void {
    this.defrostOriginMs = timeMs;
  }

  decide(timeMs: number, temperatureC: number, faults: FaultEffects): void {
    if (this.byHand !== undefined) return;
    if (this.kind === 'defrost') this.heatCalled = this.defrosting(timeMs);
    if (!this.followsTemperature) return;
    if (this.snowController) {
      this.heatCalled = this.snowController.callsForHeat(timeMs) && !faults.thermostatDead;
      return;
    }
    const raiseK = this.raiseK(timeMs, temperatureC, faults);
    if (faults.thermostatDead || raiseK === undefined) {
      this.heatCalled = false;
      this.pulses?.stop();
    } else if (this.pulses) {
      this.heatCalled = this.pulses.isOn(timeMs, this.cutOutC + raiseK - temperatureC);
    } else if (temperatureC >= this.cutOutC + raiseK) this.heatCalled = false;
    else if (temperatureC <= this.cutInC + raiseK) this.heatCalled = true;
  }

  /** Starts a thermostat part of the way through a cycle. */
  startCycle(heating: boolean): void {
    if (this.followsTemperature) this.heatCalled = heating;
  }

  /** How far a disinfection or a set-back moves the thermostat's band. Undefined is "off". */
  private raiseK(timeMs: number, temperatureC: number, faults: FaultEffects): number | undefined {
    const { programme, setBack } = this;
    if (programme?.runs(timeMs, temperatureC + this.offsetK) && !faults.disinfectionDead) {
      return programme.plan.targetC + DISINFECTION_MARGIN_K - this.setpointC;
    }
    if (!setBack || !isWithin(setBack, timeMs)) return 0;
    return setBack.toC === undefined ? undefined : setBack.toC - this.setpointC;
  }
}

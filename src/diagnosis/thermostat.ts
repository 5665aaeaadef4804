// Where another's thermostat really switches, as our own sensor shows it. Its dial says little: it
// swings by up to 10 K, and our sensor lies elsewhere. All figures are assumptions.
import { HOUR_MS } from '../time/durations.js';
import { minuteOfDay } from '../time/local.js';
import { mustStopWhenWarm, switchesByAir } from './demand.js';
import type { Scene } from './scene.js';

const KEPT = 12;
const ENOUGH = 3;

/** How far under its lowest cut-in a thermostat is known to call, and more so in colder air. */
const UNDER_CUT_IN = { marginK: 1.5, perKOfAir: 0.25 };
/** Beyond `clearlyUnderK`: until the cut-in is known, and at most. */
const GENEROSITY_K = { unknown: 4, most: 7 };
/** However late it switches, what can freeze needs heat here. */
const NEAR_ICE_C = {
  heated: { unknown: 1, most: 0.5 },
  air: { unknown: -0.5, most: -1.5 },
};
const NEAR_ICE_MARGIN_K = 0.5;
const LATEST_CUT_IN_MS = 2 * HOUR_MS;
const ALIKE = { runs: 6, withinK: 2 };

const WARM_K = { overSetpoint: 8, overPeak: 4, farBeyond: 12, underHighLimit: 5 };
const WARM_RUN_MS = { least: 2 * HOUR_MS, most: 18 * HOUR_MS };
/** Warm air counts once it has outlasted any sun on our sensor, or after dark. */
const WARM_AIR = {
  overSetpointK: 5,
  ms: 12 * HOUR_MS,
  overCutOutK: 2.5,
  darkFromMinute: 19 * 60,
  darkToMinute: 7 * 60,
};

export class Thermostat {
  private readonly byAir: boolean;
  private readonly isGenerous: boolean;
  private restingC: number | undefined;
  private peakC = -Infinity;
  private wasHeating = false;
  /** In this run: for how long it has been well over the setpoint, and over its usual peak too. */
  private warmMs = 0;
  private tooWarmMs = 0;

  constructor(private readonly scene: Scene) {
    this.byAir = switchesByAir(scene.circuit);
    // A floor whose main swung wide would start its reserve, and that is no healthy floor.
    const hasReserve = scene.site.zones.get(scene.circuit.zone?.id ?? '')?.reserve !== undefined;
    this.isGenerous = scene.limits.isPatient && !hasReserve;
  }

  /** The temperature that the thermostat goes by. */
  get sensedC(): number | undefined {
    const { ambientC, temperatureC } = this.scene;
    return this.byAir ? (ambientC ?? temperatureC) : temperatureC;
  }

  /** Call it in each poll. `learns` is false while something else decides when the heat comes on. */
  follow(learns: boolean): void {
    const { scene, sensedC } = this;
    const { heating, started, memory } = scene;
    if (heating === undefined) return;
    if (started && learns && this.restingC !== undefined && !this.isRepair()) {
      const cutIn = { sensedC: this.restingC, airC: scene.ambientC ?? null };
      memory.habits.cutIns = [...memory.habits.cutIns, cutIn].slice(-KEPT);
    }
    if (heating) this.followRun(sensedC);
    else if (this.wasHeating) this.endRun();
    this.restingC = heating ? undefined : sensedC;
    this.wasHeating = heating;
  }

  /** Whether any thermostat, or this one as it is known, would call by now. */
  isClearlyCold(): boolean {
    const { temperatureC = Infinity, ambientC, limits } = this.scene;
    const { sensedC } = this;
    if (sensedC === undefined) return false;
    const inAir = this.byAir && ambientC !== undefined;
    const mayBeNearIce = limits.iceC > -Infinity && temperatureC <= NEAR_ICE_C.heated.unknown;
    const isNearIce = mayBeNearIce && temperatureC <= this.nearIceC(false);
    return isNearIce || sensedC <= this.callsAtC(inAir);
  }

  /** Whether the heat should be off by now. */
  isClearlyWarm(): boolean {
    const { circuit, heating, limits, memory, findings, ambientC, questions } = this.scene;
    const { sensedC = -Infinity } = this;
    if (this.byAir) return ambientC !== undefined && this.isAirWarm(ambientC);
    if (sensedC <= this.warmC()) return false;
    if (!mustStopWhenWarm(circuit) && !this.stopsAtOneTemperature()) return false;
    const answer = questions.answerTo('heats-when-warm');
    if (answer === 'normal') return false;
    const isNearLimit = sensedC > limits.highTemperatureC - WARM_K.underHighLimit;
    if (!heating || isNearLimit || findings.stands('stuck-on')) return true;
    if (!limits.isPatient || answer === 'fault') return this.tooWarmMs > 0;

    // A sensor beside the cable, or in the sun, is warm in every run. A welded contactor ends none.
    const { runs } = memory.habits;
    const longestMs = Math.max(0, ...runs.map(({ lengthMs }) => lengthMs));
    const isKnown = runs.length >= ENOUGH;
    const isFarOver = sensedC > this.warmC() + WARM_K.farBeyond;
    const patienceMs = isFarOver ? 0 : isKnown ? 2 * longestMs : Infinity;
    const hasLasted = this.tooWarmMs >= Math.max(WARM_RUN_MS.least, patienceMs);
    if (!hasLasted && this.warmMs < WARM_RUN_MS.most) return false;
    const { setpointC = 0, thermostat } = circuit.design;
    if (runs.length > 0 || thermostat?.sensor) return true;
    questions.ask({ about: 'heats-when-warm', measuredC: sensedC, setpointC });
    return false;
  }

  /** Heat that comes soon after an alarm may be a late thermostat. Any later, it is a repair. */
  private isRepair(): boolean {
    const { findings, timeMs } = this.scene;
    const alarmedMs =
      findings.since('circuit-failed') ?? findings.since('temperature-low') ?? timeMs;
    return findings.stands('supply-lost') || timeMs - alarmedMs > LATEST_CUT_IN_MS;
  }

  private isAirWarm(airC: number): boolean {
    const { memory, circuit, heating, findings, timeMs, site } = this.scene;
    const { runs } = memory.habits;
    const { setpointC = Infinity } = circuit.design;
    if (!heating || airC <= setpointC + WARM_AIR.overCutOutK) return false;
    if (this.warmMs >= WARM_AIR.ms) return true;
    const cutOutC = Math.max(...runs.map(({ peakC }) => peakC));
    if (runs.length < ENOUGH || airC <= cutOutC + WARM_AIR.overCutOutK) return false;
    const minute = minuteOfDay(timeMs, site.timezone);
    const isDark = minute >= WARM_AIR.darkFromMinute || minute < WARM_AIR.darkToMinute;
    return isDark || findings.stands('stuck-on');
  }

  /** It shows a thermostat on the pipe, of which the site file says nothing. */
  private stopsAtOneTemperature(): boolean {
    const { memory, circuit } = this.scene;
    const peaksC = memory.habits.runs.map(({ peakC }) => peakC);
    if (peaksC.length < ALIKE.runs || circuit.zone?.duty === 'reserve') return false;
    return Math.max(...peaksC) - Math.min(...peaksC) <= ALIKE.withinK;
  }

  private callsAtC(inAir: boolean): number {
    const { circuit, application, limits, memory, ambientC = Infinity } = this.scene;
    const usualC = (circuit.design.setpointC ?? -Infinity) - application.clearlyUnderK;
    // Most polls end here.
    if ((this.sensedC ?? Infinity) > usualC) return usualC;
    const { cutIns } = memory.habits;
    let learnedC = Math.min(usualC, ...cutIns.map(({ sensedC }) => sensedC - UNDER_CUT_IN.marginK));
    if (!this.byAir) {
      // A sensor at a valve reads the lower, the colder the air is.
      const coldestC = Math.min(...cutIns.map(({ airC }) => airC ?? -Infinity));
      const colderK = cutIns.length > 0 ? coldestC - ambientC : 0;
      if (colderK > 0) learnedC -= UNDER_CUT_IN.perKOfAir * colderK;
    }
    if (cutIns.length < ENOUGH && this.isGenerous)
      learnedC = Math.min(learnedC, usualC - GENEROSITY_K.unknown);
    const boundC = limits.iceC > -Infinity ? this.nearIceC(inAir) : -Infinity;
    return Math.min(usualC, Math.max(learnedC, usualC - GENEROSITY_K.most, boundC));
  }

  private nearIceC(inAir: boolean): number {
    const { unknown, most } = NEAR_ICE_C[inAir ? 'air' : 'heated'];
    const { memory, limits } = this.scene;
    let boundC = unknown;
    for (const { sensedC } of memory.habits.cutIns)
      boundC = Math.min(boundC, Math.max(most, sensedC - NEAR_ICE_MARGIN_K));
    // A setpoint of 1 °C leaves no room above the ice.
    return Math.min(boundC, Math.max(limits.iceC, limits.lowTemperatureC ?? Infinity));
  }

  private warmC(): number {
    const { setpointC = Infinity, disinfectionTemperatureC } = this.scene.circuit.design;
    const overK = this.byAir ? WARM_AIR.overSetpointK : WARM_K.overSetpoint;
    return (disinfectionTemperatureC ?? setpointC) + overK;
  }

  private followRun(sensedC: number | undefined): void {
    if (sensedC === undefined) return;
    const { spanMs, memory } = this.scene;
    this.peakC = Math.max(this.peakC, sensedC);
    if (sensedC <= this.warmC()) {
      this.warmMs = this.tooWarmMs = 0;
      return;
    }
    const usualPeakC = Math.max(...memory.habits.runs.map(({ peakC }) => peakC));
    this.warmMs += spanMs;
    if (sensedC > usualPeakC + WARM_K.overPeak) this.tooWarmMs += spanMs;
  }

  private endRun(): void {
    const { memory, runMs, findings } = this.scene;
    const wasRepaired = findings.stands('stuck-on') && runMs >= WARM_RUN_MS.least;
    if (this.peakC > -Infinity && !wasRepaired) {
      const run = { lengthMs: runMs, peakC: this.peakC };
      memory.habits.runs = [...memory.habits.runs, run].slice(-KEPT);
    }
    this.peakC = -Infinity;
    this.warmMs = this.tooWarmMs = 0;
  }
}

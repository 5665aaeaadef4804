// A cold-store floor: whether its reserve has had to take over, and whether anything still heats.
import type { SelfTestResult } from '../control/model.js';
import type { Assessment, Condition } from '../readings/conditions.js';
import type { Site, Zone } from '../site/model.js';
import { DAY_MS } from '../time/durations.js';
import type { CircuitWatch } from './circuit-watch.js';
import type { ZoneMemory } from './memory.js';
import type { ReserveCause, ReserveView } from './model.js';
import type { Scene } from './scene.js';
import { Verdicts } from './verdicts.js';

/** Longer than a slab takes to cool through a thermostat's band. Assumed. */
const LONGEST_REST_MS = 2 * DAY_MS;
/** A floor that is this much warmer than the reserve left it was warmed by the main. Assumed. */
const RECOVERED_K = 1;
/** This far under a setpoint, the other circuit's state is enough to imply a call. Assumed. */
const COLD_FLOOR_K = 1.5;

const causes: Record<ReserveCause, { words: string; advice: string }> = {
  'main-failed': {
    words: 'the main circuit has failed',
    advice: 'Have the main circuit repaired soon: the floor now has nothing to fall back on.',
  },
  'main-weak': {
    words: 'the main circuit heats, but is too weak to hold the floor',
    advice:
      "Have the main cable measured, and check the room's temperature and the floor's insulation.",
  },
  'main-idle': {
    words: 'the main circuit is not being asked to heat',
    advice: "Check both thermostats and their sensors: the main's setting must be the higher one.",
  },
  unknown: {
    words: 'the main circuit has probably failed',
    advice: "Have the main circuit's supply, thermostat and cable checked.",
  },
};

const RECOVERING = {
  words: 'the main circuit had failed, and is warming the floor again',
  advice: 'Nothing needs doing, unless the reserve still runs in a few days.',
};

const NOT_NEEDED = {
  words: 'the main circuit heats too, although the floor is warm',
  advice: "Check the reserve's thermostat, its sensor and its contactor.",
};

/** Whether each sensor that can be read shows the main's setpoint or more. */
function isWarmThroughout(main: Scene, reserve: Scene): boolean {
  const { setpointC = Infinity } = main.circuit.design;
  const mainC = main.temperatureC ?? reserve.temperatureC ?? -Infinity;
  return Math.min(mainC, reserve.temperatureC ?? mainC) >= setpointC;
}

/** `neighbour` lends its sensor to a circuit that has none to read. */
function isWatchedAndCold({ circuit, temperatureC }: Scene, neighbour?: Scene): boolean {
  const { setpointC = -Infinity } = circuit.design;
  const floorC = temperatureC ?? neighbour?.temperatureC ?? Infinity;
  return circuit.control.mode === 'external' && floorC <= setpointC - COLD_FLOOR_K;
}

/** Whether a fault has been established, and not only glimpsed. */
function hasFailed({ verdicts, heating, tripped }: Scene): boolean {
  if (heating) return false;
  return tripped || verdicts.stands('circuit-failed') || verdicts.stands('supply-lost');
}

/** A self-test that failed, unless the circuit has heated properly since. */
function failedTest({ memory }: Scene, test: SelfTestResult | undefined): SelfTestResult | null {
  if (test?.outcome !== 'failed') return null;
  return Date.parse(test.time) > (memory.lastProvenMs ?? -Infinity) ? test : null;
}

/** Whether our own control runs it for a reason that says nothing about the main. */
function isExercised({ activity }: Scene): boolean {
  const blind = activity.reason === 'sensor-lost' || activity.reason === 'flow-stalled';
  return activity.selfTest || activity.override === 'on' || blind;
}

export class ZoneWatch {
  readonly verdicts: Verdicts;
  private reserveTest: SelfTestResult | null = null;
  private mainWasProven = false;
  private mainSatisfied = false;
  private exercisedAtMs = -Infinity;

  constructor(
    site: Site,
    readonly zone: Zone,
    readonly memory: ZoneMemory,
    readonly main: CircuitWatch,
    readonly reserve: CircuitWatch | undefined,
  ) {
    this.verdicts = new Verdicts(site, zone.id, memory.standing);
  }

  /** Judges the main, the reserve and the floor, and adds the three to `assessments`. */
  judge(assessments: Assessment[], reserveTest: SelfTestResult | undefined): void {
    const { main, reserve } = this;
    if (reserve) this.implyMainCall(main.scene, reserve.scene);
    assessments.push(main.judge());
    if (reserve) {
      this.implyReserveCall(main.scene, reserve.scene);
      const mainC = main.scene.temperatureC ?? Infinity;
      reserve.temperature.spokenFor = mainC < (main.scene.limits.lowTemperatureC ?? -Infinity);
      assessments.push(reserve.judge());
      this.reserveTest = failedTest(reserve.scene, reserveTest);
      this.checkReserve(reserve.scene);
    }
    this.checkProtection();
    assessments.push(this.verdicts.finish(main.scene));
  }

  view(nowMs: number): ReserveView | null {
    if (!this.reserve) return null;
    const { scene } = this.reserve;
    const { lastProvenMs } = scene.memory;
    const active = this.verdicts.stands('reserve-active');
    const proven = nowMs - (lastProvenMs ?? -Infinity) <= scene.limits.proveReserveEveryMs;
    let state: ReserveView['state'] = proven ? 'standby' : 'unproven';
    if (active) state = 'active';
    const weak = this.reserveTest !== null || scene.verdicts.stands('current-low');
    if (hasFailed(scene) || (weak && !active)) state = 'failed';
    return {
      state,
      cause: active ? this.memory.cause : null,
      lastProvenAt: this.reserve.lastProvenAt(),
    };
  }

  /** The main is set higher, so a floor that is cold enough for the reserve calls for it too. */
  private implyMainCall(main: Scene, reserve: Scene): void {
    if (isWatchedAndCold(main) && reserve.heating && !isExercised(reserve)) main.called ??= true;
  }

  /** With the main dead, waiting for the usual margin would leave the floor close to freezing. */
  private implyReserveCall(main: Scene, reserve: Scene): void {
    if (main.dead && isWatchedAndCold(reserve, main)) reserve.called ??= true;
  }

  private checkReserve(reserve: Scene): void {
    const { memory, verdicts } = this;
    const main = this.main.scene;
    if (main.heating !== undefined) {
      this.mainSatisfied ||= this.mainWasProven && !main.heating && !main.called && !main.dead;
      this.mainWasProven = this.main.load.proven;
    }
    if (reserve.heating === undefined) return;
    if (isExercised(reserve)) this.exercisedAtMs = reserve.monotonicMs;
    if (reserve.heating) {
      // The meter can show a test's current for a poll or two after it has ended.
      const tested = reserve.monotonicMs - this.exercisedAtMs <= 2 * reserve.site.pollMs;
      if (tested || reserve.verdicts.holds('stuck-on')) return;
      memory.cause = this.likelyCause(reserve);
      memory.restedMs = 0;
      memory.heatedToC = main.temperatureC ?? reserve.temperatureC ?? null;
      this.mainSatisfied = false;
      verdicts.raise(this.reserveActive(reserve, memory.cause));
      return;
    }
    memory.restedMs += reserve.spanMs;
    if (!verdicts.stands('reserve-active') || this.mainHoldsFloor(reserve)) {
      verdicts.clear('reserve-active');
    }
  }

  /** The reserve's own thermostat cycles, so its rest alone says nothing. */
  private mainHoldsFloor(reserve: Scene): boolean {
    const main = this.main.scene;
    if (main.dead || reserve.called) return false;
    if (this.mainSatisfied || this.memory.restedMs >= LONGEST_REST_MS) return true;
    const floorC = main.temperatureC ?? reserve.temperatureC;
    const { setpointC = Infinity } = main.circuit.design;
    const recoveredC = Math.min(setpointC, (this.memory.heatedToC ?? Infinity) + RECOVERED_K);
    return floorC !== undefined && floorC >= recoveredC;
  }

  private likelyCause(reserve: Scene): ReserveCause {
    const main = this.main.scene;
    const { setpointC = Infinity } = main.circuit.design;
    if (main.dead) return 'main-failed';
    // A repaired main needs days to warm the slab, and is only weak if the reserve starts again.
    const sameRun = this.memory.restedMs === 0 && this.verdicts.stands('reserve-active');
    const repaired =
      sameRun && this.memory.cause === 'main-failed' && !main.verdicts.stands('current-low');
    if (main.heating && repaired) return 'main-failed';
    if (main.heating) return isWarmThroughout(main, reserve) ? 'unknown' : 'main-weak';
    if (main.heating === undefined) return this.memory.cause ?? 'unknown';
    const warm = (main.temperatureC ?? -Infinity) >= setpointC - 1;
    return main.signal === false || warm ? 'main-idle' : 'unknown';
  }

  private reserveActive(reserve: Scene, cause: ReserveCause): Condition {
    const main = this.main.scene;
    let { words, advice } = causes[cause];
    if (main.heating && cause === 'main-failed') ({ words, advice } = RECOVERING);
    if (main.heating && cause === 'unknown') ({ words, advice } = NOT_NEEDED);
    const { currentA = 0 } = reserve;
    return {
      kind: 'reserve-active',
      message: `The reserve cable draws ${reserve.show(currentA, 'A')} where none is expected: ${words}.${this.floorSentence()}`,
      advice,
      evidence: {
        quantity: 'current',
        unit: 'A',
        measured: Number(currentA.toPrecision(4)),
        expected: 0,
        cause,
        circuits: [this.zone.main, reserve.circuit.id],
      },
    };
  }

  private checkProtection(): void {
    const main = this.main.scene;
    const scenes = this.reserve ? [main, this.reserve.scene] : [main];
    const testedDead = (scene: Scene): boolean =>
      scene !== main &&
      !scene.heating &&
      this.reserveTest !== null &&
      (this.reserveTest.current ?? 0) <= scene.limits.offCurrentA;
    const cannotHeat = (scene: Scene): boolean =>
      scene.dead || scene.activity.lockedOut || testedDead(scene);
    if (!scenes.every(cannotHeat) || !scenes.some((scene) => scene.dead)) {
      const seen = scenes.some((scene) => scene.heating !== undefined && !cannotHeat(scene));
      if (seen) this.verdicts.clear('zone-unprotected');
      return;
    }
    const what = this.reserve
      ? 'Neither the main nor the reserve circuit can heat.'
      : 'The only circuit of this floor cannot heat.';
    const measured = main.temperatureC ?? this.reserve?.scene.temperatureC;
    this.verdicts.raise({
      kind: 'zone-unprotected',
      message: what + this.floorSentence(),
      advice:
        'Call an electrician today. The ground under the floor freezes within days or weeks, and then lifts it.',
      evidence: {
        quantity: 'temperature',
        unit: '°C',
        measured,
        expected: main.circuit.design.setpointC,
        circuits: scenes.map((scene) => scene.circuit.id),
      },
    });
  }

  private floorSentence(): string {
    const main = this.main.scene;
    const floorC = main.temperatureC ?? this.reserve?.scene.temperatureC;
    const { setpointC } = main.circuit.design;
    if (floorC === undefined) return '';
    const setpoint =
      setpointC === undefined ? '' : `, against a setpoint of ${main.show(setpointC, '°C')}`;
    return ` The floor is at ${main.show(floorC, '°C')}${setpoint}.`;
  }
}

// Too cold, too hot, and hot water that is lukewarm.
import type { ControlActivity } from '../control/model.js';
import { GROWTH_RANGE_C, legionellaRemedy, tepidWaterIs } from '../design/legionella.js';
import type { Condition, Evidence } from '../readings/conditions.js';
import { HOUR_MS } from '../time/durations.js';
import { PROTECT_THE_PIPE, type NoHeat } from './no-heat.js';
import type { Scene } from './scene.js';

/** For how long a circuit may warm up after our own control has held it off. Assumed. */
const RECOVERY_MS = 6 * HOUR_MS;
/** A tank that has run down cools the pipe by this much. Assumed. */
const DRAW_OFF_DIP_K = 5;

const SHORT_OF_HEAT = ['circuit-failed', 'supply-lost', 'current-low'] as const;
/** Under this, a pipe may have ice in it. */
const ICY_C = 0.5;

function whyHeldOff(activity: Readonly<ControlActivity>): string | undefined {
  if (activity.lockedOut) return 'it is locked out';
  if (activity.override === 'off') return 'it is switched off by hand';
  if (activity.shed) return "the site's current limit holds it off";
  return activity.offPeriod ? 'it is in its off period' : undefined;
}

function evidence({ circuit }: Scene, measured: number, limit: number, cause?: string): Evidence {
  const expected = circuit.design.setpointC;
  return { quantity: 'temperature', unit: '°C', measured, expected, limit, cause };
}

function comparison(scene: Scene, measuredC: number, limitC: number): string {
  const { setpointC } = scene.circuit.design;
  const setpoint =
    setpointC === undefined ? '' : `a setpoint of ${scene.show(setpointC, '°C')} and `;
  return `It is ${scene.show(measuredC, '°C')}, against ${setpoint}a limit of ${scene.show(limitC, '°C')}`;
}

function whyCold(
  scene: Scene,
  afterFault = false,
): { cause?: string; words: string; advice: string } {
  const heldOff = whyHeldOff(scene.activity);
  if (heldOff) {
    const advice = 'Let the circuit heat again, or protect it in another way.';
    return { cause: 'held-off', words: `, and ${heldOff}`, advice };
  }
  if (scene.signal === false) {
    const advice = "Check the thermostat's setting, its sensor and any time switch.";
    return { cause: 'no-demand', words: ', and no heat is called for', advice };
  }
  if (scene.heating && afterFault) {
    const advice = 'The cable heats again. Look for leaks while the ice thaws.';
    return { cause: 'thawing', words: ', after a time without heat', advice };
  }
  if (scene.heating) {
    const advice = 'Look for wet or missing thermal insulation, a draught, or cold water flowing.';
    return { cause: 'cannot-keep-up', words: ', although the cable heats', advice };
  }
  return { words: '', advice: 'Check that the circuit is switched on and that the cable heats.' };
}

function setTepid(scene: Scene): { cause: string; words: string; advice: string } {
  const remedy = legionellaRemedy(scene.circuit.design, (celsius) => scene.show(celsius, '°C'));
  return {
    cause: 'setpoint',
    words: ', is set to stay tepid, and is never disinfected',
    advice: `Change the settings: ${remedy}.`,
  };
}

export class TemperatureCheck {
  /** Set for a floor's reserve while the main circuit's sensor already tells of the cold. */
  spokenFor = false;
  private recoveringMs = 0;
  private coldMs = 0;
  /** The temperature when a fault last kept the heat off or on, and for how long that excuses it. */
  private readonly afterCold = { temperatureC: 0, leftMs: 0 };
  private afterStuckMs = 0;

  constructor(
    private readonly scene: Scene,
    private readonly noHeat: NoHeat,
  ) {}

  check(): void {
    const { scene } = this;
    const { temperatureC, verdicts, limits } = scene;
    const heldOff = whyHeldOff(scene.activity) !== undefined;
    this.recoveringMs = heldOff ? RECOVERY_MS : Math.max(0, this.recoveringMs - scene.elapsedMs);
    if (temperatureC === undefined) return;
    this.followFaults(temperatureC);

    if (temperatureC <= limits.highTemperatureC - limits.deadbands.highK) {
      verdicts.clear('temperature-high');
    } else if (temperatureC > limits.highTemperatureC) {
      const coolingDown = this.afterStuckMs > 0 && scene.heating === false;
      if (!verdicts.holds('stuck-on') && !coolingDown) verdicts.raise(this.tooHot(temperatureC));
    }

    const lukewarm =
      scene.circuit.design.application === 'hot-water' && this.checkGrowth(temperatureC);
    const limitC = limits.lowTemperatureC ?? -Infinity;
    this.coldMs = temperatureC < limitC && !lukewarm ? this.coldMs + scene.spanMs : 0;
    if (temperatureC >= limitC + limits.deadbands.lowK) {
      verdicts.clear('temperature-low');
      if (!heldOff && !lukewarm) this.recoveringMs = 0;
      if (!lukewarm) this.afterCold.leftMs = 0;
    } else if (temperatureC < limitC && !lukewarm && !this.isExplained()) {
      if (!this.mayBeDrawOff(temperatureC, limitC))
        verdicts.raise(this.tooCold(temperatureC, limitC));
    }
  }

  private followFaults(temperatureC: number): void {
    const { verdicts, elapsedMs, dead } = this.scene;
    const { afterCold } = this;
    this.afterStuckMs = verdicts.stands('stuck-on') ? RECOVERY_MS : this.afterStuckMs - elapsedMs;
    afterCold.leftMs -= elapsedMs;
    if (!dead && !verdicts.stands('current-low')) return;
    afterCold.temperatureC = temperatureC;
    afterCold.leftMs = RECOVERY_MS;
  }

  /** Whether it is on its way back after a repair. Ice in a pipe is news, even then. */
  private isWarmingUp(): boolean {
    const { heating, circuit, temperatureC = -Infinity } = this.scene;
    if (this.afterCold.leftMs <= 0 || heating === false) return false;
    if (circuit.design.application === 'pipe-frost' && temperatureC <= ICY_C) return false;
    return temperatureC >= this.afterCold.temperatureC - 1;
  }

  /** Whether another alarm already tells of the cold, or it is meant. */
  private isExplained(): boolean {
    const { scene } = this;
    const { verdicts, heating } = scene;
    // An alarm that only waits for the next heating to clear says nothing about today's cold.
    const told = SHORT_OF_HEAT.some((kind) =>
      heating === undefined ? verdicts.holds(kind) : verdicts.isPresent(kind),
    );
    if (told || scene.tripped || this.spokenFor || this.isWarmingUp()) return true;
    // Water and soil freeze, whoever has switched the heat off.
    const { application } = scene.circuit.design;
    if (application === 'frost-heave') return scene.activity.reason === 'not-before';
    return this.recoveringMs > 0 && application !== 'pipe-frost';
  }

  private mayBeDrawOff(temperatureC: number, limitC: number): boolean {
    const { design, diagnosis } = this.scene.circuit;
    if (design.application !== 'hot-water' || diagnosis.lowTemperatureC !== undefined) return false;
    return temperatureC > limitC - DRAW_OFF_DIP_K && this.coldMs < this.scene.limits.drawOffMs;
  }

  /** Gives whether the water has fallen into the range, which then stands for its being cold. */
  private checkGrowth(temperatureC: number): boolean {
    const { scene } = this;
    const { min, max } = GROWTH_RANGE_C;
    const meaning = tepidWaterIs(scene.circuit.design);
    if (temperatureC > max + 1 || temperatureC < min - 1 || meaning === 'accepted') {
      scene.verdicts.clear('legionella-range');
      return false;
    }
    if (temperatureC > max || temperatureC < min) return false;
    const hasFallen = meaning === 'too-cold';
    if (hasFallen && this.isExplained()) return true;
    const { cause, words, advice } = hasFallen ? whyCold(scene) : setTepid(scene);
    const range = `${scene.show(min, '°C')} to ${scene.show(max, '°C')}`;
    scene.verdicts.raise({
      kind: 'legionella-range',
      message: `The water is at ${scene.show(temperatureC, '°C')} at this sensor${words}. Legionella grows from ${range}.`,
      advice: `${hasFallen ? 'Check the water heater. ' : ''}${advice} Then follow your water safety plan.`,
      evidence: evidence(scene, temperatureC, max, cause),
    });
    return hasFallen;
  }

  private tooCold(temperatureC: number, limitC: number): Condition {
    const { scene } = this;
    const frost = scene.circuit.design.application === 'pipe-frost';
    const icy = frost && temperatureC <= ICY_C;
    const thawing = icy && this.afterCold.leftMs > 0;
    const { cause, words, advice } = whyCold(scene, thawing);
    const condition: Condition = {
      kind: 'temperature-low',
      message: `${comparison(scene, temperatureC, limitC)}${words}.`,
      advice,
      priority: icy ? 'critical' : undefined,
      evidence: evidence(scene, temperatureC, limitC, cause),
    };
    if (frost && scene.heating === false) return this.noHeat.explain(condition);
    if (icy && cause !== 'thawing') condition.advice += ` ${PROTECT_THE_PIPE}`;
    return condition;
  }

  private tooHot(temperatureC: number): Condition {
    const { scene } = this;
    const limitC = scene.limits.highTemperatureC;
    return {
      kind: 'temperature-high',
      message: `${comparison(scene, temperatureC, limitC)}${scene.heating ? ', and the cable heats' : ''}.`,
      advice: scene.heating
        ? "Check the thermostat's setting and that its sensor is still in place."
        : 'Find where the heat comes from, and check that the cable is rated for it.',
      evidence: evidence(scene, temperatureC, limitC),
    };
  }
}

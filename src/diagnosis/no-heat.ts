// Adds to the alarm of a circuit that has no heat what follows from it, and how soon.
import { outranks, type Condition, type Priority } from '../readings/conditions.js';
import { controllerReport } from './controller-check.js';
import type { TimeToFreeze } from './model.js';
import type { Scene } from './scene.js';
import { LONGEST_HOURS, timeToFreeze } from './time-to-freeze.js';

/** Before the next working day, and before the day after. Assumed. */
const CRITICAL_HOURS = 12;
const HIGH_HOURS = 48;

function sentence({ min, max, assumptions }: TimeToFreeze, freezing: string): string {
  if (min === 0 && max < 1) return 'The water may be freezing now.';
  const span = max >= LONGEST_HOURS ? `${min} h at the soonest` : `${min} to ${max} h`;
  return `The water may reach ${freezing} in ${span}. ${assumptions}`;
}

export const PROTECT_THE_PIPE = 'Until then, keep the water running or drain the pipe.';

export class NoHeat {
  /** Null unless the pipe is without heat, and can freeze. */
  timeToFreeze: TimeToFreeze | null = null;
  private priority: Priority | undefined;
  private unheatedMs = 0;
  /** Set only until the first poll after a restart, to count the time that passed before it. */
  private failedAtMs: number | undefined;

  constructor(private readonly scene: Scene) {
    const { standing } = scene.memory;
    this.failedAtMs = standing['circuit-failed'] ?? standing['supply-lost'];
  }

  /** Call it once in each poll, after the checks. */
  follow(unheated: boolean): void {
    const { scene } = this;
    if (unheated) {
      if (scene.called !== false) this.unheatedMs += scene.elapsedMs;
      if (this.timeToFreeze) this.estimate();
      return;
    }
    this.timeToFreeze = null;
    this.priority = undefined;
    this.failedAtMs = undefined;
    this.unheatedMs = 0;
  }

  explain(condition: Condition): Condition {
    const { scene } = this;
    const estimate = this.estimate();
    const urgency = this.urgency(estimate);
    // It only rises, so that air that hovers at a threshold does not ring anyone twice.
    if (urgency && (!this.priority || outranks(urgency, this.priority))) this.priority = urgency;

    const parts = [condition.message, this.consequence(estimate), controllerReport(scene)];
    const protect = this.priority === 'critical' ? ` ${PROTECT_THE_PIPE}` : '';
    const range = this.timeToFreeze && { min: this.timeToFreeze.min, max: this.timeToFreeze.max };
    return {
      ...condition,
      message: parts.filter(Boolean).join(' '),
      advice: condition.advice + protect,
      priority: this.priority ?? condition.priority,
      evidence: range ? { ...condition.evidence, timeToFreeze: range } : condition.evidence,
    };
  }

  private estimate(): TimeToFreeze | null {
    if (this.failedAtMs !== undefined) {
      this.unheatedMs = Math.max(0, this.scene.timeMs - this.failedAtMs);
      this.failedAtMs = undefined;
    }
    const estimate = timeToFreeze(this.scene, this.unheatedMs);
    this.timeToFreeze = estimate && estimate.min < LONGEST_HOURS ? estimate : null;
    return estimate;
  }

  private urgency(estimate: TimeToFreeze | null): Priority | undefined {
    const { circuit, temperatureC = Infinity, ambientC, called, limits, activity } = this.scene;
    if (circuit.design.application !== 'pipe-frost') return undefined;
    if (!estimate) return temperatureC < (limits.lowTemperatureC ?? 0) ? 'critical' : undefined;
    // Our own trip takes the call for heat away, but not the need.
    const needsHeat =
      called || (activity.tripped && temperatureC < (circuit.design.setpointC ?? 0));
    // With no sign of cold weather, the design's coldest night is no reason to wake anyone.
    if (ambientC === undefined && !needsHeat && temperatureC >= (limits.lowTemperatureC ?? 0)) {
      return 'high';
    }
    if (estimate.min < CRITICAL_HOURS) return 'critical';
    return estimate.min < HIGH_HOURS ? 'high' : 'medium';
  }

  private consequence(estimate: TimeToFreeze | null): string {
    const { scene } = this;
    if (estimate) {
      if (estimate.min >= LONGEST_HOURS) return 'The air is too mild to freeze the pipe for now.';
      return sentence(estimate, scene.show(0, '°C'));
    }
    const { temperatureC, limits, signal } = scene;
    const cold = (temperatureC ?? Infinity) < (limits.lowTemperatureC ?? -Infinity);
    return cold && signal ? `It is down to ${scene.show(temperatureC ?? 0, '°C')}.` : '';
  }
}

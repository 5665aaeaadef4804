// Without a pipe sensor, a pipe shows how cold it gets only by how long it rests. Each rest lets it
// lose about the same heat, so that one far longer in the cold is a fault. The figures are assumptions.
import { HOUR_MS } from '../time/durations.js';
import type { Scene } from './scene.js';

const KEPT = 12;
const ENOUGH = 3;
const OVERDUE = { factor: 3, plusKh: 10 };
const FROST_C = -0.5;
const USUAL_SETPOINT_C = 5;

export class Rests {
  /** How far the air has been under the setpoint in this rest, summed over the hours. */
  private chillKh = 0;

  constructor(private readonly scene: Scene) {}

  get isOverdue(): boolean {
    const { ambientC = Infinity, memory, findings } = this.scene;
    const { restsKh } = memory.habits;
    if (ambientC > FROST_C || restsKh.length < ENOUGH) return false;
    if (findings.stands('circuit-failed')) return true;
    return this.chillKh > OVERDUE.factor * Math.max(...restsKh) + OVERDUE.plusKh;
  }

  follow(): void {
    const { heating, started, ambientC, spanMs, memory, circuit, findings } = this.scene;
    const { setpointC = USUAL_SETPOINT_C } = circuit.design;
    const wasRepaired =
      started && (findings.stands('circuit-failed') || findings.stands('supply-lost'));
    if (started && !wasRepaired)
      memory.habits.restsKh = [...memory.habits.restsKh, this.chillKh].slice(-KEPT);
    if (heating) this.chillKh = 0;
    // Warm air gives back what cold air took.
    else if (heating === false && ambientC !== undefined)
      this.chillKh = Math.max(0, this.chillKh + ((setpointC - ambientC) * spanMs) / HOUR_MS);
  }
}

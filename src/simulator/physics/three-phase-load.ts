import type { FaultEffects } from '../faults.js';
import type { Random } from '../random.js';
import { solveThreePhase, type Connection, type ThreePhaseState } from './three-phase.js';

/** By how much one element differs from the others, and one phase's voltage. */
const ELEMENT_SCATTER = 0.05;
const PHASE_SCATTER = 0.015;

/** A circuit's cables, spread over three phases. It is solved anew only when a fault changes it. */
export class ThreePhaseLoad {
  private readonly elements: number[];
  private readonly phases: number[];
  private solved: { effects: FaultEffects; state: ThreePhaseState } | undefined;

  constructor(
    private readonly connection: Connection,
    random: Random,
  ) {
    const around = (scatter: number): number[] =>
      [0, 1, 2].map(() => 1 + random.between(-scatter, scatter));
    this.elements = around(ELEMENT_SCATTER);
    this.phases = around(PHASE_SCATTER);
  }

  /** While its contactor is closed. */
  stateWith(effects: FaultEffects): ThreePhaseState {
    if (this.solved?.effects === effects) return this.solved.state;
    const elements = this.elements.map((share, index) => share * (effects.elements[index] ?? 1));
    const supply = this.phases.map((size, line) => (line === effects.lostLine ? undefined : size));
    this.solved = { effects, state: solveThreePhase(this.connection, elements, supply) };
    return this.solved.state;
  }

  /** With the contactor open, nothing feeds a dead line back. */
  voltageShare(line: number, effects: FaultEffects, isClosed: boolean): number {
    if (!isClosed && line === effects.lostLine) return 0;
    return this.stateWith(effects).voltages[line] ?? 0;
  }
}

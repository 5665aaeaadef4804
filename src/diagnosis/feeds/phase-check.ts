// Names the lost phase or the open element of a three-phase load. The other checks of the load see
// only the mean of its lines, and judge that while the lines are even.
import { threePhasePowerW, type Connection } from '../../design/connection.js';
import type { Imbalance } from '../../findings/feed-facts.js';
import { lineValues, type Lines } from '../../readings/parts.js';
import { pointName } from '../../devices/model.js';
import { priorityIfCold } from '../load-findings.js';
import type { Scene } from '../scene.js';
import {
  elementShares,
  EVEN,
  imbalanceOf,
  livePhasesV,
  lostPhases,
  WEAK_SHARES,
} from './phases.js';

/** A weak element has to come back by this share more. */
const DEADBAND = 0.04;
const BALANCE_SAMPLES = 30;

export class PhaseCheck {
  private linesA: Lines | undefined;
  private phasesV: Lines | undefined;
  private lost: number[] = [];

  constructor(
    private readonly scene: Scene,
    private readonly connection: Connection,
  ) {}

  /** Call it once the scene holds the poll. */
  observe(): void {
    const { scene, connection } = this;
    const { readings, heating } = scene;
    const linesA = (this.linesA = lineValues(readings.current));
    this.phasesV = scene.supplied ? lineValues(readings.voltage) : undefined;
    // A missed reading of the voltages must not turn a lost phase into an open element.
    if (scene.supplied !== undefined) this.lost = lostPhases(this.phasesV);
    scene.lacksPhase = this.lost.length > 0;
    scene.imbalance = undefined;
    if (!heating) return;
    const phasesV = livePhasesV(this.phasesV, scene.voltageV);
    if (linesA && readings.power?.quality !== 'good') {
      scene.powerW = threePhasePowerW(connection, linesA, phasesV);
    }
    if (linesA) scene.imbalance = this.judge(linesA, phasesV);
    else if (scene.lacksPhase) scene.imbalance = { cause: 'line-dead', lines: this.lost };
  }

  check(): void {
    this.reportLostPhases();
    this.reportImbalance();
  }

  private reportLostPhases(): void {
    const { scene, lost, phasesV } = this;
    const { circuit, heating, imbalance } = scene;
    if (lost.length === 0 || !phasesV || scene.activity.lockedOut) return;
    const isDrawing = heating === true && imbalance?.cause !== 'line-dead';
    const voltage = circuit.points.voltage?.parts?.[lost[0] ?? 0];
    scene.findings.report({
      kind: 'supply-lost',
      priority: isDrawing ? 'medium' : priorityIfCold(scene, 'supply-lost'),
      evidence: {
        quantity: 'voltage',
        unit: 'V',
        measured: Math.min(...phasesV),
        expected: circuit.design.voltageV,
        cause: isDrawing ? 'meter-lead' : 'phase-lost',
        lines: lost.map(lineName),
        ...(voltage && scene.sharedSupply && { supply: pointName(voltage) }),
      },
      facts: { about: 'phase-lost', lines: lost, phasesV, isDrawing },
    });
  }

  private reportImbalance(): void {
    const { scene, lost, linesA, connection } = this;
    const { imbalance, findings, activity } = scene;
    if (!imbalance || !linesA || activity.selfTest || activity.softStart) return;
    const { cause, lines } = imbalance;
    if (cause === 'line-dead' && lines.every((line) => lost.includes(line))) return;
    const hasVoltages = this.phasesV !== undefined;
    findings.report({
      kind: 'current-low',
      priority:
        priorityIfCold(scene, 'current-low') ?? (cause === 'element-weak' ? undefined : 'high'),
      evidence: {
        quantity: 'current',
        unit: 'A',
        measured: Number(Math.min(...linesA).toPrecision(4)),
        cause,
        lines: affectedLines(connection, imbalance),
      },
      facts: { about: 'uneven-lines', connection, linesA, imbalance, hasVoltages },
    });
    findings.clear('current-high');
  }

  private weakShares(): { unlearned: number; learned: number } {
    const { circuit, memory, application, icing } = this.scene;
    if (circuit.load.technology === 'constant-wattage') return WEAK_SHARES.constant;
    if (application.holdsHotWater || (icing?.traits.wetFactor ?? 1) > 1)
      return WEAK_SHARES.splashed;
    return WEAK_SHARES[
      memory.technology.found === 'constant-wattage' ? 'constant' : 'selfLimiting'
    ];
  }

  private judge(linesA: Lines, phasesV: Lines): Imbalance | undefined {
    const { connection, scene } = this;
    const { memory, findings } = scene;
    const of = `${memory.cable} ${connection} ${memory.reset?.timeMs ?? ''}`;
    if (memory.balance?.of !== of) memory.balance = { of, samples: 0, shares: [0, 0, 0] };
    const { balance } = memory;
    const isLearned = balance.samples >= BALANCE_SAMPLES;
    const limits = this.weakShares();
    const unlearned = memory.reset ? WEAK_SHARES.accepted : limits.unlearned;
    const weakShare =
      (isLearned ? limits.learned : unlearned) + (findings.stands('current-low') ? DEADBAND : 0);
    const imbalance = imbalanceOf(
      connection,
      linesA,
      phasesV,
      isLearned ? balance.shares : EVEN,
      weakShare,
    );
    // A share of a meter that was only estimated is uneven if any circuit on it is.
    if (scene.share?.isEstimated) return imbalance?.cause === 'line-dead' ? imbalance : undefined;
    if (imbalance || isLearned || scene.runMs === 0) return imbalance;
    balance.samples += 1;
    for (const [line, share] of elementShares(connection, linesA, phasesV).entries()) {
      const mean = balance.shares[line] ?? 0;
      balance.shares[line] = mean + (share - mean) / balance.samples;
    }
    return undefined;
  }
}

function lineName(line: number): string {
  return `L${line + 1}`;
}

/** A delta's element lies between the two lines that it is not opposite to. */
function affectedLines(connection: Connection, { cause, lines }: Imbalance): string[] {
  const isBetween = connection === 'delta' && cause !== 'line-dead';
  const isHit = (line: number): boolean =>
    isBetween ? lines.some((one) => one !== line) : lines.includes(line);
  return [0, 1, 2].filter(isHit).map(lineName);
}

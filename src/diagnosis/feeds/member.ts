// A circuit that shares a point with others, during one poll.
import { modelPowerW, plausiblePowerW } from '../../design/load.js';
import { combined } from '../../readings/parts.js';
import { goodValue, type Reading, type Readings } from '../../readings/poll.js';
import type { Role } from '../../readings/roles.js';
import { MINUTE_MS } from '../../time/durations.js';
import type { CircuitWatch } from '../circuit-watch.js';
import type { Share } from '../scene.js';
import type { Drawer } from './accounts.js';

/** How far a steady current moves between two readings, at once and with each minute. Assumed. */
const DRIFTS = {
  constant: { atOnce: 0.015, perMinute: 0.001, most: 0.025 },
  selfLimiting: { atOnce: 0.03, perMinute: 0.01, most: 0.2 },
  unmeasuredVoltage: { atOnce: 0.015, perMinute: 0.005, most: 0.05 },
};
/** A circuit of which nothing is known is taken to draw at least this: 70 W. Assumed. */
const LEAST_UNKNOWN_A = 0.3;
/** What it counts for when a total is divided. */
const UNKNOWN_LOAD_W = 500;
/** Tap water and melt water cool a self-limiting cable at a stroke. Assumed. */
const SPLASH_DRIFT = 0.3;
/** Around the wrong current that a circuit was last seen to draw. */
const WRONG_LOAD_MARGIN = 0.1;

function driftOf(drift: (typeof DRIFTS)['constant'], elapsedMs: number): number {
  return Math.min(drift.most, drift.atOnce + (drift.perMinute * elapsedMs) / MINUTE_MS);
}

export class Member {
  /** As read, and with its shares in place of the shared points' readings. */
  read: Readings = {};
  readings: Readings = {};
  called: boolean | undefined;
  share: Share = { isEstimated: false, fits: true };

  /** `meter` is the role by which its load is judged. */
  constructor(
    readonly watch: CircuitWatch,
    readonly meter: 'current' | 'power' | undefined,
  ) {}

  get id(): string {
    return this.watch.scene.circuit.id;
  }

  get isConstant(): boolean {
    return this.watch.load.expected.model.constant;
  }

  /** What it takes while it heats. */
  get expectedW(): number {
    return this.likelyA * this.watch.scene.wattsPerAmp;
  }

  /** Without paperwork, its model has a shape but no size until that is learned. */
  get sizeFactor(): number {
    const { load } = this.watch.scene.circuit;
    return load.paperwork === 'none' ? UNKNOWN_LOAD_W / modelPowerW(load, load.voltageV) : 1;
  }

  private get likelyA(): number {
    const { learned, valueA, designA } = this.watch.load.expected;
    return learned ? valueA : designA * this.sizeFactor;
  }

  get plausibleW(): number {
    const { load, design } = this.watch.scene.circuit;
    return plausiblePowerW(load, design.breakerA);
  }

  /** What it is taken to draw now, once its own meter or its share of one is known. */
  get powerW(): number | undefined {
    const { meter, share, watch } = this;
    if (!meter) return this.called === undefined ? undefined : Number(this.called) * this.expectedW;
    const value = goodValue(this.readings[meter]);
    if (value === undefined) return share.guessedW;
    return meter === 'power' ? value : value * watch.scene.wattsPerAmp;
  }

  /** `scale` turns the current in its lines into the amperes that the meter counts. */
  drawer(scale: number, fromPower: boolean, elapsedMs: number): Drawer {
    const { scene, load } = this.watch;
    const { minA, maxA, learned, statedMinA, statedMaxA } = load.expected;
    const valueA = this.likelyA;
    const wrongA = valueA * (scene.memory.wrongLoad?.ratio ?? 1);
    const isWrong = scene.findings.stands('current-low') || scene.findings.stands('current-high');
    const margin = isWrong ? WRONG_LOAD_MARGIN : 0;
    const leastA =
      minA > 0 ? Math.min(minA, isWrong ? wrongA * (1 - margin) : minA) : LEAST_UNKNOWN_A;
    const voltageDrift =
      scene.voltageSource === 'measured' ? 0 : driftOf(DRIFTS.unmeasuredVoltage, elapsedMs);
    const ownDrift = driftOf(this.isConstant ? DRIFTS.constant : DRIFTS.selfLimiting, elapsedMs);
    const isSplashed = !this.isConstant && (scene.application.holdsHotWater || scene.icing);
    return {
      called: this.called,
      minA: scale * leastA,
      valueA: scale * (isWrong ? wrongA : valueA),
      maxA: scale * Math.max(maxA, isWrong ? wrongA * (1 + margin) : 0),
      stated: learned || isWrong ? [0, Infinity] : [scale * statedMinA, scale * statedMaxA],
      drift: (isSplashed ? SPLASH_DRIFT : ownDrift) + (fromPower ? 2 : 1) * voltageDrift,
      hasInrush: scene.limits.inrushMs > 0,
    };
  }
}

/** One circuit's use of one point. */
export interface Use {
  member: Member;
  role: Role;
  /** Its line, if the circuit lists three. */
  part: number | undefined;
}

/** The point's latest reading. In a log, it may be in the rows of only one of its circuits. */
export function readingOf(uses: readonly Use[]): Reading | undefined {
  let found: Reading | undefined;
  for (const { member, role, part } of uses) {
    const whole = member.read[role];
    const reading = part === undefined ? whole : whole?.parts?.[part];
    const isNewer = reading?.quality === 'good' && reading.timeMs > (found?.timeMs ?? 0);
    if (reading && (found?.quality !== 'good' || isNewer)) found = reading;
  }
  return found;
}

/** Puts a circuit's share in the place of the point's reading. Undefined cannot be told. */
export function give(
  use: Use,
  total: Reading,
  value: number | undefined,
  estimated: boolean,
): void {
  const { member, role, part } = use;
  const shared = { total: total.value ?? 0, estimated };
  const { timeMs, quality } = total;
  const reading: Reading =
    value === undefined
      ? { value: null, quality: 'bad', cause: 'shared', timeMs, shared }
      : { value, quality, timeMs, shared };
  const parts = member.readings[role]?.parts;
  if (part === undefined || !parts) {
    member.readings[role] = reading;
    return;
  }
  const all = parts.with(part, reading);
  member.readings[role] = Object.assign(combined(role, all), {
    shared: {
      total: member.read[role]?.value ?? 0,
      estimated: all.some((each) => each.shared?.estimated),
    },
  });
}

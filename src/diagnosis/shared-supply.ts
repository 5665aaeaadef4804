// Circuits that have lost their voltage together. It is only asked while one of them has none.
import { pointName } from '../devices/model.js';
import { groupBy } from '../lists/group-by.js';
import type { Site } from '../site/model.js';
import { MINUTE_MS } from '../time/durations.js';
import type { Outage, Scene, Supply } from './scene.js';

/** Phases that fail further apart than this have each had a fault of their own. Assumed. */
const TOGETHER_MS = 5 * MINUTE_MS;

interface DeadPoint {
  point: string;
  scenes: Scene[];
  sinceMs: number;
}

/** Whether no voltage is a fault now. At rest, it may be measured after an open contactor. */
export function needsSupply({ memory, called, activity }: Scene): boolean {
  return memory.liveAtRest || (called === true && !activity.selfTest);
}

/** A circuit that is off for a reason of its own says nothing about the others. */
function lacksSupply({ supplied, heating, tripped, activity, findings }: Scene): boolean {
  if (supplied || heating || tripped || activity.lockedOut) return false;
  if (findings.stands('supply-lost')) return true;
  return supplied === false && !findings.stands('circuit-failed');
}

function deadPoint(point: string, users: readonly Scene[], nowMs: number): DeadPoint | undefined {
  const scenes = users.filter(lacksSupply);
  if (!scenes.some(needsSupply)) return undefined;
  let sinceMs = nowMs;
  for (const { findings } of scenes) {
    sinceMs = Math.min(sinceMs, findings.since('supply-lost') ?? nowMs);
  }
  return { point, scenes, sinceMs };
}

function failedTogether(points: readonly DeadPoint[]): DeadPoint[][] {
  const groups: DeadPoint[][] = [];
  for (const point of points.toSorted((a, b) => a.sinceMs - b.sinceMs)) {
    const group = groups.at(-1);
    if (group?.[0] && point.sinceMs - group[0].sinceMs <= TOGETHER_MS) group.push(point);
    else groups.push([point]);
  }
  return groups;
}

/** One voltage point that several circuits read, or the phases of a meter at their feed. */
class SharedSupply implements Supply {
  private outages: Map<Scene, Outage> | undefined;

  /** `scenes` are in the site file's order. */
  constructor(
    private readonly device: string,
    private readonly scenes: readonly Scene[],
  ) {}

  /** Call it when a poll shows one of its circuits without voltage. */
  noteLoss(): void {
    this.outages = undefined;
  }

  /** Undefined if no other circuit shares the loss. Ask only when all have taken in the poll. */
  outageOf(scene: Scene): Outage | undefined {
    this.outages ??= this.findOutages(scene.timeMs);
    return this.outages.get(scene);
  }

  private findOutages(nowMs: number): Map<Scene, Outage> {
    const users = groupBy(this.scenes, voltagePoint);
    const dead = [...users].flatMap(([point, scenes]) => deadPoint(point, scenes, nowMs) ?? []);
    const outages = new Map<Scene, Outage>();
    for (const points of failedTogether(dead)) {
      const hit = new Set(points.flatMap(({ scenes }) => scenes));
      if (hit.size < 2) continue;
      const circuits = this.scenes.filter((scene) => hit.has(scene)).map(({ circuit }) => circuit);
      const outage = {
        supply: points.length === 1 && points[0] ? points[0].point : this.device,
        circuits: circuits.map(({ id }) => id),
        names: circuits.map(({ name }) => name),
      };
      for (const scene of hit) outages.set(scene, outage);
    }
    return outages;
  }
}

function voltagePoint({ circuit }: Scene): string {
  return circuit.points.voltage ? pointName(circuit.points.voltage) : '';
}

/** Gives each circuit the supply that it shares with others, if any. */
export function joinSupplies({ devices }: Site, scenes: readonly Scene[]): void {
  const deviceOf = ({ circuit }: Scene): string => circuit.points.voltage?.device ?? '';
  const measured = scenes.filter(({ circuit }) => circuit.points.voltage);
  for (const [device, users] of groupBy(measured, deviceOf)) {
    const byPoint = groupBy(users, voltagePoint);
    // A meter whose phases serve several circuits sits at the feed, ahead of their contactors.
    // Without a profile, it may be an input module with a transducer on each cable.
    const isAtTheFeed = byPoint.size > 1 && Boolean(devices.get(device)?.profile);
    for (const group of isAtTheFeed ? [users] : byPoint.values()) {
      if (group.length < 2) continue;
      const supply = new SharedSupply(device, group);
      for (const scene of group) {
        scene.sharedSupply = supply;
        scene.memory.liveAtRest ||= isAtTheFeed;
      }
    }
  }
}

// Finds readings that cannot be believed, and keeps them from the other checks.
import { pointName } from '../devices/model.js';
import { bindings } from '../devices/usage.js';
import type { Condition } from '../readings/conditions.js';
import { goodValue, type BadCause, type Reading } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import type { Site } from '../site/model.js';
import { FrozenSensor } from './frozen-sensor.js';
import type { Scene } from './scene.js';
import { nameList, roleNames } from './wording.js';

type Fault = Exclude<BadCause, 'not-read' | 'no-reply'> | 'frozen';

/** The circuits that use each point, by "device.point". */
export type PointUsers = ReadonlyMap<string, readonly string[]>;

/** No pipe, floor or air in a building is outside these. Assumed. */
const PLAUSIBLE_C = { min: -60, max: 150 };

const REPLACE = 'Check the sensor and its wiring, and replace it if need be.';
const faults: Record<Fault, { words: string; advice: string }> = {
  'sensor-open': { words: 'has a broken wire', advice: REPLACE },
  'sensor-short': { words: 'is short-circuited', advice: REPLACE },
  'no-value': { words: 'gives no value', advice: REPLACE },
  implausible: {
    words: 'gives an impossible value',
    advice: "Check the sensor's wiring, and the point's type and scale in the site file.",
  },
  rejected: {
    words: 'is refused by its device',
    advice: "Check the point's table and address in the site file against the device's manual.",
  },
  frozen: {
    words: 'has shown the very same value for hours, although it should have moved',
    advice: 'Check that the sensor is still in place, and restart its module.',
  },
};

export function pointUsers(site: Site): PointUsers {
  const users = new Map<string, string[]>();
  for (const { id, points } of site.circuits.values()) {
    for (const [, ref] of bindings(points)) {
      const name = pointName(ref);
      const known = users.get(name);
      if (!known) users.set(name, [id]);
      else if (known.at(-1) !== id) known.push(id);
    }
  }
  return users;
}

interface OwnPoint {
  role: Role;
  name: string;
  users: readonly string[];
}

export class SensorCheck {
  /** A shared sensor is one cause, so only the first circuit that uses it raises its alarm. */
  private readonly own: OwnPoint[];
  private readonly frozen: Record<'temperature' | 'ambient', FrozenSensor>;

  constructor(
    private readonly scene: Scene,
    users: PointUsers,
  ) {
    this.own = bindings(scene.circuit.points)
      .map(([role, ref]) => {
        const name = pointName(ref);
        return { role, name, users: users.get(name) ?? [] };
      })
      .filter(({ role, users }) => users[0] === scene.circuit.id || role === 'temperature');
    this.frozen = {
      temperature: new FrozenSensor(scene, 'temperature'),
      ambient: new FrozenSensor(scene, 'ambient'),
    };
  }

  check(): void {
    const { scene } = this;
    const polled = scene.readings;
    scene.temperatureC = this.screen('temperature');
    scene.ambientC = this.screen('ambient');

    let allGood = true;
    let condition: Condition | undefined;
    for (const point of this.own) {
      const reading = scene.readings[point.role];
      if (reading?.quality === 'good') continue;
      // An insulation monitor has no value while it measures, or while the cable is live.
      if (point.role === 'insulationResistance' && reading?.cause === 'no-value') continue;
      allGood = false;
      const fault = this.faultOf(point.role, reading);
      // That it is frozen shows only in the circuit whose heat should have moved it.
      if (!fault || (point.users[0] !== scene.circuit.id && fault !== 'frozen')) continue;
      const next = this.describe(point, fault, polled[point.role]?.value ?? undefined);
      condition = condition
        ? { ...condition, message: `${condition.message} ${next.message}` }
        : next;
    }
    if (condition) scene.verdicts.raise(condition);
    else if (allGood) scene.verdicts.clear('sensor-fault');
  }

  /** Gives the value if it can be believed, and else marks the reading so that nobody does. */
  private screen(role: 'temperature' | 'ambient'): number | undefined {
    const { scene } = this;
    const reading = scene.readings[role];
    const value = goodValue(reading);
    if (!reading || value === undefined) return undefined;
    const hottestC = Math.max(PLAUSIBLE_C.max, scene.limits.highTemperatureC + 50);
    let marked: Reading;
    if (value < Math.max(PLAUSIBLE_C.min, scene.limits.coldestC) || value > hottestC) {
      marked = { value: null, quality: 'bad', cause: 'implausible', timeMs: reading.timeMs };
    } else if (this.frozen[role].follow(value)) {
      marked = { ...reading, quality: 'stale' };
    } else {
      return value;
    }
    scene.readings = { ...scene.readings, [role]: marked };
    return undefined;
  }

  private faultOf(role: Role, reading: Reading | undefined): Fault | undefined {
    const isTemperature = role === 'temperature' || role === 'ambient';
    if (isTemperature && this.scene.memory.frozen[role] === reading?.value && reading)
      return 'frozen';
    const cause = reading?.cause;
    return cause === 'not-read' || cause === 'no-reply' ? undefined : cause;
  }

  private describe({ role, name, users }: OwnPoint, fault: Fault, measured?: number): Condition {
    const { scene } = this;
    const { words, advice } = faults[fault];
    const value = measured === undefined ? '' : ` (${scene.show(measured, '°C')})`;
    const others = users
      .filter((id) => id !== scene.circuit.id)
      .map((id) => scene.site.circuits.get(id)?.name ?? id);
    const shared = others.length > 0 ? ` It also serves ${nameList(others)}.` : '';
    return {
      kind: 'sensor-fault',
      message: `The ${roleNames[role]} ${name} ${words}${value}.${shared}`,
      advice,
      evidence: {
        quantity: role,
        cause: fault,
        ...(measured !== undefined && { measured, unit: '°C' }),
        ...(others.length > 0 && { circuits: [...users] }),
      },
    };
  }
}

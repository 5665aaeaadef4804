// A circuit's `points`.
import { z } from 'zod';
import type { Connection } from '../../design/connection.js';
import { pointName, pointsOf, type Binding, type PointRef } from '../../devices/model.js';
import type { Mistake } from '../../input/validate.js';
import { lineRoles, sensorListRoles } from '../../readings/parts.js';
import { roles, roleUnits, type Role } from '../../readings/roles.js';
import type { Circuit } from '../model.js';
import { pointField, type SiteNames } from '../names.js';

const MOST_SENSORS = 16;

function listMistake(role: Role, refs: readonly PointRef[]): string | undefined {
  const names = refs.map(pointName);
  const twice = names.find((name, index) => names.indexOf(name) !== index);
  if (names.length === 0) return 'is an empty list: name a point, or leave the key out';
  if (twice !== undefined) return `names ${twice} twice`;
  if (names.length === 1) return undefined;
  if (sensorListRoles.some((each) => each === role)) {
    return names.length > MOST_SENSORS ? `may list at most ${MOST_SENSORS} sensors` : undefined;
  }
  if (!lineRoles.some((each) => each === role)) return 'takes one point, not a list';
  if (names.length === 3) return undefined;
  return `lists ${names.length} points: give one, or for three phases those of L1, L2 and L3`;
}

function bindingField(names: SiteNames, role: Role): z.ZodType<Binding> {
  const one = pointField(names, { unit: roleUnits[role] });
  const several = z.array(one);
  return z.unknown().transform((input, context) => {
    const read = Array.isArray(input) ? several.safeParse(input) : one.safeParse(input);
    for (const { message, path } of read.error?.issues ?? []) {
      context.addIssue({ code: 'custom', message, path });
    }
    if (!read.success) return z.NEVER;
    if (!Array.isArray(read.data)) return read.data;
    const [first, second] = read.data;
    const message = listMistake(role, read.data);
    if (first && message === undefined) return second ? { ...first, parts: read.data } : first;
    context.addIssue({ code: 'custom', message });
    return z.NEVER;
  });
}

export function pointsSchema(names: SiteNames): z.ZodType<Circuit['points']> {
  const fields = roles.map((role) => [role, bindingField(names, role).optional()]);
  return z.strictObject(Object.fromEntries(fields) as z.ZodRawShape).prefault({});
}

/** Three phases need both their wiring and a current for each line. */
export function phaseMistakes(points: Circuit['points'], connection?: Connection): Mistake[] {
  if (!connection) {
    const listed = lineRoles.find((role) => points[role]?.parts);
    const message =
      'lists three phases, so the circuit needs "connection": star, star-no-neutral or delta';
    return listed ? [{ path: ['points', listed], message }] : [];
  }
  if (!points.current || pointsOf(points.current).length === 3) return [];
  const message = `one current cannot show a load with "connection: ${connection}". List those of L1, L2 and L3, or name only its total power`;
  return [{ path: ['points', 'current'], message }];
}

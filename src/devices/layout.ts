// What a profile and a device in the site file have in common: points, limits and a watchdog.
import { z } from 'zod';
import {
  byId,
  duration,
  IDENTIFIER_RULE,
  isIdentifier,
  isRecord,
  plainNumber,
} from '../input/fields.js';
import { unknownName } from '../input/suggest.js';
import { validate, type KeyPath, type Mistake } from '../input/validate.js';
import {
  isBitTable,
  typeWidths,
  type PointDefinition,
  type RequestLimits,
  type Watchdog,
} from './model.js';
import { addressField, LAST_ADDRESS, pointSchema } from './point-schema.js';

const SERIES_MARK = '{n}';

/** The protocol's own limits. The gap is our choice: ten registers cost less than a request. */
export const defaultLimits: RequestLimits = {
  maxRegisters: 125,
  maxBits: 2000,
  maxGap: 10,
  align: 1,
  pauseMs: 0,
};

export const limitsSchema = z.strictObject({
  maxRegisters: plainNumber({ whole: true, min: 1, max: defaultLimits.maxRegisters }).optional(),
  maxBits: plainNumber({ whole: true, min: 1, max: defaultLimits.maxBits }).optional(),
  maxGap: plainNumber({ whole: true, min: 0, max: defaultLimits.maxBits }).optional(),
  align: plainNumber({ whole: true, min: 1, max: 32 }).optional(),
  pause: duration({ max: 5000 }).optional(),
});

export function withLimits(
  base: RequestLimits,
  written: z.infer<typeof limitsSchema> = {},
): RequestLimits {
  const { pause = base.pauseMs, ...sizes } = written;
  return { ...base, ...sizes, pauseMs: pause };
}

export const watchdogSchema: z.ZodType<Watchdog> = z
  .strictObject({
    timeout: z.strictObject({
      address: addressField,
      step: duration({ min: 1 }),
      max: plainNumber({ whole: true, min: 1, max: 0xffff }).default(0xffff),
    }),
    outputs: byId(
      z
        .strictObject({ safeState: addressField, enable: addressField.optional() })
        .transform((output) => ({
          safeStateAddress: output.safeState,
          enableAddress: output.enable,
        })),
    ),
  })
  .transform(({ timeout, outputs }) => ({
    timeoutAddress: timeout.address,
    stepMs: timeout.step,
    maxSteps: timeout.max,
    outputs,
  }));

export function under(parent: KeyPath, mistakes: Mistake[]): Mistake[] {
  return mistakes.map(({ path, message }) => ({ path: [...parent, ...path], message }));
}

const seriesSchema = z.object({
  count: plainNumber({ whole: true, min: 1, max: 2000 }),
  step: plainNumber({ whole: true }).optional(),
  first: plainNumber({ whole: true, min: 0 }).default(1),
});

export interface PointSet {
  points: Map<string, PointDefinition>;
  /** Each point as it was written, for a device that changes some of its keys. */
  written: Map<string, Record<string, unknown>>;
  mistakes: Mistake[];
}

function addPoint(set: PointSet, name: string, entry: unknown): Mistake[] {
  if (!isIdentifier(name)) return [{ path: [], message: IDENTIFIER_RULE }];
  const result = validate(pointSchema, entry);
  if (!result.ok) return result.mistakes;
  if (set.points.has(name)) return [{ path: [], message: `the point "${name}" is defined twice` }];
  set.points.set(name, result.value);
  set.written.set(name, entry as Record<string, unknown>);
  return [];
}

const steppingRules = z.array(
  z.looseObject({ address: addressField, step: plainNumber({ whole: true }) }),
);

/**
 * `t{n}` with `count: 8` stands for t1 to t8, at one address after the other or `step` apart.
 * Each status rule has a `step` of its own, which is 0 if the points share its register.
 */
function addSeries(set: PointSet, pattern: string, entry: Record<string, unknown>): Mistake[] {
  const { count, step, first, status = [], ...shared } = entry;
  const series = validate(seriesSchema, { count, step, first });
  const model = validate(pointSchema, shared);
  const rules = validate(steppingRules, status);
  if (!series.ok || !model.ok || !rules.ok) {
    const own = [series, model].flatMap((part) => (part.ok ? [] : part.mistakes));
    return rules.ok ? own : [...own, ...under(['status'], rules.mistakes)];
  }
  const stride = series.value.step ?? typeWidths[model.value.type];
  if (stride === 0) return [{ path: ['step'], message: 'must not be 0' }];
  for (let index = 0; index < series.value.count; index++) {
    const name = pattern.replace(SERIES_MARK, String(series.value.first + index));
    const address = model.value.address + index * stride;
    if (address < 0 || address > LAST_ADDRESS) {
      return [{ path: ['count'], message: `would put ${name} at the address ${address}` }];
    }
    const moved = rules.value.map(({ step: ruleStep, ...rule }) => ({
      ...rule,
      address: rule.address + index * ruleStep,
    }));
    const mistakes = addPoint(set, name, { ...shared, address, status: moved });
    if (mistakes.length > 0) return mistakes;
  }
  return [];
}

function changePoint(
  set: PointSet,
  name: string,
  entry: Record<string, unknown>,
  inherited: PointSet['written'] = new Map(),
): Mistake[] {
  const isMeantAsNew = inherited.size === 0 || 'table' in entry || 'address' in entry;
  if (isMeantAsNew || inherited.has(name)) {
    return addPoint(set, name, { ...inherited.get(name), ...entry });
  }
  return [{ path: [], message: unknownName('point', name, [...inherited.keys()]) }];
}

/** Reads a `points` mapping. An entry named like one in `inherited` changes only the keys it has. */
export function readPoints(
  entries: Record<string, unknown>,
  inherited?: PointSet['written'],
): PointSet {
  const set: PointSet = { points: new Map(), written: new Map(), mistakes: [] };
  for (const [name, entry] of Object.entries(entries)) {
    let mistakes: Mistake[];
    if (!isRecord(entry)) mistakes = addPoint(set, name, entry);
    else if (name.includes(SERIES_MARK)) mistakes = addSeries(set, name, entry);
    else if ('table' in entry && 'address' in entry) mistakes = addPoint(set, name, entry);
    else mistakes = changePoint(set, name, entry, inherited);
    set.mistakes.push(...under(['points', name], mistakes));
  }
  return set;
}

/** Mistakes that show only when a device's points, limits and watchdog are seen together. */
export function layoutMistakes(
  points: ReadonlyMap<string, PointDefinition>,
  limits: RequestLimits,
  watchdog: Watchdog | undefined,
): Mistake[] {
  const mistakes: Mistake[] = [];
  for (const [name, { table, type, address }] of points) {
    const needed =
      Math.ceil(((address % limits.align) + typeWidths[type]) / limits.align) * limits.align;
    const limit = isBitTable(table) ? 'maxBits' : 'maxRegisters';
    if (needed <= limits[limit]) continue;
    const message = `must be at least ${needed}, to read "${name}" in one piece`;
    mistakes.push({ path: ['limits', limit], message });
    break;
  }
  for (const name of watchdog?.outputs.keys() ?? []) {
    if (points.has(name)) continue;
    const message = unknownName('point', name, [...points.keys()]);
    mistakes.push({ path: ['watchdog', 'outputs', name], message });
  }
  return mistakes;
}

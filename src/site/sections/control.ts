// The `control` keys of the site and of a circuit. What they leave out is filled in by
// src/control/plan.ts, where a default can depend on the cable and the pipe.
import { DateTime } from 'luxon';
import { z } from 'zod';
import { duration, plainNumber, quantity, typedField } from '../../input/fields.js';
import { DAY_MS, HOUR_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import { parseQuantity, type Parsed } from '../../units/quantity.js';

export const controlModes = [
  'external',
  'thermostat',
  'ambient',
  'hot-water',
  'always-on',
  'follow',
  'de-icing',
] as const;
export type ControlMode = (typeof controlModes)[number];

export const weekdays = [
  'monday',
  'tuesday',
  'wednesday',
  'thursday',
  'friday',
  'saturday',
  'sunday',
] as const;

/** Times of day are minutes after local midnight. Without a setpoint, the heat is off. */
export interface EconomyPeriod {
  fromMinute: number;
  toMinute: number;
  setpointC?: number;
}

export interface SelfTestSettings {
  /** False where only a person starts a test. */
  scheduled?: boolean;
  everyMs?: number;
  durationMs?: number;
}

export interface Disinfection {
  targetC: number;
  holdMs: number;
  /** 1 is Monday and 7 is Sunday. */
  weekday: number;
  atMinute: number;
  /** The longest that one attempt may last, warming up included. */
  withinMs: number;
  retries: number;
}

export interface CircuitControl {
  mode: ControlMode;
  /** The contactor is normally closed: the cable heats while the output is 0. */
  inverted: boolean;
  switchgear?: 'contactor' | 'solid-state';
  minOnMs?: number;
  minOffMs?: number;
  hysteresisK?: number;
  highLimitC?: number;
  /** Infinity where the site file says `off`. */
  tripLeakageMa?: number;
  /** The share of the time, 0 to 1, for which a circuit heats without its sensor. */
  sensorLossDuty?: number;
  onStop?: 'on' | 'off' | 'keep';
  /** A local date, as YYYY-MM-DD. */
  notBefore?: string;
  proportional?: boolean;
  cycleMs?: number;
  runOnMs?: number;
  /** The lower end of a de-icing circuit's window. Read it through `deIcingSettings`. */
  offBelowC?: number;
  softStartMs?: number;
  economy?: EconomyPeriod;
  /** Read it through `disinfectionOf`. */
  disinfection?: Partial<Omit<Disinfection, 'targetC'>>;
  selfTest?: SelfTestSettings;
}

export interface SiteControl {
  staggerMs?: number;
  currentLimitA?: number;
  /** The timeout of the relay modules' own watchdogs. False leaves them alone. */
  watchdogMs?: number | false;
  selfTest?: SelfTestSettings;
}

export const timeOfDay = typedField('a time of day, such as 23:30', (input): Parsed<number> => {
  const [, hour, minute] = /^([01]?\d|2[0-4]):([0-5]\d)$/.exec(String(input).trim()) ?? [];
  const value = Number(hour) * 60 + Number(minute);
  if (value <= 24 * 60) return { ok: true, value: value % (24 * 60) };
  return { ok: false, reason: `must be a 24-hour time such as 23:30, not "${input}"` };
});

const date = typedField('a date, such as 2026-03-31', (input): Parsed<string> => {
  const value = String(input).trim();
  if (DateTime.fromFormat(value, 'yyyy-MM-dd').isValid) return { ok: true, value };
  return { ok: false, reason: `must be a date such as 2026-03-31, not "${input}"` };
});

/** YAML 1.1 writers turn `on` and `off` into booleans. */
const onOffWords = (raw: unknown): unknown =>
  typeof raw === 'boolean' ? (raw ? 'on' : 'off') : raw;

const DUTY = 'on, off or a share of the time, such as "50 %"';
const duty = typedField(DUTY, (input): Parsed<number> => {
  if (input === 'on' || input === 'off') return { ok: true, value: Number(input === 'on') };
  const share = String(input).includes('%') ? parseQuantity(input, '%', '%') : undefined;
  if (share?.ok && share.value >= 0 && share.value <= 100) {
    return { ok: true, value: share.value / 100 };
  }
  return { ok: false, reason: `must be ${DUTY}, not "${input}"` };
});

const TRIP_LEVEL = 'off, or a current of up to 1000 mA, such as "30 mA"';
const tripLevel = z.preprocess(
  onOffWords,
  typedField(TRIP_LEVEL, (input): Parsed<number> => {
    if (input === 'off') return { ok: true, value: Infinity };
    const level = parseQuantity(input, 'mA', 'mA');
    if (level.ok && level.value > 0 && level.value <= 1000) return level;
    return { ok: false, reason: `must be ${TRIP_LEVEL}, not "${input}"` };
  }),
);

const selfTestSchema = z.preprocess(
  (raw) => {
    const word = onOffWords(raw);
    return word === 'on' || word === 'off' ? { scheduled: word === 'on' } : raw;
  },
  z
    .strictObject({
      scheduled: z.boolean().optional(),
      every: duration({ min: SECOND_MS, max: 366 * DAY_MS }).optional(),
      duration: duration({ min: 100, max: 10 * MINUTE_MS }).optional(),
    })
    .transform((keys): SelfTestSettings => ({
      scheduled: keys.scheduled ?? (keys.every === undefined ? undefined : true),
      everyMs: keys.every,
      durationMs: keys.duration,
    })),
);

const waterTemperature = quantity('°C', { min: 0, max: 100 });

const economySchema = z
  .strictObject({ from: timeOfDay, to: timeOfDay, setpoint: waterTemperature.optional() })
  .refine(({ from, to }) => from !== to, { path: ['to'], error: 'must differ from "from"' })
  .transform((keys) => ({ fromMinute: keys.from, toMinute: keys.to, setpointC: keys.setpoint }));

const disinfectionSchema = z
  .strictObject({
    hold: duration({ min: SECOND_MS, max: 6 * HOUR_MS }).optional(),
    day: z
      .preprocess((raw) => (typeof raw === 'string' ? raw.toLowerCase() : raw), z.enum(weekdays))
      .optional(),
    at: timeOfDay.optional(),
    within: duration({ min: SECOND_MS, max: 12 * HOUR_MS }).optional(),
    retries: plainNumber({ whole: true, min: 0, max: 5 }).optional(),
  })
  .transform((keys) => ({
    holdMs: keys.hold,
    weekday: keys.day && weekdays.indexOf(keys.day) + 1,
    atMinute: keys.at,
    withinMs: keys.within,
    retries: keys.retries,
  }));

const circuitKeys = z.strictObject({
  mode: z.enum(controlModes),
  inverted: z.boolean().default(false),
  switchgear: z.enum(['contactor', 'solid-state']).optional(),
  minOn: duration({ max: HOUR_MS }).optional(),
  minOff: duration({ max: HOUR_MS }).optional(),
  hysteresis: quantity('K', { min: 0, max: 20 }).optional(),
  highLimit: quantity('°C', { above: 0, max: 250 }).optional(),
  tripLeakage: tripLevel.optional(),
  onSensorLoss: z.preprocess(onOffWords, duty).optional(),
  onStop: z.preprocess(onOffWords, z.enum(['on', 'off', 'keep'])).optional(),
  notBefore: date.optional(),
  proportional: z.boolean().optional(),
  cycle: duration({ min: SECOND_MS, max: 2 * HOUR_MS }).optional(),
  runOn: duration({ max: 6 * HOUR_MS }).optional(),
  offBelow: quantity('°C', { min: -60, max: 0 }).optional(),
  softStart: duration({ max: HOUR_MS }).optional(),
  economy: economySchema.optional(),
  disinfection: disinfectionSchema.optional(),
  selfTest: selfTestSchema.optional(),
});

export const circuitControlSchema: z.ZodType<CircuitControl> = z
  .preprocess((raw) => (typeof raw === 'string' ? { mode: raw } : raw), circuitKeys)
  .transform((keys) => ({
    mode: keys.mode,
    inverted: keys.inverted,
    switchgear: keys.switchgear,
    minOnMs: keys.minOn,
    minOffMs: keys.minOff,
    hysteresisK: keys.hysteresis,
    highLimitC: keys.highLimit,
    tripLeakageMa: keys.tripLeakage,
    sensorLossDuty: keys.onSensorLoss,
    onStop: keys.onStop,
    notBefore: keys.notBefore,
    proportional: keys.proportional,
    cycleMs: keys.cycle,
    runOnMs: keys.runOn,
    offBelowC: keys.offBelow,
    softStartMs: keys.softStart,
    economy: keys.economy,
    disinfection: keys.disinfection,
    selfTest: keys.selfTest,
  }))
  .prefault('external');

export const siteControlSchema: z.ZodType<SiteControl> = z
  .strictObject({
    stagger: duration({ max: 10 * MINUTE_MS }).optional(),
    currentLimit: quantity('A', { above: 0 }).optional(),
    watchdog: z
      .preprocess(
        (raw) => (onOffWords(raw) === 'off' ? 0 : raw),
        duration({ max: 12 * HOUR_MS }).transform((timeoutMs) => timeoutMs > 0 && timeoutMs),
      )
      .optional(),
    selfTest: selfTestSchema.optional(),
  })
  .transform((keys) => ({
    staggerMs: keys.stagger,
    currentLimitA: keys.currentLimit,
    watchdogMs: keys.watchdog,
    selfTest: keys.selfTest,
  }))
  .prefault({});

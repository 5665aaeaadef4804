// One control loop on plain values, for a flow that has no site file.
import { z } from 'zod';
import { duration, isRecord, quantity } from '../input/fields.js';
import { InputError } from '../input/problems.js';
import { parseInput } from '../input/validate.js';
import type { Readings } from '../readings/poll.js';
import type { Role } from '../readings/roles.js';
import { sensedRoles } from '../site/sections/control-mistakes.js';
import { circuitControlSchema } from '../site/sections/control.js';
import type { Instant } from '../time/clock.js';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../time/durations.js';
import { Controller } from './controller.js';
import type { Loop } from './loop.js';
import type { ControlReason } from './model.js';
import { carryOut, checkOrder } from './orders.js';
import { basicPlan, type Plan } from './plan.js';
import { explain } from './reasons.js';

export interface PlainDecision {
  on: boolean;
  reason: ControlReason;
  message: string;
}

/** The defaults are those of a site with the usual poll interval. */
const USUAL_POLL_MS = 2 * SECOND_MS;

const formSchema = z
  .looseObject({
    mode: z.enum(['thermostat', 'hot-water', 'ambient', 'follow']).default('thermostat'),
    setpoint: quantity('°C', { min: -50, max: 150 }).optional(),
    timeout: duration({ min: 100, max: DAY_MS }).default(5 * MINUTE_MS),
  })
  .refine(({ mode, setpoint }) => mode === 'follow' || setpoint !== undefined, {
    path: ['setpoint'],
    error: 'is missing: give a temperature, such as "5 °C"',
  });

export const switchState = z.preprocess(
  (raw) => {
    const word = typeof raw === 'string' ? raw.trim().toLowerCase() : raw;
    if ([1, '1', 'on', 'true'].includes(word as string)) return true;
    return [0, '0', 'off', 'false'].includes(word as string) ? false : word;
  },
  z.boolean({ error: 'must be true, false, 1, 0, "on" or "off"' }),
);

const temperature = quantity('°C', { min: -90, max: 300 }).nullish();
const state = switchState.transform(Number).nullish();
const valuesSchema = z.object({ temperature, ambient: temperature, follow: state, trip: state });

/** Reads a node's form, in which a field that was left empty takes its default. */
export function plainPlan(form: Record<string, unknown>): Plan {
  const given = Object.fromEntries(Object.entries(form).filter(([, value]) => value !== ''));
  const { mode, setpoint = NaN, timeout } = parseInput(formSchema, given);
  const { hysteresis, minOn, minOff, highLimit, onSensorLoss } = given;
  const keys = { mode, hysteresis, minOn, minOff, highLimit, onSensorLoss };
  const control = { ...parseInput(circuitControlSchema, keys), mode };
  const plan = { ...basicPlan('plain', control, setpoint, USUAL_POLL_MS), graceMs: timeout };
  if (mode !== 'ambient' && plan.highLimitC <= setpoint + plan.hysteresisK) {
    const message = 'must be above the setpoint and its hysteresis';
    throw new InputError([{ key: 'highLimit', message }]);
  }
  return plan;
}

export class PlainLoop {
  private readonly controller: Controller;
  private readonly loop: Loop;
  private readonly role: Role;
  private readonly known: Readings = {};

  constructor(plan: Plan) {
    this.controller = new Controller(
      {
        plans: [plan],
        timezone: 'UTC',
        units: 'metric',
        pollMs: USUAL_POLL_MS,
        staggerMs: 0,
        currentLimitA: Infinity,
      },
      { openLoop: true },
    );
    this.loop = this.controller.loops.get(plan.id) as Loop;
    this.role = sensedRoles[plan.mode] ?? 'temperature';
  }

  /** Takes the mode's own reading, or an object of readings. Null is a sensor that gave nothing. */
  take(payload: unknown, now: Instant): PlainDecision | undefined {
    const given = isRecord(payload) ? payload : { [this.role]: payload };
    const values = Object.entries(parseInput(valuesSchema, given)) as [Role, number | null][];
    if (values.length === 0 || payload === undefined) {
      throw new Error(
        'msg.payload must be a reading, or have temperature, ambient, follow or trip',
      );
    }
    const readings: Readings = {};
    for (const [role, value] of values) {
      readings[role] = { value, quality: value === null ? 'bad' : 'good', timeMs: now.timeMs };
      // A trip signal holds until the next one. Other readings age from their own message.
      if (role === 'trip') this.known.trip = readings.trip;
    }
    return this.step(now, readings);
  }

  /** Throws a Refusal unless a trip is latched and its signal has ended. */
  reset(now: Instant): PlainDecision | undefined {
    const order = { action: 'trip-reset', by: 'flow' } as const;
    carryOut(this.loop, order, checkOrder(this.loop, order, now.timeMs, 'metric'), now);
    return this.step(now);
  }

  /** Undefined while the first reading is awaited. */
  step(now: Instant, fresh: Readings = {}): PlainDecision | undefined {
    const { loop, role } = this;
    const missing = { value: null, quality: 'bad', timeMs: now.timeMs } as const;
    const readings = { [role]: missing, ...this.known, ...fresh };
    this.controller.step([{ circuit: loop.plan.id, readings }], now);
    const { on, reason, plan } = loop;
    return on === null ? undefined : { on, reason, message: explain(reason, on, plan, 'metric') };
  }
}

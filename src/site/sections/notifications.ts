import { z } from 'zod';
import { applications, type Application } from '../../design/index.js';
import { byId, duration, isRecord, reference, typedField } from '../../input/fields.js';
import {
  alarmKinds,
  priorities,
  type AlarmKind,
  type Priority,
} from '../../readings/conditions.js';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../../time/durations.js';
import type { Parsed } from '../../units/quantity.js';
import type { SiteNames } from '../names.js';
import {
  channelSchema,
  oneOrMore,
  webAddress,
  type ChannelSettings,
} from './notifications-channels.js';

export const weekdays = ['mon', 'tue', 'wed', 'thu', 'fri', 'sat', 'sun'] as const;
export type Weekday = (typeof weekdays)[number];

/** Minutes after local midnight. A span that ends before it starts runs over midnight. */
export interface DaySpan {
  fromMinute: number;
  toMinute: number;
}

export interface EscalationStep {
  afterMs: number;
  channels: string[];
}

/** Which alarms go to which channels. A filter that is left out takes everything. */
export interface NotificationRoute {
  channels: string[];
  minPriority?: Priority;
  kinds?: AlarmKind[];
  circuits?: ReadonlySet<string>;
  applications?: Application[];
  days?: Weekday[];
  hours?: DaySpan[];
  escalate: EscalationStep[];
  remindMs?: number;
}

export interface HeartbeatSettings {
  url: URL;
  intervalMs: number;
}

export interface NotificationSettings {
  channels: Map<string, ChannelSettings>;
  /** A site file without routes has one here, which takes every alarm to every channel. */
  routes: NotificationRoute[];
  heartbeat: HeartbeatSettings | undefined;
}

const MINUTES_IN_A_DAY = DAY_MS / MINUTE_MS;
const DASH = /[-–—]/;
const dayNames = ['monday', 'tuesday', 'wednesday', 'thursday', 'friday', 'saturday', 'sunday'];

function minuteOfDay(time: string): number | undefined {
  const [, hours, minutes = '0'] = /^(\d\d?)(?:[:.]([0-5]\d))?$/.exec(time.trim()) ?? [];
  const minute = Number(hours) * 60 + Number(minutes);
  return minute <= MINUTES_IN_A_DAY ? minute : undefined;
}

const daySpan = typedField('hours, such as 07:00-16:00', (input): Parsed<DaySpan> => {
  const [fromMinute, toMinute, ...rest] = String(input).split(DASH).map(minuteOfDay);
  if (fromMinute === undefined || toMinute === undefined || rest.length > 0) {
    return { ok: false, reason: `must be 24-hour times such as 07:00-16:00, not "${input}"` };
  }
  if (fromMinute === toMinute || fromMinute - toMinute === MINUTES_IN_A_DAY) {
    return { ok: false, reason: 'starts when it ends. Leave it out to mean the whole day.' };
  }
  return { ok: true, value: { fromMinute, toMinute } };
});

function dayIndex(name: string): number {
  const typed = name.trim().toLowerCase();
  return typed.length < 3 ? -1 : dayNames.findIndex((day) => day.startsWith(typed));
}

const dayRange = typedField('a day, such as sat or mon-fri', (input): Parsed<Weekday[]> => {
  const [first = -1, last = first, ...rest] = String(input).split(DASH).map(dayIndex);
  if (first < 0 || last < 0 || rest.length > 0) {
    return {
      ok: false,
      reason: `must be a day such as sat, or days such as mon-fri, not "${input}"`,
    };
  }
  const count = ((last - first + weekdays.length) % weekdays.length) + 1;
  return { ok: true, value: [...weekdays, ...weekdays].slice(first, first + count) };
});

function routeSchema(names: SiteNames): z.ZodType<NotificationRoute> {
  const channels = oneOrMore(reference('channel', names.channels));
  const wait = duration({ min: SECOND_MS, max: 30 * DAY_MS });
  const step = z
    .strictObject({ after: wait, channels })
    .transform((written) => ({ afterMs: written.after, channels: written.channels }));
  return z
    .strictObject({
      channels,
      minPriority: z.enum(priorities).optional(),
      kinds: oneOrMore(z.enum(alarmKinds)).optional(),
      circuits: oneOrMore(reference('circuit', names.circuits)).optional(),
      applications: oneOrMore(z.enum(applications)).optional(),
      days: oneOrMore(dayRange).optional(),
      hours: oneOrMore(daySpan).optional(),
      escalate: oneOrMore(step).optional(),
      remind: wait.optional(),
    })
    .transform(({ circuits, days, escalate = [], remind, ...route }) => ({
      ...route,
      circuits: circuits && new Set(circuits),
      days: days?.flat(),
      escalate,
      remindMs: remind,
    }));
}

const heartbeatSchema = z.preprocess(
  (written) => (isRecord(written) ? written : { url: written }),
  z
    .strictObject({
      url: webAddress,
      interval: duration({ min: SECOND_MS, max: DAY_MS }).default(MINUTE_MS),
    })
    .transform(({ url, interval }) => ({ url, intervalMs: interval })),
);

export function notificationsSchema(
  names: SiteNames,
  siteFolder: string,
): z.ZodType<NotificationSettings> {
  return z
    .strictObject({
      channels: byId(channelSchema(siteFolder)).prefault({}),
      routes: z.array(routeSchema(names)).default([]),
      heartbeat: heartbeatSchema.optional(),
    })
    .prefault({})
    .transform(({ channels, routes, heartbeat }) => ({
      channels,
      routes: routes.length > 0 ? routes : [{ channels: [...channels.keys()], escalate: [] }],
      heartbeat,
    }));
}

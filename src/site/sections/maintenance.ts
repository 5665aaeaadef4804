import { DateTime } from 'luxon';
import { z } from 'zod';
import {
  duration,
  plainNumber,
  quantity,
  reference,
  text,
  typedField,
} from '../../input/fields.js';
import { DAY_MS, HOUR_MS } from '../../time/durations.js';
import type { Parsed } from '../../units/quantity.js';
import type { SiteNames } from '../names.js';

const scheduledKinds = ['pre-season', 'hot-water', 'energy'] as const;
const periods = ['year', 'month', 'week'] as const;
export type Period = (typeof periods)[number];

export interface ScheduledReport {
  report: (typeof scheduledKinds)[number];
  every: Period;
  /** MM-DD, for a yearly report. */
  date: string;
  format: 'pdf' | 'html' | 'csv';
  /** Undefined for every e-mail channel. */
  channels: string[] | undefined;
}

export interface SiteMaintenance {
  intervalMonths: number | undefined;
  /** MM-DD: frost circuits are inspected before it. */
  seasonStart: string;
  provenWithinMs: number;
  /** What "OL" on a tester is taken to exceed. */
  testerRangeMohm: number;
  energyPrice: number | undefined;
  currency: string | undefined;
  reports: ScheduledReport[];
  reminders: { enabled: boolean; channels: string[] | undefined };
}

export interface CircuitMaintenance {
  intervalMonths: number | undefined;
  /** Of one cable. */
  labelResistanceOhm: number | undefined;
}

const MOST_MONTHS = 120;
const REPORT_DAYS_BEFORE_SEASON = 47;
/** Any year without a 29 February. */
const COMMON_YEAR = 2001;

const months = typedField('a time such as "6 months" or "1 year"', (input): Parsed<number> => {
  const [, count, unit = ''] = /^(\d+)\s*(months?|years?)?$/i.exec(String(input).trim()) ?? [];
  const value = Number(count) * (/^y/i.test(unit) ? 12 : 1);
  if (value >= 1 && value <= MOST_MONTHS) return { ok: true, value };
  return { ok: false, reason: `must be from 1 month to 10 years, such as "6 months"` };
});

const dayOfYear = typedField('a day of the year, such as "15 September"', (input) => {
  const day = ['MM-dd', 'd MMMM', 'd MMM', 'MMMM d', 'MMM d']
    .map((format) =>
      DateTime.fromFormat(`${input} ${COMMON_YEAR}`, `${format} yyyy`, { locale: 'en-US' }),
    )
    .find(({ isValid }) => isValid);
  if (day) return { ok: true, value: day.toFormat('MM-dd') };
  return { ok: false, reason: `must be a day that every year has, such as "15 September"` };
});

function preSeasonReportDate(seasonStart: string): string {
  return DateTime.fromISO(`${COMMON_YEAR}-${seasonStart}`, { zone: 'utc' })
    .minus({ days: REPORT_DAYS_BEFORE_SEASON })
    .toFormat('MM-dd');
}

export function siteMaintenanceSchema(names: SiteNames): z.ZodType<SiteMaintenance> {
  const channels = z.array(reference('channel', names.channels)).min(1, 'must name a channel');
  const report = z
    .strictObject({
      report: z.enum(scheduledKinds),
      every: z.enum(periods).optional(),
      date: dayOfYear.optional(),
      format: z.enum(['pdf', 'html', 'csv']).default('pdf'),
      channels: channels.optional(),
    })
    .refine(({ every = 'year', date }) => every === 'year' || date === undefined, {
      path: ['date'],
      error: 'is for a yearly report only',
    });

  return z
    .strictObject({
      interval: months.optional(),
      seasonStart: dayOfYear.default('11-01'),
      provenWithin: duration({ min: HOUR_MS }).default(30 * DAY_MS),
      testerRange: quantity('MΩ', { above: 0 }).default(200),
      energyPrice: plainNumber({ min: 0 }).optional(),
      currency: text(10).optional(),
      reports: z.array(report).prefault([{ report: 'pre-season' }]),
      reminders: z.union([z.boolean(), z.strictObject({ channels })]).default(true),
    })
    .prefault({})
    .transform((given) => ({
      intervalMonths: given.interval,
      seasonStart: given.seasonStart,
      provenWithinMs: given.provenWithin,
      testerRangeMohm: given.testerRange,
      energyPrice: given.energyPrice,
      currency: given.currency,
      reports: given.reports.map(({ report, every, date, format, channels }) => ({
        report,
        every: every ?? (report === 'pre-season' || date !== undefined ? 'year' : 'month'),
        date: date ?? (report === 'pre-season' ? preSeasonReportDate(given.seasonStart) : '01-01'),
        format,
        channels,
      })),
      reminders: {
        enabled: given.reminders !== false,
        channels: typeof given.reminders === 'object' ? given.reminders.channels : undefined,
      },
    }));
}

export const circuitMaintenanceSchema: z.ZodType<CircuitMaintenance> = z
  .strictObject({
    interval: months.optional(),
    labelResistance: quantity('Ω', { above: 0 }).optional(),
  })
  .prefault({})
  .transform(({ interval, labelResistance }) => ({
    intervalMonths: interval,
    labelResistanceOhm: labelResistance,
  }));

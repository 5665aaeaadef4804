// When reports and reminders are sent.
import type { ScheduledReport } from '../site/sections/maintenance.js';
import { plural } from '../units/plural.js';
import { addDays, addMonths, dayNumber, nextOccurrence } from './calendar.js';
import type { InspectionDue } from './model.js';

/** A box that was switched off on the day still sends the report, unless it is this stale. */
const CATCH_UP_DAYS = 30;
const REMIND_AGAIN_DAYS = 30;
const MOST_CIRCUITS_LISTED = 100;
/** Day 0, 1 January 1970, was a Thursday. */
const DAYS_SINCE_MONDAY_AT_0 = 3;

export interface Occurrence {
  date: string;
  /** The period that ended the day before. */
  from: string;
  to: string;
}

/** The latest day on which the report fell due, if that was lately. */
export function lastOccurrence(report: ScheduledReport, today: string): Occurrence | undefined {
  const date = {
    week: addDays(today, -((dayNumber(today) + DAYS_SINCE_MONDAY_AT_0) % 7)),
    month: `${today.slice(0, 8)}01`,
    year: addMonths(nextOccurrence(report.date, addDays(today, 1)), -12),
  }[report.every];
  if (addDays(date, CATCH_UP_DAYS) < today) return undefined;
  const months = report.every === 'year' ? 12 : 1;
  const from = report.every === 'week' ? addDays(date, -7) : addMonths(date, -months);
  return { date, from, to: addDays(date, -1) };
}

/** The last reminder, and the state that it gave for each circuit. */
export interface Reminded {
  date: string;
  statuses: Record<string, InspectionDue['status']>;
}

function line({ name, status, dueDate }: InspectionDue): string {
  if (status === 'never-inspected') return `- ${name}: no inspection on record`;
  return `- ${name}: ${status === 'overdue' ? 'was due by' : 'due by'} ${dueDate ?? ''}`;
}

/** Monthly while anything is due; sooner, but at most weekly, when there is more to tell. */
export function reminder(
  siteName: string,
  all: readonly InspectionDue[],
  last: Reminded | undefined,
  today: string,
): { subject: string; text: string; reminded: Reminded } | undefined {
  const due = all.filter(({ status }) => status !== 'up-to-date');
  const hasNews = due.some(({ circuit, status }) => last?.statuses[circuit] !== status);
  const daysSince = last ? Math.abs(dayNumber(today) - dayNumber(last.date)) : Infinity;
  if (due.length === 0 || daysSince < (hasNews ? 7 : REMIND_AGAIN_DAYS)) return undefined;

  const lines = due.slice(0, MOST_CIRCUITS_LISTED).map(line);
  if (due.length > lines.length) lines.push(`- and ${due.length - lines.length} more`);
  const statuses = Object.fromEntries(due.map(({ circuit, status }) => [circuit, status]));
  return {
    subject: `${siteName}: ${plural(due.length, 'inspection')} due`,
    text: ['These heating circuits need an inspection:', '', ...lines].join('\n'),
    reminded: { date: today, statuses },
  };
}

// When a circuit needs its next inspection.
import { applicationOf } from '../applications/index.js';
import type { Circuit, Site } from '../site/model.js';
import { addDays, addMonths, nextOccurrence } from './calendar.js';
import type { InspectionDue, InspectionFields } from './model.js';

/** An inspection in the half year before the season starts counts for that season. */
const SEASON_LEAD_MONTHS = 6;
/** Two months' notice for a yearly inspection, and one for a half-yearly one. */
const NOTICE_DAYS_PER_MONTH = 5;

const urgency: readonly InspectionDue['status'][] = [
  'overdue',
  'never-inspected',
  'due-soon',
  'up-to-date',
];

export function inspectionDue(
  site: Site,
  circuit: Circuit,
  inspections: readonly InspectionFields[],
  today: string,
): InspectionDue {
  const { id, name, design, maintenance } = circuit;
  // A test on the drum says nothing about the cable as it lies now.
  const installed = inspections.filter(({ stage }) => stage !== 'before-installation');
  const lastDate = installed.reduce((last, { date }) => (date > last ? date : last), '');
  if (lastDate === '') {
    return { circuit: id, name, status: 'never-inspected', lastDate: null, dueDate: null };
  }

  const { everyMonths, beforeSeason } = applicationOf(design).inspection;
  const chosenMonths = maintenance.intervalMonths ?? site.maintenance.intervalMonths;
  const months = chosenMonths ?? everyMonths;
  let dueDate = addMonths(lastDate, months);
  if (beforeSeason && chosenMonths === undefined) {
    const covered = addDays(addMonths(lastDate, SEASON_LEAD_MONTHS), 1);
    const nextSeason = nextOccurrence(site.maintenance.seasonStart, covered);
    if (nextSeason < dueDate) dueDate = nextSeason;
  }
  const soon = today >= addDays(dueDate, -NOTICE_DAYS_PER_MONTH * Math.min(months, 12));
  const status = today > dueDate ? 'overdue' : soon ? 'due-soon' : 'up-to-date';
  return { circuit: id, name, status, lastDate, dueDate };
}

export function mostUrgentFirst(all: readonly InspectionDue[]): InspectionDue[] {
  return all.toSorted(
    (a, b) =>
      urgency.indexOf(a.status) - urgency.indexOf(b.status) ||
      (a.dueDate ?? '').localeCompare(b.dueDate ?? ''),
  );
}

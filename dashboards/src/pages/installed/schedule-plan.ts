// What is to become of each row of a schedule, while someone reviews it.
import { withValues, type Entry } from '../../../../src/site/circuit-entry.js';
import type { Edit, Remark, SchedulePreview, SiteSettings } from '../../api/types.js';
import { freeId } from '../../site-edit/settings.js';
import { entryAt, takenIds } from './circuit-dialogs.js';

export type Action = 'add' | 'update' | 'skip';

export interface PlannedRow {
  read: SchedulePreview['circuits'][number];
  /** The id that it gets if it is added. */
  newId: string;
  /** The circuit of the site that it would change. */
  oldId: string | undefined;
  action: Action;
  /** What someone has made of it in the form, which settles its guesses and mistakes. */
  edited?: Entry;
}

export function planOf({ circuits }: SchedulePreview, settings: SiteSettings): PlannedRow[] {
  const taken = [...takenIds(settings), ...circuits.map(({ id }) => id)];
  return circuits.map((read) => {
    const { id, name, skipped, namesake, changes, problems } = read;
    const lacksId = problems.some(({ key }) => key === 'id');
    const newId = lacksId ? freeId(id || name, taken, 'circuit') : id;
    if (lacksId) taken.push(newId);
    const oldId = skipped && !lacksId ? id : namesake;
    const isOffered = skipped && changes.length > 0;
    const action = oldId === undefined ? 'add' : isOffered ? 'update' : 'skip';
    return { read, newId, oldId, action };
  });
}

export function problemsOf({ read, edited }: PlannedRow): Remark[] {
  return edited ? [] : read.problems;
}

/** For a circuit that is there already, only a guess that would change it matters. */
export function guessesOf({ read, edited, action, oldId }: PlannedRow): Remark[] {
  if (edited) return [];
  const isAsNew = action === 'add' || oldId === undefined;
  return read.guesses.filter(({ key }) => isAsNew || read.changes.some((each) => each.key === key));
}

export function editOf(row: PlannedRow, settings: SiteSettings): Edit & { value: Entry } {
  const { read, newId, oldId, action, edited } = row;
  if (action === 'add' || oldId === undefined) {
    return { path: ['circuits', newId], value: edited ?? read.entry };
  }
  const changes = Object.fromEntries(read.changes.map(({ key, to }) => [key, to ?? undefined]));
  return {
    path: ['circuits', oldId],
    value: edited ?? withValues(entryAt(settings, oldId), changes),
  };
}

export function isTaken(row: PlannedRow): boolean {
  return row.action !== 'skip' && problemsOf(row).length === 0;
}

// Plans the import of a circuit schedule. The result is checked as any site file is.
import { isRecord } from '../../input/fields.js';
import type { Problem } from '../../input/problems.js';
import { readYaml } from '../../input/yaml-document.js';
import { groupBy } from '../../lists/group-by.js';
import { someOf } from '../../lists/some-of.js';
import type { Entry } from '../../site/circuit-entry.js';
import type { Site } from '../../site/model.js';
import type { CircuitImport, ScheduledCircuit, SchedulePreview } from '../model.js';
import { readCircuitSheet, type Schedule } from './circuit-sheet.js';
import { compareWithSite } from './schedule-changes.js';
import { leaveOutBadRows, noteIgnoredColumns, type Sheet } from './sheet.js';
import { entriesYaml, withCircuits } from './site-text.js';

export interface CircuitImportRequest {
  sheet: Sheet;
  site: Site;
  siteFile: { name: string; text: string };
  /** Checks a new text of the site file. */
  problemsIn: (text: string) => Problem[];
  /** For rows that name none. */
  application: string | undefined;
}

/** Traces each mistake in the new site file back to its cell. */
function blameCells(problems: readonly Problem[], schedule: Schedule): void {
  const indexes = new Map(schedule.circuits.map(({ id }, index) => [id, index] as const).reverse());
  for (const { key = '', message } of problems) {
    const [, id = '', ...path] = key.split('.');
    const index = indexes.get(id);
    schedule.blame(
      index ?? -1,
      index === undefined ? `site file, ${key}` : path.join('.'),
      message,
    );
  }
}

/** Adds the new ones of `circuits` to the site file's text, and has the schedule blamed for its mistakes. */
function tryAdding(
  circuits: readonly ScheduledCircuit[],
  schedule: Schedule,
  { siteFile, problemsIn }: CircuitImportRequest,
): { text: string; yaml: string } {
  // A repeated id has been blamed already. Its first row is the one to check.
  const entries = new Map<string, object>();
  for (const { id, entry, skipped } of circuits) {
    if (id !== '' && !skipped) entries.set(id, entries.get(id) ?? entry);
  }
  if (entries.size === 0) return { text: siteFile.text, yaml: '' };
  const yaml = entriesYaml(entries);
  const text = withCircuits(siteFile.text, yaml, siteFile.name);
  blameCells(problemsIn(text), schedule);
  return { text, yaml };
}

async function read(request: CircuitImportRequest): Promise<[Schedule, ScheduledCircuit[]]> {
  const { sheet, site, siteFile, application } = request;
  const schedule = await readCircuitSheet(sheet, site, application);
  noteIgnoredColumns([schedule.table]);
  const { data } = readYaml(siteFile.text, siteFile.name);
  const entries = isRecord(data) && isRecord(data.circuits) ? data.circuits : {};
  return [schedule, compareWithSite(schedule.circuits, site, entries as Record<string, Entry>)];
}

function notesOn({ id, row, guesses, skipped, namesake, changes }: ScheduledCircuit): string[] {
  const differences = changes.map(
    ({ key, from, to }) => `${key} is ${to ?? 'not given'}, not ${from ?? 'unknown'}`,
  );
  return [
    ...guesses.map(({ message }) => !skipped && `a guess: ${message}`),
    namesake !== undefined && `the circuit ${namesake} has the same name`,
    skipped && changes.length > 0 && `differs from the site file: ${differences.join('; ')}`,
  ].flatMap((text) => (text ? `Row ${row} (${id}): ${text}.` : []));
}

/** Gives the new text of the site file. A circuit that it has already is never changed. */
export async function planCircuitImport(
  request: CircuitImportRequest,
): Promise<{ text: string; result: Omit<CircuitImport, 'dryRun'> }> {
  const [schedule, all] = await read(request);
  const { table } = schedule;
  let circuits = all;
  let { text, yaml } = tryAdding(circuits, schedule, request);
  let left = leaveOutBadRows([table], request.sheet);
  // Some of the site file's checks run only once the others pass, so what is left is checked again.
  while (circuits.length > all.length - left.leftOut) {
    circuits = all.filter((_, index) => !table.isBad(index));
    ({ text, yaml } = tryAdding(circuits, schedule, request));
    left = leaveOutBadRows([table], request.sheet);
  }

  const skipped = circuits.filter((circuit) => circuit.skipped).map(({ id }) => id);
  if (skipped.length > 0) {
    table.note(`Already in the site file, and left as they are there: ${someOf(skipped, 10)}.`);
  }
  const counts = { imported: circuits.length - skipped.length, skipped: skipped.length };
  const notes = [...table.notes, ...circuits.flatMap(notesOn)];
  return { text, result: { ...counts, circuits, yaml, notes, ...left } };
}

/** Only a mistake in the header refuses the sheet. Each other one is given with its row. */
export async function previewSchedule(request: CircuitImportRequest): Promise<SchedulePreview> {
  const [schedule, circuits] = await read(request);
  const { table, keyAt } = schedule;
  tryAdding(circuits, schedule, request);
  if (table.isBad(-1)) table.throwProblems();
  const problems = table.problems();
  const byRow = groupBy(problems, ({ line }) => line);
  return {
    circuits: circuits.map((circuit, index) => {
      const listed = byRow
        .get(circuit.row)
        ?.map(({ key, message }) => ({ key: keyAt(key), message }));
      const unlisted = table.isBad(index) ? [{ key: '', message: 'has a mistake' }] : [];
      return { ...circuit, problems: listed ?? unlisted };
    }),
    notes: table.notes,
    needsOption: problems.some(({ option }) => option !== undefined),
  };
}

// Plans the import of a circuit schedule. The result is checked as any site file is.
import type { Problem } from '../../input/problems.js';
import { someOf } from '../../lists/some-of.js';
import type { Site } from '../../site/model.js';
import type { CircuitImport } from '../model.js';
import { readCircuitSheet, type Schedule } from './circuit-sheet.js';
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

/** Gives the new text of the site file. A circuit that it has already is never changed. */
export async function planCircuitImport(
  request: CircuitImportRequest,
): Promise<{ text: string; result: Omit<CircuitImport, 'dryRun'> }> {
  const { sheet, site, siteFile, application } = request;
  const schedule = await readCircuitSheet(sheet, site, application);
  const { table } = schedule;
  const known = new Set([...site.circuits.keys()].map((id) => id.toLowerCase()));
  const all = schedule.circuits.map((circuit) => ({
    ...circuit,
    skipped: known.has(circuit.id.toLowerCase()),
  }));

  function check(circuits: typeof all): { text: string; yaml: string } {
    // A repeated id has been blamed already. Its first row is the one to check.
    const entries = new Map<string, object>();
    for (const { id, entry, skipped } of circuits) {
      if (id !== '' && !skipped) entries.set(id, entries.get(id) ?? entry);
    }
    if (entries.size === 0) return { text: siteFile.text, yaml: '' };
    const yaml = entriesYaml(entries);
    const text = withCircuits(siteFile.text, yaml, siteFile.name);
    blameCells(request.problemsIn(text), schedule);
    return { text, yaml };
  }

  let circuits = all;
  let { text, yaml } = check(circuits);
  let left = leaveOutBadRows([table], sheet);
  // Some of the site file's checks run only once the others pass, so what is left is checked again.
  while (circuits.length > all.length - left.leftOut) {
    circuits = all.filter((_, index) => !table.isBad(index));
    ({ text, yaml } = check(circuits));
    left = leaveOutBadRows([table], sheet);
  }

  noteIgnoredColumns([table]);
  const skipped = circuits.filter((circuit) => circuit.skipped).map(({ id }) => id);
  if (skipped.length > 0) {
    table.note(`Already in the site file, and left as they are there: ${someOf(skipped, 10)}.`);
  }
  const counts = { imported: circuits.length - skipped.length, skipped: skipped.length };
  return { text, result: { ...counts, circuits, yaml, notes: table.notes, ...left } };
}

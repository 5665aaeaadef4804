// Plans the import of a circuit schedule. The result is checked as any site file is.
import type { Problem } from '../../input/problems.js';
import { someOf } from '../../lists/some-of.js';
import type { Site } from '../../site/model.js';
import type { CircuitImport } from '../model.js';
import { readCircuitSheet, type Schedule } from './circuit-sheet.js';
import type { Sheet } from './sheet.js';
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
  const known = new Set([...site.circuits.keys()].map((id) => id.toLowerCase()));
  const circuits = schedule.circuits.map((circuit) => ({
    ...circuit,
    skipped: known.has(circuit.id.toLowerCase()),
  }));

  const added = circuits.filter(({ id, skipped }) => id !== '' && !skipped);
  // A repeated id has been blamed already. Its first row is the one to check.
  const entries = new Map<string, object>();
  for (const { id, entry } of added) entries.set(id, entries.get(id) ?? entry);
  const yaml = entriesYaml(entries);
  const text = added.length > 0 ? withCircuits(siteFile.text, yaml, siteFile.name) : siteFile.text;
  if (added.length > 0) blameCells(request.problemsIn(text), schedule);
  schedule.table.throwProblems();

  const { notes } = schedule.table;
  const skipped = circuits.filter((circuit) => circuit.skipped).map(({ id }) => id);
  if (skipped.length > 0) {
    notes.push(`Already in the site file, and left as they are there: ${someOf(skipped, 10)}.`);
  }
  const result = { imported: added.length, skipped: skipped.length, circuits, yaml, notes };
  return { text, result };
}

import { z } from 'zod';
import { errorMessage, formatProblem, InputError, type Problem } from '../../input/problems.js';
import { SHEET_LIMITS } from '../../input/table/index.js';
import { readUserFile } from '../../input/text-file.js';
import { parseInput } from '../../input/validate.js';
import { planCircuitImport } from '../../maintenance/import/circuit-import.js';
import { dayField } from '../../maintenance/import/inspection-dates.js';
import type { Sheet } from '../../maintenance/import/sheet.js';
import type { InspectionImport } from '../../maintenance/model.js';
import { megohms } from '../../maintenance/words.js';
import { Logbook } from '../../service/maintenance/logbook.js';
import { readSiteText } from '../../site/load.js';
import { parseSiteFor } from '../../site/partial-load.js';
import { replaceKeepingPrevious } from '../../store/files.js';
import { StorageError } from '../../store/store.js';
import { plural } from '../../units/plural.js';
import { COMMAND_LINE } from '../accounts.js';
import { columns } from '../columns.js';
import { printJson } from '../options.js';
import { tableOptionsOf } from '../table-options.js';
import { withRecords, type RecordOptions } from './records.js';

export interface ImportOptions extends RecordOptions {
  dryRun?: boolean;
  application?: string;
  skipBadRows?: boolean;
  day?: string;
}

async function sheetAt(file: string, flags: ImportOptions): Promise<Sheet> {
  const { day } = parseInput(z.object({ day: dayField }), flags);
  const options = { ...(await tableOptionsOf(flags)), day, skipBadRows: flags.skipBadRows };
  return { file, bytes: readUserFile(file, SHEET_LIMITS.maxBytes), options };
}

function outcome(noun: string, result: Omit<InspectionImport, 'records'>): string {
  const { dryRun, imported, skipped, withdrawn, leftOut, problems, notes } = result;
  const counts = [
    `${dryRun ? 'Would import' : 'Imported'} ${plural(imported, noun)}`,
    skipped > withdrawn && `${skipped - withdrawn} already there`,
    withdrawn > 0 && `${withdrawn} withdrawn earlier`,
    leftOut > 0 && `${leftOut} left out for the mistakes above`,
  ];
  return [...notes, ...problems.map(formatProblem), `${counts.filter(Boolean).join('; ')}.`].join(
    '\n',
  );
}

function recordLines({ records }: InspectionImport): string[] {
  return columns(
    records
      .filter(({ skipped }) => !skipped)
      .map(({ circuit, date, insulationResistance, insulationBound, verdict, findings }) => [
        circuit,
        date,
        megohms(insulationResistance, insulationBound),
        verdict,
        findings.flatMap((each) => (each.verdict === 'pass' ? [] : each.message)).join(' '),
      ]),
  );
}

export async function importInspections(file: string, options: ImportOptions): Promise<void> {
  const { dryRun = false } = options;
  const sheet = await sheetAt(file, options);
  const result = await withRecords(options, dryRun ? 'read' : 'write', (records) =>
    new Logbook(records).importSheet(sheet, COMMAND_LINE, dryRun),
  ).catch((error: unknown) => {
    if (!(error instanceof StorageError)) throw error;
    throw new InputError([
      { file: options.data, message: `${error.message}. Nothing was imported.` },
    ]);
  });
  if (options.json) printJson(result);
  else console.log([...recordLines(result), outcome('inspection', result)].join('\n'));
}

function saveSiteFile(file: string, text: string): void {
  try {
    replaceKeepingPrevious(file, text);
  } catch (error) {
    throw new InputError([{ file, message: `cannot be saved: ${errorMessage(error)}` }]);
  }
}

function problemsIn(text: string, file: string): Problem[] {
  try {
    parseSiteFor([], text, file);
    return [];
  } catch (error) {
    if (error instanceof InputError) return error.problems;
    throw error;
  }
}

export async function importCircuits(file: string, options: ImportOptions): Promise<void> {
  const { site: name, application, dryRun = false } = options;
  const siteFile = { name, text: readSiteText(name) };
  const { text, result } = await planCircuitImport({
    sheet: await sheetAt(file, options),
    site: parseSiteFor([], siteFile.text, name).site,
    siteFile,
    problemsIn: (edited) => problemsIn(edited, name),
    application,
  });
  const changes = !dryRun && result.imported > 0;
  if (changes) saveSiteFile(name, text);
  if (options.json) {
    printJson({ dryRun, ...result });
    return;
  }
  console.log(result.yaml + outcome('circuit', { dryRun, withdrawn: 0, ...result }));
  if (changes) {
    console.log(`Give them their points in ${name}, then reload or restart a running service.`);
  }
}

import { InputError } from '../../input/problems.js';
import { parseInput } from '../../input/validate.js';
import { someOf } from '../../lists/some-of.js';
import { localDate, startOfDateMs } from '../../maintenance/calendar.js';
import { readInspectionSheet } from '../../maintenance/import/inspection-sheet.js';
import type { Sheet } from '../../maintenance/import/sheet.js';
import {
  fieldsOf,
  inspectionSchema,
  toInspection,
  withChanges,
  type CorrectionInput,
  type InspectionInput,
} from '../../maintenance/inspection-input.js';
import { judge } from '../../maintenance/judge.js';
import type {
  Inspection,
  InspectionFields,
  InspectionImport,
  InspectionView,
} from '../../maintenance/model.js';
import { addAudit } from '../../store/audit.js';
import {
  findInspection,
  insertInspection,
  lastInspectionId,
  listInspections,
  type InspectionFilter,
  type NewInspection,
} from '../../store/inspections.js';
import { HOUR_MS } from '../../time/durations.js';
import { plural } from '../../units/plural.js';
import type { ServiceContext } from '../context.js';
import { inSlices } from './slices.js';

/** All that maintenance needs to read and write its records. A command can supply it too. */
export type Records = Pick<ServiceContext, 'site' | 'store' | 'clock'> & { dryRun?: boolean };

export function todayAt({ site, clock }: Records): string {
  return localDate(clock.now().timeMs, site.timezone);
}

function identity(fields: InspectionFields): string {
  return JSON.stringify(fieldsOf(fields));
}

/** A sheet whose remarks were edited still holds the same measurement. */
function measuredIdentity(fields: InspectionFields): string {
  return identity({ ...fields, instrument: null, inspector: null, notes: null });
}

/** The inspection records. Each change is on the disk when its method returns. */
export class Logbook {
  constructor(
    private readonly records: Records,
    private readonly onChange: () => void = () => undefined,
  ) {}

  /** Newest first. */
  list(filter: InspectionFilter = {}): InspectionView[] {
    return listInspections(this.records.store, filter).map((each) => this.judged(each));
  }

  find(id: number): InspectionView | undefined {
    const inspection = findInspection(this.records.store, id);
    return inspection && this.judged(inspection);
  }

  /** Every version of a record, oldest first. */
  versions(inspection: InspectionView): InspectionView[] {
    const chain = [inspection];
    for (let at = this.find(inspection.corrects ?? 0); at; at = this.find(at.corrects ?? 0)) {
      chain.unshift(at);
    }
    for (let at = this.find(inspection.correctedBy ?? 0); at; at = this.find(at.correctedBy ?? 0)) {
      chain.push(at);
    }
    return chain;
  }

  /** Takes what the API takes, and throws an InputError on mistakes. */
  add(given: unknown, by: string): InspectionView {
    return this.addChecked(parseInput(inspectionSchema, given), by);
  }

  /** An exact repeat gives the record that is there, so a phone can safely try again. */
  addChecked(input: InspectionInput, by: string): InspectionView {
    const { site, store } = this.records;
    const fields = toInspection(input, site, todayAt(this.records));
    const id = store.write(() => {
      const repeat = this.sameDay(fields, false).find(
        (each) => identity(each) === identity(fields),
      );
      if (repeat) return repeat.id;
      this.audit(by, 'inspection-recorded', fields.circuit, fields.date);
      return this.insert(fields, by);
    });
    return this.changed(id);
  }

  correct(
    id: number,
    { reason, withdrawn, ...changes }: CorrectionInput,
    by: string,
  ): InspectionView {
    const { site, store } = this.records;
    const correctionId = store.write(() => {
      const original = findInspection(store, id);
      if (!original) throw new InputError(`There is no inspection ${id}.`);
      if (original.correctedBy !== null) {
        throw new InputError(
          `Inspection ${id} was replaced by ${original.correctedBy}. Correct that one.`,
        );
      }
      const fields = withdrawn
        ? original
        : toInspection(withChanges(original, changes), site, todayAt(this.records));
      if (withdrawn === original.withdrawn && identity(fields) === identity(original)) {
        throw new InputError('The correction changes nothing.');
      }
      this.audit(by, `inspection-${withdrawn ? 'withdrawn' : 'corrected'}`, fields.circuit, reason);
      return this.insert(fields, by, { corrects: id, reason, withdrawn });
    });
    return this.changed(correctionId);
  }

  /** One transaction. A row that was once recorded is skipped, also after its correction. */
  async importSheet(sheet: Sheet, by: string, dryRun: boolean): Promise<InspectionImport> {
    const { site, store } = this.records;
    const { inspections, notes, ...left } = await readInspectionSheet(
      sheet,
      site,
      todayAt(this.records),
    );
    const inSheet = new Set<string>();
    const seenId = lastInspectionId(store);
    let rows = await inSlices(inspections, ({ fields, ...place }) => {
      const key = identity(fields);
      const isRepeat = inSheet.has(key);
      inSheet.add(key);
      const record = { ...fields, ...judge(fields, site.circuits.get(fields.circuit)), ...place };
      return { record, isRepeat, stored: this.storedAs(fields) };
    });
    const isNew = ({ isRepeat, stored }: (typeof rows)[number]): boolean =>
      !isRepeat && (stored === 'nothing' || stored === 'different');

    if (!dryRun && rows.some(isNew)) {
      store.write(() => {
        // The rows were compared without the write lock, which the service may be waiting for.
        if (lastInspectionId(store) !== seenId) {
          rows = rows.map((each) => ({ ...each, stored: this.storedAs(each.record) }));
        }
        const added = rows.filter(isNew);
        for (const { record } of added) this.insert(record, by);
        this.audit(by, 'inspections-imported', site.id, plural(added.length, 'inspection'));
      });
      this.onChange();
    }

    const placesOf = (some: typeof rows): string => {
      const places = some.map(({ record: { sheet: tab, row } }) =>
        tab ? `${tab}!${row}` : `${row}`,
      );
      return someOf([...new Set(places)], 10);
    };
    const differing = rows.filter((each) => isNew(each) && each.stored === 'different');
    if (differing.length > 0) {
      notes.push(
        `A different record of the same circuit and day exists, and stays (row ${placesOf(differing)}). Correct it if it is wrong.`,
      );
    }
    const withdrawn = rows.filter(({ stored }) => stored === 'withdrawn');
    if (withdrawn.length > 0) {
      notes.push(
        `The same record was withdrawn, and stays so (row ${placesOf(withdrawn)}). If it is right after all, record it by hand.`,
      );
    }
    const records = rows.map((each) => ({
      ...each.record,
      skipped: !isNew(each),
      withdrawn: each.stored === 'withdrawn',
    }));
    const imported = rows.filter(isNew).length;
    const counts = { imported, skipped: rows.length - imported, withdrawn: withdrawn.length };
    return { dryRun, ...counts, records, notes, ...left };
  }

  /** What has ever been recorded for the same circuit and day. */
  private storedAs(fields: InspectionFields): 'nothing' | 'same' | 'withdrawn' | 'different' {
    const stored = this.sameDay(fields, true);
    const same = stored.filter((each) => measuredIdentity(each) === measuredIdentity(fields));
    if (same.length > 0) {
      const stands = same.some((each) => !this.versions(this.judged(each)).at(-1)?.withdrawn);
      return stands ? 'same' : 'withdrawn';
    }
    return stored.some((each) => each.correctedBy === null && !each.withdrawn)
      ? 'different'
      : 'nothing';
  }

  private sameDay({ circuit, date }: InspectionFields, all: boolean): Inspection[] {
    return listInspections(this.records.store, { circuit, from: date, to: date, all });
  }

  /** Noon has the same date in UTC nearly everywhere. A point in the future would not be shown. */
  private insert(
    fields: InspectionFields,
    by: string,
    correction?: NewInspection['correction'],
  ): number {
    const { site, store, clock } = this.records;
    const recordedMs = clock.now().timeMs;
    const startMs = startOfDateMs(fields.date, site.timezone);
    const pointMs = Math.max(startMs, Math.min(startMs + 12 * HOUR_MS, recordedMs));
    return insertInspection(store, { fields, pointMs, recordedMs, recordedBy: by, correction });
  }

  private audit(actor: string, action: string, subject: string, detail: string): void {
    const { store, clock } = this.records;
    addAudit(store, { timeMs: clock.now().timeMs, actor, action, subject, detail });
  }

  private changed(id: number): InspectionView {
    this.onChange();
    const saved = this.find(id);
    if (!saved) throw new Error(`Inspection ${id} was not stored`);
    return saved;
  }

  private judged(inspection: Inspection): InspectionView {
    const circuit = this.records.site.circuits.get(inspection.circuit);
    return { ...inspection, ...judge(inspection, circuit) };
  }
}

// Compares the rows of a schedule with the circuits that the site has already.
import { isDeepStrictEqual } from 'node:util';
import type { z } from 'zod';
import { circuitDesignFields } from '../../design/input/circuit.js';
import { foldName } from '../../input/table/index.js';
import { idFrom, isListed, valuesIn, withValues, type Entry } from '../../site/circuit-entry.js';
import type { Site } from '../../site/model.js';
import type { ScheduledCircuit } from '../model.js';
import type { SheetCircuit } from './circuit-sheet.js';

type Fields = Partial<Record<string, z.ZodType>>;

/** A blank takes nothing out, and a guess never replaces what someone has settled. */
function changesTo(old: Entry, row: SheetCircuit, fields: Fields): ScheduledCircuit['changes'] {
  const [before, after] = [valuesIn(old), valuesIn(row.entry)];
  if (after['cable.length']) after['cable.estimated'] ??= undefined;
  // A sheet without names gives the label as one.
  if (idFrom(String(after.name)) === row.id) delete after.name;
  return Object.entries(after).flatMap(([key, to]) => {
    const from = before[key];
    const isSettled = from !== undefined && row.guesses.some((guess) => guess.key === key);
    if (String(from) === String(to) || isSettled || isListed(old, key)) return [];
    // 52 and "52 m" are the same length.
    const [top = ''] = key.split('.');
    const meaning = (entry: Entry): unknown =>
      fields[top]?.safeParse(entry[top]).data ?? entry[top];
    const isSame = isDeepStrictEqual(meaning(old), meaning(withValues(old, { [key]: to })));
    return isSame ? [] : { key, from: from ?? null, to: to ?? null };
  });
}

/** `entries` are the site's circuits as its file has them. */
export function compareWithSite(
  rows: readonly SheetCircuit[],
  site: Site,
  entries: Partial<Record<string, Entry>>,
): ScheduledCircuit[] {
  const fields: Fields = circuitDesignFields(site.catalogue);
  const ids = new Map([...site.circuits.keys()].map((id) => [id.toLowerCase(), id]));
  const listed = new Set(rows.map(({ id }) => id.toLowerCase()));
  // A circuit that has a row of its own is not meant by another.
  const unlisted = [...site.circuits.values()].filter(({ id }) => !listed.has(id.toLowerCase()));
  const byName = new Map(unlisted.map(({ id, name }) => [foldName(name), id]));
  return rows.map((row) => {
    const same = ids.get(row.id.toLowerCase());
    const known = site.circuits.get(same ?? '')?.design.application ?? null;
    const { name = row.id, application = known } = row.entry as Partial<Record<string, string>>;
    const namesake = same === undefined ? byName.get(foldName(name)) : undefined;
    const old = entries[same ?? namesake ?? ''];
    const changes = old ? changesTo(old, row, fields) : [];
    const skipped = same !== undefined;
    return { ...row, id: same ?? row.id, name, application, skipped, namesake, changes };
  });
}

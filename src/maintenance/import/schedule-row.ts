// Makes a circuit of one row of a schedule. Whatever the row does not say outright is a guess.
import { descriptors } from '../../applications/index.js';
import { recognisedNames } from '../../design/catalogue/recognise.js';
import { SQRT3 } from '../../design/connection.js';
import { closestName } from '../../input/suggest.js';
import { quoted } from '../../input/table/grid.js';
import type { Values } from '../../site/circuit-entry.js';
import type { Site } from '../../site/model.js';
import type { Remark } from '../model.js';
import { readApplication } from './schedule-application.js';
import * as words from './schedule-words.js';

export interface Row {
  /** By the entry's keys. Quantities have been read, and words are as in the sheet. */
  values: Values;
  /** What the cell of the length said besides. */
  length: { count?: number; estimated: boolean };
  phases: string;
  pipeHeader: string;
}

export interface ReadRow {
  values: Values;
  guesses: Remark[];
  mistakes: Remark[];
}

export interface RowContext {
  site: Pick<Site, 'catalogue' | 'voltageV'>;
  /** For rows that name none. */
  application: string | undefined;
}

/** A stated voltage this close to that between the site's phases is that one. */
const SAME_SUPPLY = 0.1;

function textOf({ values }: Pick<Row, 'values'>, key: string): string {
  return String(values[key] ?? '');
}

function settleApplication(read: ReadRow, fallback: string | undefined): void {
  const { values, guesses } = read;
  const stated = textOf(read, 'application');
  const hasPipe = Object.keys(values).some((key) => key.startsWith('pipe.') && values[key]);
  const found = readApplication(stated || (fallback ?? ''), {
    name: textOf(read, 'name'),
    hasPipe,
  });
  if (!found) return;
  values.application = found.application;
  if (found.guess) guesses.push({ key: 'application', message: found.guess });
  const { heats, holdsHotWater } = descriptors[found.application];
  const carried = heats === 'water-pipe' && !holdsHotWater && words.readMedium(found.from);
  if (!carried) return;
  values.medium = carried.medium;
  const message = `${quoted(found.from)} was taken to carry ${carried.medium} water`;
  if (!carried.isSure) guesses.push({ key: 'medium', message });
}

/** A name that is nearly a known one stays, so that the site file's checks suggest the mend. */
function settleCableType(read: ReadRow, written: string, { catalogue }: RowContext['site']): void {
  const { values, guesses } = read;
  const { estimated: isDoubted, rest } = /\?\)?$/.test(written)
    ? words.splitEstimate(written)
    : { estimated: false, rest: written };
  const unremarked = rest.replace(/\s*\(.*\)$/, '');
  const name = [rest, unremarked].find(catalogue.findCable);
  values['cable.type'] = name ?? written;
  if (name && (isDoubted || name !== rest)) {
    guesses.push({ key: 'cable.type', message: `${quoted(written)} was taken for ${name}` });
  }
  if (name) return;
  if (closestName(rest, [...catalogue.cables.map((each) => each.name), ...recognisedNames])) return;
  values['cable.type'] = undefined;
  values['cable.technology'] = words.readTechnology(written);
  values.notes = [values.notes, `Cable: ${written}`].filter(Boolean).join('. ');
  const message = `${quoted(written)} is not in the catalogue, so it is kept in the notes`;
  guesses.push({ key: 'cable.type', message });
}

function settleCable(read: ReadRow, { length }: Row, site: RowContext['site']): void {
  const { values, mistakes } = read;
  const { count, rest } = words.splitCount(textOf(read, 'cable.type'));
  const isEstimated = length.estimated || words.saysEstimated(textOf(read, 'notes'));
  if (isEstimated && values['cable.length']) values['cable.estimated'] = true;
  if (rest) settleCableType(read, rest, site);
  const counts = [...new Set([values['cable.count'], length.count, count])].filter(
    (each) => each !== undefined,
  );
  values['cable.count'] = counts[0];
  if (counts.length > 1) {
    const message = `the row gives both ${counts.join(' and ')} as the number of cables`;
    mistakes.push({ key: 'cable.count', message });
  }
}

function settleSupply(read: ReadRow, { phases }: Row, site: RowContext['site']): void {
  const { values, guesses } = read;
  const written = textOf(read, 'breaker');
  const breaker = written ? words.readBreaker(written) : undefined;
  values.breaker = breaker?.breaker;
  values['rcd.rating'] ??= breaker?.rcd;
  const isThreePhase =
    [phases, textOf(read, 'notes')].some(words.saysThreePhase) ||
    phases === '3' ||
    breaker?.count === 3 ||
    breaker?.isThreePhase;
  if (!isThreePhase) {
    const message = `${quoted(written)} was taken for one breaker that feeds the whole circuit`;
    if ((breaker?.count ?? 1) > 1) guesses.push({ key: 'breaker', message });
    return;
  }
  const isBetweenPhases = (voltageV = 0): boolean =>
    Math.abs(voltageV / (SQRT3 * site.voltageV) - 1) < SAME_SUPPLY;
  // The site file's voltage is that from phase to neutral.
  if (isBetweenPhases(parseFloat(textOf(read, 'voltage')))) values.voltage = undefined;
  const stated = words.readWiring(`${phases} ${textOf(read, 'notes')}`);
  const ratedV = site.catalogue.findCable(textOf(read, 'cable.type'))?.ratedVoltageV;
  const likely = isBetweenPhases(ratedV) ? 'delta' : 'star';
  values.connection = stated ?? likely;
  const message = `three phases were taken to be wired in ${likely}`;
  if (!stated) guesses.push({ key: 'connection', message });
}

function settlePipe(read: ReadRow, { pipeHeader }: Row): void {
  const { values, guesses } = read;
  if (values['pipe.material']) {
    values['pipe.material'] = words.readMaterial(textOf(read, 'pipe.material'));
  }
  if (!values['pipe.size']) return;
  const { size, outerDiameter, guess } = words.readPipeSize(textOf(read, 'pipe.size'), pipeHeader);
  values['pipe.size'] = size;
  if (!size && values['pipe.outerDiameter']) return;
  values['pipe.outerDiameter'] ??= outerDiameter;
  if (guess) guesses.push({ key: size ? 'pipe.size' : 'pipe.outerDiameter', message: guess });
}

export function readRow(row: Row, { site, application }: RowContext): ReadRow {
  const read: ReadRow = { values: { ...row.values }, guesses: [], mistakes: [] };
  settleApplication(read, application);
  settleCable(read, row, site);
  settleSupply(read, row, site);
  settlePipe(read, row);
  return read;
}

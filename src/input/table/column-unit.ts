// The unit of a column's bare numbers: from an option, its header, or the lines around the table.
import { dimensionOf, unitsLike, type Unit } from '../../units/units.js';
import { quoted } from './grid.js';
import { foldName, type Column } from './header.js';
import type { Table } from './table.js';
import { findWrittenUnit, unitWords, type UnitWord } from './unit-words.js';

const FACTOR =
  /(?:(?<!\p{L})x|[×*÷]|(?<!\d\d|[2-9])\/)\s?10+(?!\d)|(?<![\d.,±])0[.,]0*1(?!\d)|\b10\^|\b(tenths|thousands|millions|zehntel)\b/iu;
const UNIT_LABEL = /\b(units?|einheit(en)?|scale)\b/i;

/** What a text says of a unit. Neither key is set if it says nothing. */
interface Said {
  unit?: Unit;
  doubt?: string;
}

export function notAUnit(spelling: string, unit: Unit): string {
  const choices = unitsLike(unit).join(', ').replace('Δ', '');
  return `${quoted(spelling)} is not a unit of ${dimensionOf(unit)}: use ${choices}`;
}

function oneOf(words: readonly UnitWord[]): Said | undefined {
  const [first] = words;
  const rival = words.find(({ unit }) => unit !== first?.unit);
  if (!first || !rival) return first && { unit: first.unit };
  return { doubt: `both ${quoted(first.text)} and ${quoted(rival.text)} could be its unit` };
}

/** The surest word decides. One that is only doubtful matters if it would change the values. */
function weigh(words: readonly UnitWord[], bare: Unit): Said | undefined {
  for (const standing of ['symbol', 'plain']) {
    const peers = words.filter((word) => word.standing === standing);
    const said = oneOf(peers.filter(({ unit }) => unit));
    if (said) return said;
    if (peers[0]) return { doubt: notAUnit(peers[0].text, bare) };
  }
  const doubtful = words.find(({ unit }) => unit && unit !== bare);
  return doubtful && { doubt: `${quoted(doubtful.text)} may or may not be its unit` };
}

function inHeader({ title, remarks, halves }: Column, bare: Unit): Said | undefined {
  const own = [halves?.lower.title ?? title, ...remarks.map((remark) => `(${remark})`)];
  const factor = FACTOR.exec([title, ...remarks].join(' ').replace(/\d+\/\d+\/\d+/g, ''));
  if (factor) return { doubt: `${quoted(factor[0])} may be a factor, which cannot be applied` };
  // "(MΩ)" over a value and its test voltage is the unit of only one of them.
  const shared = unitWords(halves?.upper.title ?? '', bare).filter(
    ({ unit, text }) => unit ?? !findWrittenUnit(text),
  );
  const words = own.flatMap((text) => unitWords(text, bare));
  return weigh(words, bare) ?? weigh(shared, bare);
}

/** A line such as "Unit: °F" or "Insulation resistance in kΩ", above or below the table. */
function aroundTable(table: Table, column: Column, bare: Unit): Said | undefined {
  const mentions = (line: string, { name }: Column): boolean =>
    foldName(name).length > 3 && foldName(line).includes(foldName(name));
  // Whoever writes one temperature in °F writes all of them so. Other units change with the size.
  const isScale = dimensionOf(bare) === 'temperature';
  let doubt: Said | undefined;
  for (const line of table.remarks) {
    const isOwn = mentions(line, column);
    if (!isOwn && !isScale && table.columns.some((other) => mentions(line, other))) continue;
    const isStated = isOwn || UNIT_LABEL.test(line);
    const words = unitWords(line, bare).filter(
      ({ unit, text, afterNumber }) =>
        unit && (text.length > 1 || isStated) && (isScale || !afterNumber),
    );
    const said = weigh(words, bare);
    if (!said || said.unit === bare) continue;
    if (said.unit && isStated) {
      table.note(`${quoted(column.title)} was read in ${said.unit}, as ${quoted(line)} says.`);
      return said;
    }
    doubt ??= { doubt: `${quoted(line)} may give its unit` };
  }
  return doubt;
}

/** "Riso 2023 (kΩ)" may be meant for the "2024" beside it too. */
function inFirstYear({ lead }: Table, column: Column, bare: Unit): Said | undefined {
  if (lead?.laterIndex !== column.index) return undefined;
  const unit = weigh(unitWords(lead.title, bare), bare)?.unit ?? bare;
  return unit === bare ? undefined : { doubt: `${quoted(lead.title)} may give its unit` };
}

/** Undefined if nothing names one. Complains where that cannot be told for sure. */
export function columnUnit(table: Table, column: Column, bare: Unit): Unit | undefined {
  const given = table.givenUnit(column);
  if (given !== undefined) {
    const unit = findWrittenUnit(given, bare);
    if (!unit) table.complain(-1, column, notAUnit(given, bare), 'unit');
    return unit;
  }
  const { unit, doubt } =
    inHeader(column, bare) ??
    aroundTable(table, column, bare) ??
    inFirstYear(table, column, bare) ??
    {};
  if (doubt !== undefined) {
    const remedy = table.ask('unit', `${table.keyOf(column) ?? 'KEY'}=UNIT`);
    table.complain(-1, column, `${doubt}. Mend the header, or ${remedy}`, 'unit');
  }
  return unit;
}

// Turns the rows of a contractor's circuit schedule into entries of the site file.
import { applications, descriptors } from '../../applications/index.js';
import { isIdentifier, isRecord } from '../../input/fields.js';
import { InputError } from '../../input/problems.js';
import { cellText, lacksValue } from '../../input/table/grid.js';
import {
  foldName,
  readNumbers,
  readTable,
  type ColumnSpec,
  type Table,
} from '../../input/table/index.js';
import { unitColumn } from '../../input/table/neighbours.js';
import type { Site } from '../../site/model.js';
import { displayUnit } from '../../units/format.js';
import { convert, type Unit } from '../../units/units.js';
import { CIRCUIT_HEADERS, headed } from './inspection-columns.js';
import type { Sheet } from './sheet.js';

interface ScheduleColumn extends ColumnSpec {
  /** Where its value goes in the entry. */
  path: string;
  /** For numbers; `count` has no unit. Anything else is text. */
  unit?: Unit | 'count';
  possible?: { min: number; max: number };
}

function column(
  path: string,
  wordings: string,
  more: Partial<ScheduleColumn> = {},
): ScheduleColumn {
  // What names a circuit or its readings is its own. The rest is often the same for a group.
  const mayRepeat = !/^(|name|points\..*)$/.test(path);
  return { path, mayRepeat, ...headed(wordings), ...more };
}

const columns: Record<string, ScheduleColumn> = {
  circuit: column('', `${CIRCUIT_HEADERS}, Tag, Ref, No, Nr`),
  name: column('name', 'Name, Circuit name, Description, Designation, Bezeichnung, Beschreibung'),
  location: column('location', 'Location, Room, Building, Ort, Einbauort, Standort, Raum'),
  panel: column('panel', 'Panel, Distribution board, Board, Verteiler, Verteilung'),
  drawing: column('drawing', 'Drawing, Drawing no, Zeichnung'),
  application: column('application', 'Application, Purpose, Use, Anwendung, Verwendung, Zweck'),
  cable: column(
    'cable.type',
    'Cable type, Cable, Heating cable, Heater type, Product, Kabeltyp, Kabel, Heizkabel, Heizband, Heizleitung, Type, Typ',
    { required: true },
  ),
  length: column(
    'cable.length',
    'Cable length, Heated length, Heater length, Circuit length, Length, Kabellänge, Heizkabellänge, Heizbandlänge, Länge',
    { unit: 'm' },
  ),
  power: column('cable.power', 'Rated power, Nameplate power, Nennleistung', { unit: 'W' }),
  count: column(
    'cable.count',
    'Cable count, Number of cables, Cables, Count, Qty, Quantity, Anzahl',
    {
      unit: 'count',
    },
  ),
  voltage: column('voltage', 'Voltage, Supply voltage, Volts, Spannung, Nennspannung', {
    unit: 'V',
    possible: { min: 5, max: 1000 },
  }),
  breaker: column(
    'breaker',
    'Breaker, Breaker size, Breaker rating, Circuit breaker, MCB, Fuse, Sicherung, Absicherung, Leitungsschutzschalter',
  ),
  rcd: column('rcd', 'RCD, RCD rating, GFEP, FI, FI-Schalter', { unit: 'mA' }),
  setpoint: column(
    'setpoint',
    'Setpoint, Maintain temperature, Maintain temp, Sollwert, Solltemperatur, Haltetemperatur',
    { unit: '°C' },
  ),
  minAmbient: column(
    'minAmbient',
    'Min ambient, Minimum ambient, Min ambient temperature, Minimum ambient temperature, Min ambient temp, Lowest ambient, Min Umgebungstemperatur, Minimale Umgebungstemperatur, Min Außentemperatur',
    { unit: '°C' },
  ),
  pipeSize: column('pipe.size', 'Pipe size, Nominal size, DN, NPS, Size, Nennweite, Rohrgröße'),
  outerDiameter: column(
    'pipe.outerDiameter',
    'Outer diameter, Pipe OD, OD, Pipe diameter, Außendurchmesser, Rohrdurchmesser',
    { unit: 'mm' },
  ),
  pipeLength: column('pipe.length', 'Pipe length, Rohrlänge, Leitungslänge', { unit: 'm' }),
  material: column('pipe.material', 'Pipe material, Material, Rohrmaterial, Werkstoff'),
  insulation: column(
    'pipe.insulation.thickness',
    'Insulation thickness, Insulation, Lagging, Dämmstärke, Dämmdicke, Dämmung, Isolierstärke, Isolierung',
    { unit: 'mm' },
  ),
  conductivity: column(
    'pipe.insulation.conductivity',
    'Conductivity, Insulation conductivity, Thermal conductivity, Lambda, λ, Wärmeleitfähigkeit',
    { unit: 'W/(m·K)' },
  ),
  valves: column('pipe.valves', 'Valves, Ventile, Armaturen', { unit: 'count' }),
  flanges: column('pipe.flanges', 'Flanges, Flansche', { unit: 'count' }),
  area: column('area', 'Heated area, Floor area, Area, Fläche', { unit: 'm²' }),
  labelResistance: column(
    'maintenance.labelResistance',
    'Label resistance, Nominal resistance, Ohm rating, Nennwiderstand',
    { unit: 'Ω' },
  ),
  currentPoint: column('points.current', 'Current point'),
  voltagePoint: column('points.voltage', 'Voltage point'),
  temperaturePoint: column('points.temperature', 'Temperature point'),
  demandPoint: column('points.demand', 'Demand point'),
  ambientPoint: column('points.ambient', 'Ambient point'),
  moisturePoint: column('points.moisture', 'Moisture point'),
};

const applicationWords = Object.entries(descriptors)
  .sort(([, a], [, b]) => a.calledInSheets.vagueness - b.calledInSheets.vagueness)
  .map(([name, { calledInSheets }]): [string, RegExp] => [name, calledInSheets.pattern]);

const UNKNOWN = /^(unknown|not known|unbekannt|\?+)$/i;

const materialWords: [string, RegExp][] = [
  ['plastic', /plastic|kunststoff|^(pe|pp|pvc|cpvc|pex|hdpe|pb)/],
  ['metal', /metal|steel|copper|iron|stahl|kupfer|guss/],
];

/** Words that are not known stay as they are, for the site file's own checks to report. */
function translate(text: string, words: readonly [string, RegExp][]): string {
  return words.find(([, pattern]) => pattern.test(foldName(text)))?.[0] ?? text;
}

function tidyText(key: string, text: string, header: string): string {
  const isNumber = /^[\d.,/ ]+$/.test(text);
  if (key === 'application') return translate(text, applicationWords);
  if (key === 'material') return translate(text, materialWords);
  if (key === 'breaker' && isNumber) return `${text} A`;
  if (key !== 'pipeSize' || !isNumber) return text;
  if (/\b(in(?! mm)|inch|inches|nps|zoll)\b|"/i.test(header)) return `${text} in`;
  return /\b(dn|mm|nennweite)\b/i.test(header) ? `DN${text}` : text;
}

function readColumn(table: Table, key: string, site: Site): (string | number | undefined)[] {
  const found = table.column(key);
  const { unit, possible } = columns[key] ?? {};
  if (unit === 'count') return readNumbers(table, found);
  if (unit === undefined) {
    // A pipe's size is a name, but a bare number needs the unit that the sheet gives it.
    const beside = key === 'pipeSize' && found ? unitColumn(table, found, 'mm') : undefined;
    const units = table.texts(beside?.isSure ? beside.column : undefined);
    const header = found && (table.givenUnit(found) ?? [found.title, ...found.remarks].join(' '));
    return table.cells(found).map((cell, index) => {
      if (lacksValue(cell)) return undefined;
      const text = cellText(cell)
        .normalize('NFC')
        .replace(/[\s\p{Cc}]+/gu, ' ');
      if (text.includes('${')) table.complain(index, found, 'must not hold "${"');
      return tidyText(key, text, units[index] ?? header ?? '');
    });
  }
  const shown = displayUnit(unit, site.units);
  return readNumbers(table, found, { unit, bare: shown, possible }).map((value) =>
    value === undefined ? value : `${Number(convert(value, unit, shown).toPrecision(6))} ${shown}`,
  );
}

function put(entry: Record<string, unknown>, [key = '', ...rest]: string[], value: unknown): void {
  if (rest.length === 0) {
    entry[key] = value;
    return;
  }
  const inner = isRecord(entry[key]) ? entry[key] : {};
  entry[key] = inner;
  put(inner, rest, value);
}

/** "HT 1.03" becomes "ht-1-03". A label that is an id already stays as it is. */
function toId(label: string): string {
  if (isIdentifier(label)) return label;
  const words = label.toLowerCase().match(/[\p{L}\p{N}]+/gu) ?? [];
  return words.join('-').slice(0, 64);
}

export interface ScheduledCircuit {
  id: string;
  row: number;
  entry: Record<string, unknown>;
}

export interface Schedule {
  circuits: ScheduledCircuit[];
  /** It holds the mistakes found so far. */
  table: Table;
  /** Notes a mistake that the site file's checks found in the entry of `circuits[index]`. */
  blame: (index: number, path: string, message: string) => void;
}

/** The header is known by its cable column, or where the drawings are lost, by its circuit column. */
async function readSchedule({ bytes, ...request }: Sheet): Promise<Table> {
  try {
    return await readTable(bytes, { ...request, columns });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const byCircuit = Object.entries(columns).map(
      ([key, spec]) => [key, { ...spec, required: key === 'circuit' }] as const,
    );
    const table = readTable(bytes, { ...request, columns: Object.fromEntries(byCircuit) });
    return table.catch(() => Promise.reject(error));
  }
}

export async function readCircuitSheet(
  sheet: Sheet,
  site: Site,
  application: string | undefined,
): Promise<Schedule> {
  const table = await readSchedule(sheet);
  const idColumn = table.column('circuit') ?? table.column('name');
  if (!idColumn) {
    const message = `a column "Circuit" or "Name" is missing. Rename one, or ${table.ask('column', 'circuit=HEADER')}`;
    table.complain(-1, undefined, message, 'column');
  }
  const lacksApplication = !table.column('application') && application === undefined;
  if (lacksApplication) {
    const message = `the column "Application" is missing. Add it, or ${table.ask('application')} with one of: ${applications.join(', ')}`;
    table.complain(-1, undefined, message, 'application');
  }
  if (!idColumn || lacksApplication) table.throwProblems();

  const values = Object.entries(columns)
    .filter(([, { path }]) => path !== '')
    .map(([key, { path }]) => ({ path, rows: readColumn(table, key, site) }));
  const labels = table.texts(idColumn);
  const cableColumn = table.column('cable');
  const firstRows = new Map<string, number>();
  const circuits = table.rows.map(({ number: row }, index) => {
    const label = labels[index] ?? '';
    const id = toId(label);
    const first = firstRows.get(id.toLowerCase());
    if (id === '') table.complain(index, idColumn, 'is missing');
    else if (first) table.complain(index, idColumn, `"${id}" is already in row ${first}`);
    else firstRows.set(id.toLowerCase(), row);
    if (label.includes('${')) table.complain(index, idColumn, 'must not hold "${"');

    const fallbacks: Record<string, unknown> = {
      name: label === id ? undefined : label,
      application,
    };
    const entry: Record<string, unknown> = {};
    for (const { path, rows } of values) {
      const value = rows[index] ?? fallbacks[path];
      if (value !== undefined) put(entry, path.split('.'), value);
    }
    const cable = isRecord(entry.cable) ? entry.cable : {};
    if (UNKNOWN.test(String(cable.type))) {
      delete cable.type;
      if (Object.keys(cable).length === 0) delete entry.cable;
    } else if (cableColumn && cable.length && !cable.type && !cable.power) {
      // A blank beside a length may as well mean "the same as above".
      table.complain(index, cableColumn, 'is missing: give the type, or write "unknown"');
    }
    return { id, row, entry };
  });

  const blame = (index: number, path: string, message: string): void => {
    const [key] =
      Object.entries(columns).find(([, each]) => `${each.path}.`.startsWith(`${path}.`)) ?? [];
    const found = key === undefined ? undefined : table.column(key);
    table.complain(index, found, found ? message : `${path}: ${message}`);
  };
  return { circuits, table, blame };
}

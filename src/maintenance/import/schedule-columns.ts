// The columns of a contractor's circuit schedule.
import type { ColumnSpec } from '../../input/table/index.js';
import type { Unit } from '../../units/units.js';
import { CIRCUIT_HEADERS, headed } from './inspection-columns.js';

export interface ScheduleColumn extends ColumnSpec {
  /** The key of its value in the circuit's entry. Empty for one that only helps to read others. */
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
  const mayRepeat = !/^(|name|notes|points\..*)$/.test(path);
  return { path, mayRepeat, ...headed(wordings), ...more };
}

const named: Record<string, ScheduleColumn> = {
  circuit: column(
    '',
    `${CIRCUIT_HEADERS}, Tag, Ref, Reference, Way, Way no, No, Nr, Pos, Item, HK, Abgang`,
  ),
  name: column(
    'name',
    'Name, Circuit name, Description, Designation, Circuit description, Serves, Serving, Bezeichnung, Beschreibung, Benennung, Verbraucher',
  ),
  location: column(
    'location',
    'Location, Room, Building, Ort, Einbauort, Standort, Raum, Level, Floor, Zone, Bereich, Ebene, Etage, Geschoss, Lage',
  ),
  panel: column(
    'panel',
    'Panel, Distribution board, Board, DB, DB ref, Board ref, Panel ref, Dist board, Panelboard, Switchboard, Fed from, Supplied from, Verteiler, Verteilung, Unterverteilung, Unterverteiler, UV, Schaltschrank',
  ),
  drawing: column(
    'drawing',
    'Drawing, Drawing no, Drawing number, Drawing ref, Dwg, Dwg no, Zeichnung, Zeichnungsnummer, Zeichnung Nr, Plan, Plan Nr, Plannummer',
  ),
  application: column(
    'application',
    'Application, Purpose, Use, Anwendung, Verwendung, Zweck, Duty, Function, Service, System, Funktion, Einsatz, Nutzung, Medium',
  ),
  cable: column(
    'cable.type',
    'Cable type, Cable, Heating cable, Heater type, Product, Kabeltyp, Kabel, Heizkabel, Heizband, Heizleitung, Heizbandtyp, Heizkabeltyp, Heating cable type, Trace heating cable, Heat trace cable, Heat trace, Heating tape, Heat tape, Tape type, Tape, Trace heater, Heater, Model, Produkt, Type, Typ',
    { required: true },
  ),
  length: column(
    'cable.length',
    'Cable length, Heated length, Heater length, Circuit length, Installed length, Tape length, Trace length, Length, Heizkreislänge, Kabellänge, Heizkabellänge, Heizbandlänge, Länge',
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
    'Breaker, Breaker size, Breaker rating, Circuit breaker, MCB, Fuse, Sicherung, Absicherung, Leitungsschutzschalter, Protection, Protective device, MCB rating, MCB size, RCBO, MCB/RCBO, CB, LS, LS-Schalter, Vorsicherung, Automat',
  ),
  rcd: column('rcd.rating', 'RCD, RCD rating, GFEP, FI, FI-Schalter', { unit: 'mA' }),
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
  pipeSize: column(
    'pipe.size',
    'Pipe size, Nominal size, DN, NPS, Size, Nennweite, Rohrgröße, Pipe, Pipe DN, Rohr, Rohr DN, Dimension',
  ),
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
  notes: column(
    'notes',
    'Notes, Note, Remarks, Remark, Comments, Comment, Bemerkung, Bemerkungen, Anmerkung, Anmerkungen, Hinweis, Hinweise, Kommentar',
  ),
  phases: column('', 'Phases, Phase, Poles, Phasen'),
  currentPoint: column('points.current', 'Current point'),
  voltagePoint: column('points.voltage', 'Voltage point'),
  temperaturePoint: column('points.temperature', 'Temperature point'),
  demandPoint: column('points.demand', 'Demand point'),
  ambientPoint: column('points.ambient', 'Ambient point'),
  moisturePoint: column('points.moisture', 'Moisture point'),
};

/**
 * For headers that are worded otherwise. Those of the cable start with a word for heating, because
 * a schedule may list the supply cable and its length too.
 */
const patterns: Partial<Record<string, RegExp>> = {
  circuit: /^(cct|ckt|circuit|e?ht|th|hk|way|heizkreis|stromkreis)(no|nr|num[bm]er|ref|id|tag)$/,
  name: /description$|bezeichnung$|beschreibung$/,
  location: /location$/,
  panel: /(board|panel)(no|id|name)?$|verteil(er|ung)$/,
  drawing: /^(drawing|zeichnung)/,
  application: /^(application|anwendung)|application$/,
  cable: /^(heat|trace|heiz|begleit).*(cable|tape|band|kabel|leitung)(type?|model)?$/,
  length:
    /^(approx|total|ca|gesamt)?(heat|trace|cable|tape|heiz|band|kabel).*(length|lange)|^(approx|total|ca|gesamt)(length|lange)/,
  breaker: /^(breaker|mcb|rcbo|sicherung|absicherung)(type?|rating|size)/,
  pipeSize: /^pipe(dia|size|nb|bore)|^rohr(dim|nennweite)/,
  insulation: /^(pipe)?(insulation|lagging)(thk|thick)|^(damm|isolier).*(dicke|starke)/,
  notes: /remarks$|comments$|notes$|bemerkung(en)?$/,
};

export const scheduleColumns: Record<string, ScheduleColumn> = Object.fromEntries(
  Object.entries(named).map(([key, spec]) => [key, { ...spec, pattern: patterns[key] }]),
);

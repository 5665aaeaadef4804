// Writes a plan in the words of the site file.
import { Document, isCollection, isScalar, visit } from 'yaml';
import { displayUnit, type UnitSystem } from '../../units/format.js';
import { convert, type Unit } from '../../units/units.js';
import { findPipeSize } from '../catalogue/pipes.js';
import type { CircuitDesign, Insulation, PipeSegment, ZoneDesign } from '../model.js';
import type { Plan } from './plan.js';
import type { SiteEntries } from './result.js';

type Entry = Record<string, unknown>;
type Write = (value: number | undefined, unit: Unit, from?: Unit) => string | undefined;

/** Enough that a design at the very limit of a rule still passes when it is read back. */
const DIGITS = 6;

function writer(units: UnitSystem): Write {
  return (value, unit, from = unit) => {
    if (value === undefined) return undefined;
    const shown = displayUnit(unit, units);
    const amount = Number(Number(convert(value, from, shown).toFixed(DIGITS)).toPrecision(DIGITS));
    return `${amount} ${shown}`;
  };
}

function insulationEntry(insulation: Insulation | undefined, write: Write): Entry | undefined {
  return (
    insulation && {
      thickness: write(insulation.thicknessM, 'mm', 'm'),
      conductivity: Number(insulation.conductivityWPerMK.toPrecision(DIGITS)),
    }
  );
}

function segmentEntry(segment: PipeSegment, units: UnitSystem): Entry {
  const write = writer(units);
  const { size, outerDiameterM, shortBranchesM } = segment;
  const nominal = findPipeSize(size ?? '');
  const standard = nominal && nominal.outerDiameterMm / 1000 === outerDiameterM;
  const { valves, flanges, fittings, hangers, sprinklers, tees } = segment;
  const counts = Object.entries({ valves, flanges, fittings, hangers, sprinklers, tees });
  return {
    size: nominal && units === 'us' ? `NPS ${nominal.nps}` : size,
    outerDiameter: standard ? undefined : write(outerDiameterM, 'mm', 'm'),
    length: write(segment.lengthM, 'm'),
    material: segment.material,
    insulation: insulationEntry(segment.insulation, write),
    lines: segment.lines === 1 ? undefined : segment.lines,
    ...Object.fromEntries(counts.filter(([, count]) => count > 0)),
    hangerWidth: write(segment.hangerWidthM, 'mm', 'm'),
    shortBranches: shortBranchesM.length > 0 ? shortBranchesM.map((m) => write(m, 'm')) : undefined,
  };
}

function thermostatEntry({ thermostat }: CircuitDesign, write: Write): Entry | string | undefined {
  if (!thermostat?.fitted) return thermostat && 'none';
  const { type, ratedA, sensor, contactor } = thermostat;
  return {
    type: type?.name,
    rating: write(ratedA, 'A'),
    sensor,
    contactor: contactor || undefined,
  };
}

function circuitEntry(design: CircuitDesign, units: UnitSystem): Entry {
  const write = writer(units);
  const { cable, doorway, frame, breakerA, breakerCurve } = design;
  const segments = design.pipe.map((segment) => segmentEntry(segment, units));
  return {
    application: design.application,
    method: design.method,
    cable: { type: cable.type.name, length: write(cable.lengthM, 'm') },
    voltage: write(design.voltageV, 'V'),
    breaker: breakerCurve ? `${breakerCurve}${breakerA ?? ''}` : write(breakerA, 'A'),
    rcd: write(design.rcd?.ratedMa, 'mA'),
    supply: design.supply,
    thermostat: thermostatEntry(design, write),
    setpoint: write(design.setpointC, '°C'),
    disinfectionTemperature: write(design.disinfectionTemperatureC, '°C'),
    minAmbient: write(design.minAmbientC, '°C'),
    startTemperature: write(design.startTemperatureC, '°C'),
    pipe: segments.length > 1 ? segments : segments[0],
    connections: design.connections,
    safetyFactor: design.safetyFactor,
    placement: design.placement,
    medium: design.medium,
    mediumTemperature: write(design.mediumTemperatureC, '°C'),
    steamFlushed: design.steamFlushed,
    indoors: design.indoors,
    sunExposed: design.sunExposed,
    fittingAllowance: write(design.fittingAllowanceM, 'mm', 'm'),
    use: design.use,
    circulation: design.circulation,
    tapDistance: write(design.tapDistanceM, 'm'),
    spacing: write(design.spacingM, 'cm', 'm'),
    doorway: doorway && {
      width: write(doorway.widthM, 'm'),
      depth: write(doorway.depthM, 'm'),
      crossesJoint: doorway.crossesJoint,
    },
    frame: frame && { length: write(frame.lengthM, 'm'), part: frame.part },
  };
}

function zoneEntry(zone: ZoneDesign, write: Write): Entry {
  const { columns } = zone;
  return {
    area: write(zone.areaM2, 'm²'),
    roomTemperature: write(zone.roomTemperatureC, '°C'),
    groundTemperature: write(zone.groundTemperatureC, '°C'),
    insulation: insulationEntry(zone.insulation, write),
    perimeter: write(zone.perimeterM, 'm'),
    columns: columns && {
      count: columns.count,
      area: write(columns.areaM2, 'm²'),
      conductivity: columns.conductivityWPerMK,
    },
  };
}

const ON_ONE_LINE = new Set<unknown>([
  'cable',
  'thermostat',
  'insulation',
  'shortBranches',
  'doorway',
  'frame',
  'columns',
]);

export function siteEntries({ circuits, zones }: Plan, units: UnitSystem): SiteEntries {
  const write = writer(units);
  return {
    circuits: Object.fromEntries(
      circuits.map(({ id, design }) => [id, circuitEntry(design, units)]),
    ),
    zones:
      zones &&
      Object.fromEntries(
        zones.map(({ id, design, main, reserve }) => [
          id,
          { ...zoneEntry(design, write), main: main.id, reserve: reserve?.id },
        ]),
      ),
  };
}

export function siteSnippet(plan: Plan, units: UnitSystem): string {
  const document = new Document(siteEntries(plan, units), { aliasDuplicateObjects: false });
  visit(document, {
    Pair(_, { key, value }) {
      if (isScalar(key) && ON_ONE_LINE.has(key.value) && isCollection(value)) value.flow = true;
    },
  });
  return document.toString({ lineWidth: 0 });
}

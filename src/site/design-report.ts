// The design checks of a whole site, including those that span circuits.
import { checkCircuit, checkZone, hasErrors } from '../design/check.js';
import type {
  Application,
  CircuitCheck,
  Installation,
  SizingOptions,
  ZoneCheck,
} from '../design/index.js';
import { measuredLengthM } from '../design/load.js';
import type { ZoneCircuit } from '../design/rules/floor.js';
import { applyWaivers } from '../design/waivers.js';
import { pointName } from '../devices/model.js';
import { checkBuses, type BusReport } from './bus-report.js';
import type { Circuit, Site, Zone } from './model.js';

export interface CircuitReport extends CircuitCheck {
  id: string;
  application: Application;
  /** The site file's free text, where it has any. */
  panel?: string;
  drawing?: string;
  notes?: string;
}

export interface ZoneReport extends ZoneCheck {
  id: string;
}

export interface DesignReport {
  /** False if any finding is an error. */
  ok: boolean;
  circuits: CircuitReport[];
  zones: ZoneReport[];
  buses: BusReport[];
}

function cableByRcdM(site: Site): Map<string, number> {
  const lengthsM = new Map<string, number>();
  for (const { design } of site.circuits.values()) {
    const name = design.rcd?.name;
    if (name !== undefined) lengthsM.set(name, (lengthsM.get(name) ?? 0) + measuredLengthM(design));
  }
  return lengthsM;
}

/** A wrong unit shows at once in any other role, but a counter only gains too fast. */
function unitlessCounter({ devices }: Site, { points: { energy } }: Circuit): string | undefined {
  const point = energy && devices.get(energy.device)?.points.get(energy.point);
  return energy && point && point.unit === undefined ? pointName(energy) : undefined;
}

function reportCircuit(site: Site, circuit: Circuit, rcdsM: Map<string, number>): CircuitReport {
  const { id, design, control, zone, panel, drawing, notes } = circuit;
  const result = checkCircuit(design, {
    units: site.units,
    catalogue: site.catalogue,
    controlMode: control.mode,
    inZone: zone !== undefined,
    unitlessCounter: unitlessCounter(site, circuit),
    rcdCableM: rcdsM.get(design.rcd?.name ?? ''),
  });
  const findings = applyWaivers(result.findings, circuit.waivers);
  return { id, application: design.application, panel, drawing, notes, ...result, findings };
}

function zoneCircuit(site: Site, id: string | undefined): ZoneCircuit<Installation> | undefined {
  const circuit = site.circuits.get(id ?? '');
  if (!circuit) return undefined;
  const points = Object.entries(circuit.points).map(
    ([role, ref]) => [role, pointName(ref)] as const,
  );
  return { id: circuit.id, design: circuit.design, points: Object.fromEntries(points) };
}

function reportZone(site: Site, zone: Zone): ZoneReport[] {
  const main = zoneCircuit(site, zone.main);
  const reserve = zoneCircuit(site, zone.reserve);
  if (!main) return [];
  const result = checkZone({ design: zone.design, main, reserve }, site);
  return [{ id: zone.id, ...result, findings: applyWaivers(result.findings, zone.waivers) }];
}

const reports = new WeakMap<Site, DesignReport>();

/** A site never changes, so its report is worked out once. Callers must not alter it. */
export function checkSite(site: Site): DesignReport {
  const known = reports.get(site);
  if (known) return known;
  const rcdsM = cableByRcdM(site);
  const circuits = [...site.circuits.values()].map((each) => reportCircuit(site, each, rcdsM));
  const zones = [...site.zones.values()].flatMap((zone) => reportZone(site, zone));
  const ok = ![...circuits, ...zones].some(({ findings }) => hasErrors(findings));
  const report = { ok, circuits, zones, buses: checkBuses(site) };
  reports.set(site, report);
  return report;
}

/** Makes sizing use the site's own cables, voltage and units. */
export function sizingOptionsOf({ catalogue, voltageV, units }: Site): SizingOptions {
  return { catalogue, voltageV, units };
}

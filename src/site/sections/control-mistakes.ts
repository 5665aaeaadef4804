// Mistakes in control that only show across keys or circuits.
import { applicationsThat } from '../../applications/index.js';
import { isFirm, statedCurrentA } from '../../design/load.js';
import { placeOf, pointName, type Device, type PointRef } from '../../devices/model.js';
import type { KeyPath, Mistake } from '../../input/validate.js';
import type { Role } from '../../readings/roles.js';
import { formatDuration } from '../../time/durations.js';
import { formatQuantity } from '../../units/format.js';
import type { Circuit, Site } from '../model.js';
import { disinfectionOf, highestCutOutC } from './control-defaults.js';
import type { CircuitControl, ControlMode } from './control.js';
import { deIcingSettings } from './de-icing.js';

type Surroundings = Pick<Site, 'control' | 'extraPoints' | 'pollMs' | 'units'>;
type Report = (path: KeyPath, message: string) => void;

/** The reading that each mode decides on. */
export const sensedRoles: Partial<Record<ControlMode, Role>> = {
  thermostat: 'temperature',
  'hot-water': 'temperature',
  ambient: 'ambient',
  follow: 'follow',
};

const keysOfOneMode: [key: string, keyof CircuitControl, ControlMode][] = [
  ['proportional', 'proportional', 'ambient'],
  ['offBelow', 'offBelowC', 'de-icing'],
  ['economy', 'economy', 'hot-water'],
  ['softStart', 'softStartMs', 'hot-water'],
];

const POLLS_IN_A_WATCHDOG_TIMEOUT = 3;

function checkNeeds({ control, design, points }: Circuit, report: Report): void {
  const { mode } = control;
  const role = sensedRoles[mode];
  if (!points.output) report(['control'], 'needs an output point to switch: add points.output');
  if (role && !points[role]) report(['control'], `mode ${mode} needs points.${role} to decide on`);
  if (role && role !== 'follow' && design.setpointC === undefined) {
    report(['control'], `mode ${mode} needs the circuit's setpoint`);
  }
  if (control.proportional && design.minAmbientC === undefined) {
    report(['control', 'proportional'], "needs the circuit's minAmbient, where the duty is 100 %");
  }
  if (control.highLimitC !== undefined && !points.temperature) {
    report(['control', 'highLimit'], 'needs points.temperature to act on');
  }
  if (Number.isFinite(control.tripLeakageMa) && !points.leakage) {
    report(['control', 'tripLeakage'], 'needs points.leakage to act on');
  }
  if (control.runOnMs !== undefined && mode !== 'follow' && mode !== 'de-icing') {
    report(['control', 'runOn'], `applies only in modes follow and de-icing, not in ${mode}`);
  }
  if (mode === 'de-icing' && !points.ambient && !points.temperature) {
    report(['control'], 'mode de-icing needs points.ambient or points.temperature to decide on');
  }
  for (const [key, field, onlyIn] of keysOfOneMode) {
    if (control[field] === undefined || mode === onlyIn) continue;
    report(['control', key], `applies only in mode ${onlyIn}, not in ${mode}`);
  }
}

function checkValues(circuit: Circuit, show: (celsius: number) => string, report: Report): void {
  const { control, design } = circuit;
  const cutOutC = highestCutOutC(circuit) ?? -Infinity;
  if (control.highLimitC !== undefined && control.highLimitC <= cutOutC) {
    report(['control', 'highLimit'], `must be above ${show(cutOutC)}, where heating normally ends`);
  }
  if (control.softStartMs && control.switchgear !== 'solid-state') {
    const reason = 'pulses the output, which would wear out a contactor';
    report(['control', 'softStart'], `${reason}: it needs switchgear: solid-state`);
  }
  if ((control.economy?.setpointC ?? -Infinity) >= (design.setpointC ?? Infinity)) {
    report(['control', 'economy', 'setpoint'], "must be below the circuit's setpoint");
  }
}

function checkDisinfection(circuit: Circuit, report: Report): void {
  const disinfection = disinfectionOf(circuit);
  if (circuit.control.disinfection && !disinfection) {
    report(['control', 'disinfection'], "needs the circuit's disinfectionTemperature");
  }
  if (disinfection && disinfection.withinMs <= disinfection.holdMs) {
    const hold = formatDuration(disinfection.holdMs);
    report(['control', 'disinfection', 'within'], `must be longer than the hold of ${hold}`);
  }
}

function checkDeIcing(circuit: Circuit, show: (celsius: number) => string, report: Report): void {
  const { control, points } = circuit;
  const settings = deIcingSettings(circuit);
  if (settings) {
    if (settings.fromC < settings.toC) return;
    const path = control.offBelowC === undefined ? ['setpoint'] : ['control', 'offBelow'];
    const ends = `from ${show(settings.fromC)} (control.offBelow) up to ${show(settings.toC)} (setpoint)`;
    report(path, `leaves no temperature to heat at: the window runs ${ends}`);
    return;
  }
  const only = `is for ${applicationsThat(({ deIcing }) => deIcing !== null).join(' and ')} circuits only`;
  if (control.mode === 'de-icing') report(['control'], `mode de-icing ${only}`);
  else if (control.offBelowC !== undefined) report(['control', 'offBelow'], only);
  if (points.moisture) report(['points', 'moisture'], only);
}

function outputMistakes(
  circuits: readonly Circuit[],
  extraPoints: readonly PointRef[],
  devices: ReadonlyMap<string, Device> | undefined,
): Mistake[] {
  const users = new Map(extraPoints.map((ref) => [placeOf(ref, devices), 'the alarms']));
  const mistakes: Mistake[] = [];
  for (const { id, control, points } of circuits) {
    if (!points.output) continue;
    const path = ['circuits', id, 'points', 'output'];
    const name = pointName(points.output);
    const place = placeOf(points.output, devices);
    const user = users.get(place);
    if (user) {
      const message = `${name} is already the output of ${user}. Give each circuit its own, or describe cables on one relay as one circuit.`;
      mistakes.push({ path, message });
    } else {
      users.set(place, `the circuit "${id}"`);
    }
    const point = devices?.get(points.output.device)?.points.get(points.output.point);
    if (control.mode !== 'external' && point?.writable === false) {
      mistakes.push({ path, message: `${name} cannot be written: name a coil or a relay` });
    }
  }
  return mistakes;
}

function siteMistakes(switched: readonly Circuit[], { control, pollMs }: Surroundings): Mistake[] {
  const mistakes: Mistake[] = [];
  if (control.watchdogMs && control.watchdogMs < POLLS_IN_A_WATCHDOG_TIMEOUT * pollMs) {
    const message = `must last at least ${POLLS_IN_A_WATCHDOG_TIMEOUT} polls, or the relays fall back between two of them`;
    mistakes.push({ path: ['control', 'watchdog'], message });
  }
  for (const { id, design, load } of switched) {
    if (control.currentLimitA === undefined) break;
    const currentA = statedCurrentA(load);
    if (currentA === undefined && design.breakerA === undefined) {
      const message =
        'needs cable.power, a cable with its length, or a breaker, because control.currentLimit must know what it may draw';
      mistakes.push({ path: ['circuits', id], message });
    }
    if (currentA === undefined || !isFirm(load) || currentA <= control.currentLimitA) continue;
    const message = `is below the ${formatQuantity(currentA, 'A')} that "${id}" draws alone, so that circuit could never heat`;
    mistakes.push({ path: ['control', 'currentLimit'], message });
  }
  return mistakes;
}

/** Gets the circuits, settings and devices that could be read. */
export function controlMistakes(
  circuits: readonly Circuit[],
  site?: Surroundings,
  devices?: ReadonlyMap<string, Device>,
): Mistake[] {
  const mistakes = outputMistakes(circuits, site?.extraPoints ?? [], devices);
  const show = (celsius: number): string => formatQuantity(celsius, '°C', site?.units);
  for (const circuit of circuits) {
    const report: Report = (path, message) => {
      mistakes.push({ path: ['circuits', circuit.id, ...path], message });
    };
    checkDisinfection(circuit, report);
    checkDeIcing(circuit, show, report);
    if (circuit.control.mode === 'external') continue;
    checkNeeds(circuit, report);
    checkValues(circuit, show, report);
  }
  const switched = circuits.filter(({ control }) => control.mode !== 'external');
  return site ? mistakes.concat(siteMistakes(switched, site)) : mistakes;
}

// A circuit's control settings with every default filled in. The defaults are assumptions, unless
// docs/control.md names a source.
import { applicationOf } from '../applications/index.js';
import { pipeConductanceWPerMK, type Installation, type Load } from '../design/index.js';
import { RCD_RATING_MA } from '../design/limits.js';
import { statedPowerW, type LearnedLoad } from '../design/load.js';
import { placeOf, pointName, type PointRef } from '../devices/model.js';
import { meterRole, sharedPoints } from '../site/feeds.js';
import type { Circuit, Site } from '../site/model.js';
import { disinfectionOf, highestCutOutC, hysteresisOf } from '../site/sections/control-defaults.js';
import type { CircuitControl, Disinfection, EconomyPeriod } from '../site/sections/control.js';
import { deIcingSettings, type DeIcingSettings } from '../site/sections/de-icing.js';
import { DAY_MS, MINUTE_MS, SECOND_MS } from '../time/durations.js';
import type { UnitSystem } from '../units/format.js';
import { reservedCurrentA, type Supplied } from './reserved-current.js';

/** Another circuit on the same meter, and the point that says whether it is on. */
export interface OtherOnMeter {
  id: string;
  signal: 'output' | 'demand' | undefined;
  inverted: boolean;
  hasInrush: boolean;
}

export interface SelfTestPlan {
  meter: 'current' | 'power';
  others: readonly OtherOnMeter[];
  /** Undefined where only a person starts a test. */
  everyMs: number | undefined;
  durationMs: number;
  design: Installation;
  load: Load;
  /** What the diagnosis has learned, where that replaces the paperwork. It is kept up to date. */
  learned?: LearnedLoad | undefined;
}

export interface Plan {
  id: string;
  mode: Exclude<CircuitControl['mode'], 'external'>;
  /** Where its output really is, whatever it is called. */
  place: string;
  /** Differs if the mode, the contactor or any point does. */
  wiring: string;
  inverted: boolean;
  setpointC: number;
  hysteresisK: number;
  minOnMs: number;
  minOffMs: number;
  highLimitC: number;
  tripLeakageMa: number;
  /** How long the last good reading stands in for missing ones. */
  graceMs: number;
  sensorLossDuty: number;
  cycleMs: number;
  runOnMs: number;
  softStartMs: number;
  onStop: 'on' | 'off' | 'keep';
  /** Set for a proportional duty: the air temperature at which it reaches 100 %. */
  fullDutyAtC?: number;
  economy?: EconomyPeriod;
  notBefore?: { date: string; localMs: number };
  disinfection?: Disinfection;
  deIcing?: DeIcingSettings;
  /** Undefined where no reading could prove that the cable heats. */
  selfTest?: SelfTestPlan;
  /** What it counts for against the site's current limit. */
  currentA: number;
  /** What `currentA` is worked out from, again once the load has been learned. */
  supplied?: Supplied;
}

export interface SitePlan {
  plans: Plan[];
  timezone: string;
  units: UnitSystem;
  pollMs: number;
  staggerMs: number;
  currentLimitA: number;
}

const GRACE_POLLS = 5;
const SHORT_TIME_POLLS = 15;
const HIGH_LIMIT_ABOVE_CUT_OUT_K = 5;
const HIGH_LIMIT_C = { plastic: 40, other: 60 };
const LIMITED_DUTY = { least: 0.25, unknown: 0.5, most: 0.8 };

/** 30 s at the usual poll interval, and less on a site that is set up to be quick. */
function shortTimeMs(pollMs: number): number {
  return Math.min(SHORT_TIME_POLLS * pollMs, 30 * SECOND_MS);
}

/** What follows from the control keys alone. */
export function basicPlan(
  id: string,
  control: CircuitControl & Pick<Plan, 'mode'>,
  setpointC: number,
  pollMs: number,
): Plan {
  const isSolidState = control.switchgear === 'solid-state';
  const isHotWater = control.mode === 'hot-water';
  const restMs = isSolidState ? 0 : shortTimeMs(pollMs);
  const { notBefore } = control;
  return {
    id,
    mode: control.mode,
    place: '',
    wiring: '',
    inverted: control.inverted,
    setpointC,
    hysteresisK: hysteresisOf({ control }),
    minOnMs: control.minOnMs ?? restMs,
    minOffMs: control.minOffMs ?? restMs,
    highLimitC: control.highLimitC ?? Infinity,
    tripLeakageMa: control.tripLeakageMa ?? Infinity,
    graceMs: Math.max(1.5 * pollMs, Math.min(GRACE_POLLS * pollMs, 5 * MINUTE_MS)),
    sensorLossDuty: control.sensorLossDuty ?? Number(!isHotWater),
    cycleMs: control.cycleMs ?? 20 * MINUTE_MS,
    runOnMs: control.runOnMs ?? 0,
    softStartMs: control.softStartMs ?? (isHotWater && isSolidState ? 8 * MINUTE_MS : 0),
    onStop: 'keep',
    economy: control.economy,
    notBefore: notBefore ? { date: notBefore, localMs: Date.parse(notBefore) } : undefined,
    currentA: 0,
  };
}

function isOnPlastic({ pipe }: Installation): boolean {
  return pipe.some((segment) => segment.material === 'plastic');
}

/** The share of the time that holds the setpoint in the coldest air of the design. */
function designDuty({ design, load }: Circuit): number {
  const { pipe, setpointC = 5, minAmbientC = NaN } = design;
  const lossWPerK = pipe.reduce(
    (sum, segment) => sum + (pipeConductanceWPerMK(segment) ?? NaN) * (segment.lengthM ?? NaN),
    0,
  );
  const duty = (lossWPerK * (setpointC - minAmbientC)) / (statedPowerW(load) ?? NaN);
  if (Number.isNaN(duty)) return LIMITED_DUTY.unknown;
  return Math.min(Math.max(duty, LIMITED_DUTY.least), LIMITED_DUTY.most);
}

function usualSensorLossDuty(circuit: Circuit): number {
  const { design, load, control } = circuit;
  if (applicationOf(design).holdsHotWater || control.mode === 'hot-water') return 0;
  // A cable of unknown kind may not limit itself either.
  const isResistive = load.model.some(({ type }) => type.technology === 'constant-wattage');
  return isResistive && isOnPlastic(design) ? designDuty(circuit) : 1;
}

function usualHighLimitC(circuit: Circuit): number {
  const { design, control } = circuit;
  const cutOutC = highestCutOutC(circuit);
  const aboveCutOutC = (cutOutC ?? -Infinity) + HIGH_LIMIT_ABOVE_CUT_OUT_K;
  const cableLimitC = circuit.load.maxTemperatureC ?? Infinity;
  if (applicationOf(design).holdsHotWater) {
    // In other modes, a controller on site sets the temperature and may run a disinfection.
    const isOurs = control.mode === 'hot-water' || control.mode === 'thermostat';
    return isOurs ? Math.min(aboveCutOutC, cableLimitC) : cableLimitC;
  }
  const pipeLimitC = HIGH_LIMIT_C[isOnPlastic(design) ? 'plastic' : 'other'];
  return Math.min(Math.max(pipeLimitC, aboveCutOutC), cableLimitC);
}

function otherOnMeter({ id, control, points, load }: Circuit): OtherOnMeter {
  const isOurs = control.mode !== 'external';
  const signal = (isOurs ? (['output'] as const) : (['demand', 'output'] as const)).find(
    (role) => points[role],
  );
  const inverted = signal === 'output' && control.inverted;
  return { id, signal, inverted, hasInrush: load.technology !== 'constant-wattage' };
}

function selfTestPlan(circuit: Circuit, meter: SelfTestPlan['meter'], site: Site): SelfTestPlan {
  const { id, control, design, load, feed = [] } = circuit;
  const others = feed.flatMap((other) => (other === id ? [] : (site.circuits.get(other) ?? [])));
  const [own, shared] = [control.selfTest, site.control.selfTest];
  // A thermostat in series is open whenever the circuit is idle, so a test would prove nothing.
  const isScheduled = own?.scheduled ?? (!design.thermostat?.fitted && (shared?.scheduled ?? true));
  return {
    meter,
    others: others.map(otherOnMeter),
    everyMs: isScheduled ? (own?.everyMs ?? shared?.everyMs ?? DAY_MS) : undefined,
    durationMs: own?.durationMs ?? shared?.durationMs ?? shortTimeMs(site.pollMs),
    design,
    load,
  };
}

/** Gives a test of whether a circuit has the point, and shares it with no other. */
function hasOwn(
  site: Site,
  pointOf: (circuit: Circuit) => PointRef | undefined,
): (circuit: Circuit) => boolean {
  const users = new Map<string, number>();
  for (const circuit of site.circuits.values()) {
    const point = pointOf(circuit);
    if (point) users.set(pointName(point), (users.get(pointName(point)) ?? 0) + 1);
  }
  return (circuit) => {
    const point = pointOf(circuit);
    return point !== undefined && users.get(pointName(point)) === 1;
  };
}

function circuitPlan(
  circuit: Circuit,
  mode: Plan['mode'],
  site: Site,
  own: { meter: SelfTestPlan['meter'] | undefined; leakage: boolean },
): Plan {
  const { id, control, design } = circuit;
  // A monitor around several circuits does not say which of them leaks.
  const usualTripMa = own.leakage ? (design.rcd?.ratedMa ?? RCD_RATING_MA) : Infinity;
  const sensorLossDuty = control.sensorLossDuty ?? usualSensorLossDuty(circuit);
  const basic = basicPlan(id, { ...control, mode }, design.setpointC ?? NaN, site.pollMs);
  const place = switchedPlace(circuit, site) ?? '';
  return Object.assign(basic, {
    place,
    wiring: JSON.stringify([mode, control.inverted, place, circuit.points]),
    highLimitC: control.highLimitC ?? usualHighLimitC(circuit),
    tripLeakageMa: control.tripLeakageMa ?? usualTripMa,
    sensorLossDuty,
    onStop: control.onStop ?? (sensorLossDuty === 1 ? 'on' : 'off'),
    fullDutyAtC: control.proportional ? design.minAmbientC : undefined,
    disinfection: mode === 'hot-water' ? disinfectionOf(circuit) : undefined,
    deIcing: mode === 'de-icing' ? deIcingSettings(circuit) : undefined,
    selfTest: own.meter && selfTestPlan(circuit, own.meter, site),
    currentA: reservedCurrentA(circuit, undefined),
    supplied: circuit,
  });
}

/** Has a plan for each circuit that names a mode and an output, and for no other. */
export function sitePlan(site: Site): SitePlan {
  const shared = sharedPoints(site.circuits.values());
  const hasOwnLeakage = hasOwn(site, ({ points }) => points.leakage);
  const plans = [...site.circuits.values()].flatMap((circuit) => {
    const { mode } = circuit.control;
    if (mode === 'external' || !circuit.points.output) return [];
    const own = { meter: meterRole(circuit, shared), leakage: hasOwnLeakage(circuit) };
    return circuitPlan(circuit, mode, site, own);
  });
  const { timezone, units, pollMs, control } = site;
  // However many there are, all have started within a minute.
  const staggerMs = control.staggerMs ?? Math.min(pollMs, 2 * SECOND_MS, MINUTE_MS / plans.length);
  const currentLimitA = control.currentLimitA ?? Infinity;
  return { plans, timezone, units, pollMs, staggerMs, currentLimitA };
}

function switchedPlace({ control, points }: Circuit, { devices }: Site): string | undefined {
  return control.mode === 'external' ? undefined : points.output && placeOf(points.output, devices);
}

/** The places of the outputs that a site file switches. */
export function switchedPlaces(site: Site): Set<string> {
  return new Set([...site.circuits.values()].flatMap((each) => switchedPlace(each, site) ?? []));
}

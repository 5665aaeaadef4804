// A circuit's memory, as the API and the reports show it.
import { applicationOf } from '../applications/index.js';
import { isFirm, modelPowerW } from '../design/load.js';
import { safetyFactorOf } from '../design/pipes/demand.js';
import type { Circuit } from '../site/model.js';
import { HOUR_MS, isoTime, isoTimeOrNull } from '../time/durations.js';
import { isUsable, progressOf } from './baseline.js';
import { coverageOf } from './coverage.js';
import { measuredLossWPerMK, referenceWPerMK } from './heat-loss-fit.js';
import type { CircuitMemory, LastHeating } from './memory.js';
import type {
  Band,
  BaselineView,
  CircuitRecord,
  Counters,
  HeatingRecord,
  HeatLossView,
} from './model.js';
import { pipeModelOf } from './pipe-model.js';
import { rounded } from './rounded.js';
import { bestLearned, loadView } from './yardstick.js';

export function measuresLoad({ points }: Circuit): boolean {
  return points.current !== undefined || points.power !== undefined;
}

export function roundedBand({ min, value, max }: Band, decimals: number): Band {
  return {
    min: rounded(min, decimals),
    value: rounded(value, decimals),
    max: rounded(max, decimals),
  };
}

function roundedOrNull(value: number | null | undefined, decimals: number): number | null {
  return value === null || value === undefined ? null : rounded(value, decimals);
}

function heatingRecord(last: LastHeating): HeatingRecord {
  return {
    time: isoTime(last.timeMs),
    current: rounded(last.currentA, 2),
    expectedCurrent: roundedBand(last.expectedA, 2),
    voltage: roundedOrNull(last.voltageV, 1),
    temperature: roundedOrNull(last.temperatureC, 1),
    verdict: last.verdict,
  };
}

/** The weather never shows self-limiting cable more sharply than firm paperwork does. */
function learnsLoad(circuit: Circuit): boolean {
  const { design, load } = circuit;
  const followsWeather = applicationOf(design).deIcing && load.technology === 'self-limiting';
  return measuresLoad(circuit) && !(followsWeather && isFirm(load));
}

function baselineView({ load }: Circuit, memory: CircuitMemory): BaselineView {
  const { reset } = memory;
  const baseline = bestLearned(memory);
  const usable = isUsable(baseline);
  const unfinished = usable ? 'provisional' : 'learning';
  return {
    state: baseline.learnedMs === null ? unfinished : 'learned',
    progress: rounded(progressOf(baseline), 2),
    ratio: usable && load.paperwork !== 'none' ? rounded(baseline.ratio, 3) : null,
    learnedAt: isoTimeOrNull(baseline.learnedMs),
    resetAt: isoTimeOrNull(reset?.timeMs),
    resetBy: reset?.by ?? null,
  };
}

function heatLossView({ design, load }: Circuit, memory: CircuitMemory): HeatLossView | null {
  const pipe = pipeModelOf(design);
  if (pipe?.lengthM === undefined) return null;
  const { lengthM } = pipe;
  const { heatLoss, baseline, wrongLoad } = memory;
  const measured = measuredLossWPerMK(heatLoss);
  const reference = referenceWPerMK(heatLoss);
  // Until it is measured, promise no more than the design does.
  const loss = measured ?? (pipe.lossWPerMK && pipe.lossWPerMK * safetyFactorOf(design));
  const remaining = Math.min(1, wrongLoad?.ratio ?? 1);
  const strength = (isUsable(baseline) ? baseline.ratio : 1) * remaining;

  function coldestAirC(temperatureC: number | undefined): number | null {
    if (temperatureC === undefined || loss === undefined) return null;
    if (load.paperwork === 'none' && !isUsable(baseline)) return null;
    const outputWPerM = (strength * modelPowerW(load, load.voltageV, temperatureC)) / lengthM;
    return rounded(temperatureC - outputWPerM / loss, 1);
  }

  const sound = reference === undefined ? 'learning' : 'normal';
  return {
    state: heatLoss.high ? 'high' : sound,
    design: roundedOrNull(pipe.lossWPerMK, 3),
    reference: roundedOrNull(reference, 3),
    measured: roundedOrNull(measured, 3),
    days: heatLoss.days.map((day) => ({
      time: isoTime(day.timeMs),
      value: rounded(day.lossWPerMK, 3),
      difference: day.differenceK,
    })),
    coldestAmbient: coldestAirC(design.setpointC),
    freezingAmbient: applicationOf(design).canBurst ? coldestAirC(0) : null,
    basis: measured === undefined ? 'design' : 'measured',
  };
}

function countersView({ points }: Circuit, { counters }: CircuitMemory): Counters {
  const estimate = points.power ? 'power' : points.current ? 'current' : null;
  const energySource = points.energy ? 'meter' : estimate;
  return {
    since: isoTimeOrNull(counters.sinceMs),
    runHours: rounded(counters.runMs / HOUR_MS, 3),
    switchCycles: counters.switchCycles,
    energy: energySource && rounded(counters.energyKwh, 3),
    energySource,
  };
}

export function circuitRecord(circuit: Circuit, memory: CircuitMemory): CircuitRecord {
  return {
    circuit: circuit.id,
    lastProvenAt: isoTimeOrNull(memory.lastProvenMs),
    lastHeating: memory.lastHeating && heatingRecord(memory.lastHeating),
    load: loadView(circuit, memory),
    baseline: learnsLoad(circuit) ? baselineView(circuit, memory) : null,
    heatLoss: heatLossView(circuit, memory),
    counters: countersView(circuit, memory),
    coverage: coverageOf(circuit),
  };
}

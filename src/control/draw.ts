// Whether a cable that is switched on draws what it should.
import { applicationOf } from '../applications/index.js';
import type { Technology } from '../design/catalogue/cable-type.js';
import { wattsPerAmp } from '../design/connection.js';
import type { Installation, Load } from '../design/index.js';
import { knownCurrentA, type LearnedLoad } from '../design/load.js';
import { EVEN, imbalanceOf, WEAK_SHARES } from '../diagnosis/feeds/phases.js';
import { lineValues } from '../readings/parts.js';
import { goodValue, type Readings } from '../readings/poll.js';
import { formatQuantity } from '../units/format.js';
import type { SelfTestResult } from './model.js';

export type Verdict = Pick<SelfTestResult, 'outcome' | 'message' | 'current' | 'expectedCurrent'>;

/** Shares of the expected current. They allow for the label's tolerance and the meter's error. */
const ACCEPTED = {
  knownVoltage: { min: 0.85, max: 1.2 },
  /** The supply may be 10 % off, and the power then 21 %. */
  unknownVoltage: { min: 0.75, max: 1.3 },
  unknownVoltageFromPower: { min: 0.68, max: 1.4 },
  /** Inrush hides everything but a break. */
  selfLimiting: { min: 0.2, max: Infinity },
};
const SUMMER_AIR_C = 25;
const NO_CURRENT_SHARE = 0.1;
/** Where the load is not known: more than a current transformer's noise. Assumed. */
const NO_CURRENT_A = 0.15;
const NO_SUPPLY_SHARE = 0.5;
/** Half the step of a coarse meter. */
const METER_SLACK_A = 0.05;

function acceptedShares(
  technology: Technology | undefined,
  readings: Readings,
): { min: number; max: number } {
  if (technology !== 'constant-wattage') return ACCEPTED.selfLimiting;
  if (goodValue(readings.voltage) !== undefined) return ACCEPTED.knownVoltage;
  return readings.current ? ACCEPTED.unknownVoltage : ACCEPTED.unknownVoltageFromPower;
}

/** Under the open sky, a cable that is tested may lie in the sun. */
function cableTemperatureC(design: Installation, readings: Readings): number | undefined {
  const measuredC = goodValue(readings.temperature);
  const { deIcing } = applicationOf(design);
  if (!deIcing) return measuredC;
  return (measuredC ?? goodValue(readings.ambient) ?? SUMMER_AIR_C) + deIcing.warmerK.inSun;
}

const amps = (currentA: number): string => formatQuantity(currentA, 'A');
const rounded = (currentA: number): number => Number(currentA.toFixed(3));

/** The current of each line in words, if one of the three elements is open or has lost half. */
function weakLines({ connection, technology }: Load, readings: Readings): string | undefined {
  const linesA = lineValues(readings.current);
  if (!connection || !linesA) return undefined;
  const { unlearned } = WEAK_SHARES[technology === 'constant-wattage' ? 'constant' : 'splashed'];
  if (!imbalanceOf(connection, linesA, EVEN, EVEN, unlearned)) return undefined;
  return linesA.map((lineA, line) => `${amps(lineA)} in L${line + 1}`).join(', ');
}

/** Undefined unless the readings are good, and were taken after `closedMs`. */
export function judgeDraw(
  { design, load, learned }: { design: Installation; load: Load; learned?: LearnedLoad },
  readings: Readings,
  closedMs: number,
): Verdict | undefined {
  const meter = readings.current ?? readings.power;
  const measured = goodValue(meter);
  if (!meter || measured === undefined || meter.timeMs <= closedMs) return undefined;

  const measuredV = goodValue(readings.voltage) ?? design.voltageV;
  const hasSupply = measuredV >= NO_SUPPLY_SHARE * design.voltageV;
  const voltageV = hasSupply ? measuredV : design.voltageV;
  const currentA = readings.current ? measured : measured / wattsPerAmp(design, voltageV);
  const temperatureC = cableTemperatureC(design, readings);
  const expectedA = knownCurrentA(load, learned, { voltageV, temperatureC });
  const verdict = (outcome: Verdict['outcome'], message: string): Verdict => ({
    outcome,
    message,
    current: rounded(currentA),
    expectedCurrent: expectedA === undefined ? null : rounded(expectedA),
  });

  const where = expectedA === undefined ? '' : ` where ${amps(expectedA)} is expected`;
  const drew = `drew ${amps(currentA)}${where}`;
  if (currentA < (expectedA === undefined ? NO_CURRENT_A : NO_CURRENT_SHARE * expectedA)) {
    if (design.thermostat?.fitted) {
      return verdict('inconclusive', 'No current flowed, but the thermostat on site may be open.');
    }
    const cause = hasSupply ? 'the cable or its contactor is open' : 'no voltage reached it';
    return verdict('failed', `The cable ${drew}: ${cause}.`);
  }
  const weak = weakLines(load, readings);
  if (weak) return verdict('failed', `The cable drew ${weak}: part of it does not heat.`);
  if (expectedA === undefined) {
    return verdict(
      'passed',
      `The cable ${drew}. Its load is not known, so that proves continuity only.`,
    );
  }
  const technology = learned?.technology ?? load.technology;
  const { min, max } = acceptedShares(technology, readings);
  if (currentA + METER_SLACK_A < min * expectedA) {
    return verdict('failed', `The cable ${drew}: part of it does not heat.`);
  }
  if (currentA - METER_SLACK_A > max * expectedA) {
    return verdict('failed', `The cable ${drew}: it is damaged, or not the one described.`);
  }
  return verdict(
    'passed',
    max === Infinity
      ? `The cable drew ${amps(currentA)}. For ${technology ?? 'unknown'} cable, that proves continuity only.`
      : `The cable ${drew}.`,
  );
}

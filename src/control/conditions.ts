// The faults that only control can know.
import type { AlarmKind, Assessment, Condition } from '../readings/conditions.js';
import { formatDuration, SECOND_MS } from '../time/durations.js';
import { formatQuantity, type UnitSystem } from '../units/format.js';
import type { Kept, Loop } from './loop.js';
import type { DisinfectionResult, SelfTestResult } from './model.js';

const circuitKinds: readonly AlarmKind[] = [
  'ground-fault',
  'output-fault',
  'self-test-failed',
  'disinfection-missed',
];

export interface CircuitFacts {
  units: UnitSystem;
  writeFault: string | undefined;
  watchdogFault: string | undefined;
}

export function allClear(subject: string): Assessment {
  return { subject, present: [], absent: circuitKinds };
}

function tripped({ message }: NonNullable<Kept['trip']>): Condition {
  return {
    kind: 'ground-fault',
    message: `${message} The circuit stays off, and does not heat, until the trip is reset.`,
    advice:
      "Have an electrician test the insulation and repair the fault. Then reset the trip on the circuit's page.",
    evidence: { cause: 'trip-latched' },
  };
}

function testFailed({ message, current, expectedCurrent }: SelfTestResult): Condition {
  return {
    kind: 'self-test-failed',
    message: `The self-test failed. ${message}`,
    advice:
      'Before the circuit is needed, check its breaker, RCD and contactor, and measure the cable. Then run the self-test again.',
    evidence: {
      quantity: 'current',
      unit: 'A',
      measured: current ?? undefined,
      expected: expectedCurrent ?? undefined,
    },
  };
}

function holdMissed(result: DisinfectionResult, units: UnitSystem): Condition {
  const { target, peak, hold, held } = result;
  const show = (celsius: number): string => formatQuantity(celsius, '°C', units);
  const seconds = (count: number): string => formatDuration(count * SECOND_MS);
  let found = `it held for ${seconds(held)} at most`;
  if (peak === null) found = 'the sensor could not be read';
  else if (peak < target) found = `it reached ${show(peak)}`;
  return {
    kind: 'disinfection-missed',
    message: `The pipe was not held at ${show(target)} for ${seconds(hold)}: ${found}.`,
    advice:
      'Check that the circuit was free to heat, the insulation is whole and no water was drawn. Then start a disinfection by hand.',
    evidence: { quantity: 'temperature', unit: '°C', measured: peak ?? undefined, limit: target },
  };
}

function outputFault(
  { writeFault, watchdogFault }: CircuitFacts,
  loop: Loop,
): Condition | undefined {
  if (writeFault !== undefined) {
    return {
      kind: 'output-fault',
      message: `The output cannot be switched ${loop.commanded ? 'on' : 'off'}: ${writeFault}.`,
      advice:
        "Check the output's address, and that the relay module is not set to manual or switched by something else.",
      evidence: { cause: 'write-failed' },
    };
  }
  if (watchdogFault === undefined) return undefined;
  return {
    kind: 'output-fault',
    priority: 'low',
    message: `The relay module will not fall back to safe states if polls stop: ${watchdogFault}.`,
    advice: "Update the module's firmware, or set control.watchdog to off in the site file.",
    evidence: { cause: 'watchdog-not-armed' },
  };
}

/** Undefined when all is clear. */
export function assess(loop: Loop, facts: CircuitFacts): Assessment | undefined {
  const { trip, testFailure, disinfectionMiss } = loop.kept;
  const output = outputFault(facts, loop);
  if (!trip && !testFailure && !disinfectionMiss && !output) return undefined;

  const subject = loop.plan.id;
  const present = [
    trip && tripped(trip),
    output,
    testFailure && testFailed(testFailure),
    disinfectionMiss && loop.plan.disinfection && holdMissed(disinfectionMiss, facts.units),
  ].filter((condition) => condition !== undefined);
  return {
    subject,
    present,
    absent: circuitKinds.filter((kind) => !present.some((condition) => condition.kind === kind)),
  };
}

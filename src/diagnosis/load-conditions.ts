// The words and figures of the alarms about current and supply.
import type { AlarmKind, Condition, Evidence } from '../readings/conditions.js';
import { goodValue } from '../readings/poll.js';
import type { ExpectedCurrent } from './expected-load.js';
import type { Outage, Scene } from './scene.js';
import { percent } from './wording.js';

/** How far from a whole number of cables a loss may be, and still be called that. */
const WHOLE_CABLE_DOUBT = 0.3;
/** Each alarm of an outage carries the list, so its size in all grows with the square of this. */
const MOST_CIRCUITS_LISTED = 50;

/** A load as its meter gives it: in amperes, or on a power-only meter in watts. */
function load(scene: Scene, currentA: number): string {
  if (scene.fromPower) return scene.show(currentA * scene.voltageV, 'W');
  return scene.show(currentA, 'A', currentA < 2 ? 2 : 1);
}

function loadEvidence(
  scene: Scene,
  measuredA: number,
  expectedA: number,
  limitA: number,
): Evidence {
  const factor = scene.fromPower ? scene.voltageV : 1;
  const figure = (currentA: number): number => Number((currentA * factor).toPrecision(4));
  return {
    quantity: scene.fromPower ? 'power' : 'current',
    unit: scene.fromPower ? 'W' : 'A',
    measured: figure(measuredA),
    expected: figure(expectedA),
    limit: figure(limitA),
  };
}

function comparison(scene: Scene, expected: ExpectedCurrent, currentA: number): string {
  const { voltageSource, voltageV, temperatureC, circuit } = scene;
  const volts = `${voltageSource === 'measured' ? '' : 'an assumed '}${scene.show(voltageV, 'V')}`;
  const warmthCounts = circuit.design.cable.type.technology === 'self-limiting';
  const warmth =
    warmthCounts && temperatureC !== undefined ? ` and ${scene.show(temperatureC, '°C')}` : '';
  return `draws ${load(scene, currentA)} where ${load(scene, expected.valueA)} is expected at ${volts}${warmth}`;
}

/** A trip that has been reset is not over while the circuit is still dead. */
function resetTrip({ verdicts }: Scene): AlarmKind[] {
  return verdicts.holds('ground-fault') ? [] : ['ground-fault'];
}

export function circuitFailed(scene: Scene, expected: ExpectedCurrent): Condition {
  const { currentA = 0, signal, supplied, temperatureC, circuit } = scene;
  const { setpointC } = circuit.design;
  const call =
    signal || temperatureC === undefined || setpointC === undefined
      ? 'Heat is called for'
      : `It is ${scene.show(temperatureC, '°C')} against a setpoint of ${scene.show(setpointC, '°C')}`;
  const suspects = [
    supplied ? '' : 'the breaker, the RCD, ',
    signal ? '' : 'the thermostat, ',
    'the contactor and the connections',
  ].join('');
  return {
    kind: 'circuit-failed',
    message: `${call}, but the circuit ${comparison(scene, expected, currentA)}.`,
    advice: `${supplied ? 'The meter has voltage, so the cable is probably open, unless a breaker or RCD after the meter has tripped. ' : ''}Have an electrician check ${suspects}, and measure the cable's resistance.`,
    evidence: {
      ...loadEvidence(scene, currentA, expected.valueA, scene.limits.offCurrentA),
      cause: supplied ? 'open-circuit' : 'no-current',
    },
    replaces: ['current-low', 'current-high', 'supply-lost', ...resetTrip(scene)],
  };
}

export function failedAndIsolated(scene: Scene, expected: ExpectedCurrent): Condition {
  const { currentA = 0, limits } = scene;
  return {
    kind: 'circuit-failed',
    message: 'The circuit drew no current when heat was called for, and its supply is now off.',
    advice:
      'If nobody has isolated it for the repair, look at its breaker and RCD. Switch it on again after the repair.',
    evidence: {
      ...loadEvidence(scene, currentA, expected.valueA, limits.offCurrentA),
      cause: 'isolated',
    },
  };
}

export function failedAndUnproven(scene: Scene, expected: ExpectedCurrent): Condition {
  const { currentA = 0, limits } = scene;
  return {
    kind: 'circuit-failed',
    message:
      'The circuit drew no current when heat was called for. The supply is back, but it has not been seen heating since.',
    advice: 'Turn up its thermostat, or run its self-test, to prove the repair.',
    evidence: {
      ...loadEvidence(scene, currentA, expected.valueA, limits.offCurrentA),
      cause: 'unproven',
    },
  };
}

export function supplyLost(scene: Scene): Condition {
  const measured = goodValue(scene.readings.voltage) ?? 0;
  const expected = scene.circuit.design.voltageV;
  const leaked = scene.verdicts.stands('ground-fault');
  const suspect = leaked
    ? 'the RCD has probably tripped, as the cable was leaking to earth'
    : 'a breaker or an RCD has probably tripped';
  return {
    kind: 'supply-lost',
    message: `The supply is at ${scene.show(measured, 'V')} where ${scene.show(expected, 'V')} is expected: ${suspect}.`,
    advice:
      "Look at the circuit's breaker and RCD. If one has tripped, have an electrician test the cable before it is reset.",
    evidence: {
      quantity: 'voltage',
      unit: 'V',
      measured,
      expected,
      cause: leaked ? 'rcd-tripped' : 'breaker-or-rcd',
    },
    // Not an alarm about the current: the supply's return does not mend the cable.
    replaces: resetTrip(scene),
  };
}

export function sharedSupplyLost(scene: Scene, { supply, circuits, names }: Outage): Condition {
  const alone = supplyLost(scene);
  const { measured = 0, expected = 0 } = alone.evidence ?? {};
  const leak = scene.verdicts.stands('ground-fault')
    ? ` ${scene.circuit.name} was leaking to earth, and may have tripped an RCD that they share.`
    : '';
  return {
    ...alone,
    message: `${circuits.length} circuits have lost the supply that ${supply} measures: ${names}. It is at ${scene.show(measured, 'V')} where ${scene.show(expected, 'V')} is expected.`,
    advice: `Look for a power cut, and at the main switch, fuses and RCD that feed these circuits. If one has tripped, have an electrician find out why before it is reset.${leak}`,
    evidence: {
      ...alone.evidence,
      cause: 'shared-supply',
      supply,
      ...(circuits.length <= MOST_CIRCUITS_LISTED && { circuits }),
    },
  };
}

function likelyLoss(scene: Scene, share: number): { cause: string; words: string; advice: string } {
  const { type, count, lengthM } = scene.circuit.design.cable;
  const cables = Math.round(share * count);
  if (cables >= 1 && cables < count && Math.abs(share * count - cables) <= WHOLE_CABLE_DOUBT) {
    return {
      cause: 'cables-open',
      words: `${cables} of ${count} cables ${cables === 1 ? 'is' : 'are'} probably open`,
      advice: 'Have an electrician measure each cable at the junction box.',
    };
  }
  const length = (metres: number): string => scene.show(metres, 'm', 0);
  const lost = `about ${length(share * lengthM * count)} of ${length(lengthM * count)}`;
  if (type.technology === 'self-limiting') {
    return {
      cause: 'length-dead',
      words: `${lost} is probably not heating, or the cable has aged`,
      advice:
        'Have an electrician check the splices and tees, and find where the cable turns cold.',
    };
  }
  return {
    cause: 'load-missing',
    words: `${percent(share)} of the load is missing, as much as ${lost}`,
    advice: "Have an electrician measure the cable's resistance and look for a bad joint.",
  };
}

function firstTimeHint({ memory }: Scene): string {
  if (memory.lastProvenMs !== null) return '';
  return ' It has never been seen to draw the right current, so check the cable in the site file and the meter first.';
}

export function currentLow(scene: Scene, expected: ExpectedCurrent, currentA: number): Condition {
  const { temperatureC, limits, circuit } = scene;
  const { cause, words, advice } = likelyLoss(scene, 1 - currentA / expected.valueA);
  // This alarm speaks for the cold that follows from it.
  const margin = scene.verdicts.stands('current-low') ? limits.deadbands.lowK / 2 : 0;
  const cold = (temperatureC ?? Infinity) < (limits.lowTemperatureC ?? -Infinity) + margin;
  const warmth = cold ? ` It is down to ${scene.show(temperatureC ?? 0, '°C')}.` : '';
  const frost = circuit.design.application === 'pipe-frost';
  const deadStretch = frost ? ' A dead stretch can freeze while the sensor reads warm.' : '';
  const coldPriority = frost ? 'critical' : 'high';
  return {
    kind: 'current-low',
    message: `The circuit ${comparison(scene, expected, currentA)}: ${words}.${warmth}`,
    advice: `${advice}${deadStretch}${firstTimeHint(scene)}`,
    priority: cold ? coldPriority : undefined,
    evidence: { ...loadEvidence(scene, currentA, expected.valueA, expected.minA), cause },
    replaces: ['circuit-failed', 'current-high'],
  };
}

export function currentHigh(scene: Scene, expected: ExpectedCurrent, currentA: number): Condition {
  const { breakerA = Infinity } = scene.circuit.design;
  const overloaded = currentA > breakerA;
  const breaker = overloaded ? ` That is more than its ${scene.show(breakerA, 'A')} breaker.` : '';
  return {
    kind: 'current-high',
    message: `The circuit ${comparison(scene, expected, currentA)}.${breaker}`,
    advice: `Have an electrician look for a damaged or wet cable, or another load on this feed.${firstTimeHint(scene)}`,
    priority: overloaded ? 'high' : undefined,
    evidence: loadEvidence(scene, currentA, expected.valueA, expected.maxA),
    replaces: ['circuit-failed', 'current-low'],
  };
}

export function stuckOn(scene: Scene, currentA: number): Condition {
  const { signal, temperatureC, limits } = scene;
  const warmth = temperatureC === undefined ? '' : ` It is ${scene.show(temperatureC, '°C')}.`;
  const suspect =
    signal === false ? 'contactor is probably welded' : 'thermostat or contactor is stuck';
  return {
    kind: 'stuck-on',
    message: `The circuit draws ${load(scene, currentA)} where none is expected, as no heat is needed: the ${suspect}.${warmth}`,
    advice:
      'Have an electrician check the contactor and any hand switch. Do not just switch the circuit off while it is needed against frost.',
    priority: (temperatureC ?? -Infinity) > limits.highTemperatureC ? 'high' : undefined,
    evidence: loadEvidence(scene, currentA, 0, limits.offCurrentA),
  };
}

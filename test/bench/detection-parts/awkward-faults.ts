// The faults of the awkward sites. All is judged from the plant's truth, not from the diagnosis.
// Harm is ice, a tripped RCD, or `deadlineH` hours in which `counts` held, whichever comes first.
// `acts` tells that the fault has made a difference, so that no earlier alarm can have found it.
import { cableTypes, setpointOf } from '../../../src/simulator/index.js';

const has = (circuit, role) => circuit.roles.includes(role);
const isHot = ({ application }) => application === 'hot-water';
const onAir = ({ habits }) => habits.airThermostat === true;
const isSelfLimiting = ({ cable }) => cableTypes[cable.type].kind === 'self-limiting';
const always = () => true;
const called = (truth) => truth.heatCalled;
const live = (truth) => truth.energised;

/** With no demand point, a dead cable on a frost pipe has no deadline but the ice. */
const plainlyCalled = (truth, circuit) =>
  truth.heatCalled && (has(circuit, 'demand') || isHot(circuit));

/** With no demand point, an air thermostat might still be calling 5 K over its setpoint. */
const plainlyIdle = (truth, circuit) =>
  !truth.heatCalled &&
  (has(circuit, 'demand') || !onAir(circuit) || truth.ambientC > setpointOf(circuit) + 5);

function partialLoss(label, fits) {
  return {
    label,
    fits,
    make: (random) => ({ kind: 'partial-loss', share: random.between(0.25, 0.75) }),
    acts: live,
    // The dead stretch of a real pipe cools as if it had no cable, which the plant does not model.
    deadlineH: 3,
    counts: live,
    kinds: () => ['current-low'],
  };
}

/** Only a heat balance can tell these, and that needs the air's temperature. */
function misleadingSensor(label, make, days) {
  return {
    label,
    fits: (circuit) => circuit.habits.oneSensor && has(circuit, 'ambient'),
    make,
    days,
    acts: always,
    kinds: () => ['sensor-fault'],
  };
}

export const awkwardFaults = [
  {
    label: 'Open cable',
    fits: always,
    make: () => ({ kind: 'open-cable' }),
    acts: called,
    deadlineH: 6,
    counts: plainlyCalled,
    kinds: () => ['circuit-failed'],
  },
  {
    label: 'Tripped breaker',
    fits: always,
    make: () => ({ kind: 'breaker-tripped' }),
    acts: (truth, circuit) =>
      has(circuit, 'voltage') || 'standingLoad' in circuit.habits || called(truth),
    deadlineH: 6,
    counts: (truth, circuit) => has(circuit, 'voltage') || plainlyCalled(truth, circuit),
    kinds: (circuit) => ['supply-lost', ...(has(circuit, 'voltage') ? [] : ['circuit-failed'])],
  },
  partialLoss('Constant wattage, 25–75 % lost', (circuit) => !isSelfLimiting(circuit)),
  partialLoss(
    'Self-limiting, 25–75 % lost',
    (circuit) => isSelfLimiting(circuit) && !onAir(circuit),
  ),
  partialLoss('The same, air thermostat', onAir),
  {
    label: 'Welded contactor',
    fits: (circuit) => !onAir(circuit) || has(circuit, 'demand') || has(circuit, 'ambient'),
    make: () => ({ kind: 'welded-contactor' }),
    acts: (truth) => !truth.heatCalled,
    deadlineH: 24,
    counts: plainlyIdle,
    kinds: () => ['stuck-on'],
  },
  {
    label: 'Thermostat never calls',
    fits: always,
    make: () => ({ kind: 'thermostat-failed' }),
    acts: always,
    deadlineH: 12,
    counts: (truth, circuit) => isHot(circuit) && truth.temperatureC < 50,
    // Only a demand point tells it from an open cable.
    kinds: (circuit) => [
      'temperature-low',
      ...(has(circuit, 'demand') && has(circuit, 'temperature') ? [] : ['circuit-failed']),
    ],
  },
  misleadingSensor(
    'Sensor drifts up',
    (random) => ({ kind: 'thermostat-sensor-drift', kelvinPerDay: random.between(0.3, 1.5) }),
    25,
  ),
  misleadingSensor('Sensor off, in warmer air', (random) => ({
    kind: 'thermostat-sensor-in-air',
    roomC: random.between(10, 20),
  })),
  {
    ...misleadingSensor(
      'Sensor off, on the cable',
      (random) => ({
        kind: 'thermostat-sensor-on-cable',
        riseK: random.between(15, 40),
      }),
      25,
    ),
    // It still heats, so the pipe hovers above ice long before it freezes.
    deadlineH: 12,
    counts: (truth) => truth.temperatureC < 1.5,
  },
  {
    label: 'Leakage grows to a trip',
    fits: (circuit) => has(circuit, 'leakage'),
    make: (random) => ({ kind: 'leakage-growing', maPerHour: random.between(0.3, 2) }),
    days: 25,
    acts: live,
    kinds: () => ['ground-fault'],
  },
];

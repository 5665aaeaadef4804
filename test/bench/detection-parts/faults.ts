// The faults of the scoreboard. `shows` says, from the plant's truth and not from the diagnosis,
// whether the circuit's instruments could show the fault in this poll.
import { cableTypes, setpointOf, switchingOf } from '../../../src/simulator/index.js';

const has = (role) => (circuit) => circuit.roles.includes(role);
const good = (reading) => reading?.quality === 'good';
const metered = ({ readings }) => good(readings.current) || good(readings.power);
const isSelfLimiting = ({ cable }) => cableTypes[cable.type].kind === 'self-limiting';
const isConstantWattage = (circuit) => !isSelfLimiting(circuit);
const isSwitched = (circuit) => switchingOf(circuit).kind !== 'always-on';
const any = () => true;

/** Without a demand point, only a temperature 3 K (hot water 6 K) under the setpoint tells. */
function callShows({ circuit, truth, readings }) {
  if (!truth.heatCalled) return false;
  if (has('demand')(circuit)) return good(readings.demand);
  if (!isSwitched(circuit)) return true;
  const underK = circuit.application === 'hot-water' ? 6 : 3;
  return good(readings.temperature) && truth.temperatureC < setpointOf(circuit) - underK;
}

const noCurrentShows = (seen) => metered(seen) && callShows(seen);
const loadShows = (seen) => metered(seen) && seen.truth.energised;
const supplyShows = (seen) =>
  has('voltage')(seen.circuit) ? good(seen.readings.voltage) : noCurrentShows(seen);
const supplyKind = (circuit) => (has('voltage')(circuit) ? 'supply-lost' : 'circuit-failed');
const temperatureShows = ({ readings }) => readings.temperature.cause !== 'no-reply';

function partialLoss(label, fits, from, to) {
  const make = (random) => ({ kind: 'partial-loss', share: random.between(from, to) });
  return { label, fits, make, shows: loadShows, kind: () => 'current-low' };
}

function plain(label, fault, fits, shows, kind) {
  return {
    label,
    fits,
    make: () => fault,
    shows,
    kind: typeof kind === 'string' ? () => kind : kind,
  };
}

export const faults = [
  plain('Open cable', { kind: 'open-cable' }, any, noCurrentShows, 'circuit-failed'),
  plain('Tripped breaker', { kind: 'breaker-tripped' }, any, supplyShows, supplyKind),
  plain('Tripped RCD', { kind: 'rcd-tripped' }, any, supplyShows, (circuit) =>
    has('trip')(circuit) ? 'ground-fault' : supplyKind(circuit),
  ),
  partialLoss('Constant wattage, 15–50 % lost', isConstantWattage, 0.15, 0.5),
  partialLoss('Constant wattage, 5–15 % lost', isConstantWattage, 0.05, 0.15),
  partialLoss('Self-limiting, 30–60 % lost', isSelfLimiting, 0.3, 0.6),
  partialLoss('Self-limiting, 10–30 % lost', isSelfLimiting, 0.1, 0.3),
  {
    ...plain(
      'One of several cables',
      { kind: 'partial-loss', cables: 1 },
      ({ cable }) => cable.count > 1,
      loadShows,
      'current-low',
    ),
    says: / 1 of \d cables /,
  },
  {
    ...plain('Current 30–80 % too high', undefined, any, loadShows, 'current-high'),
    make: (random) => ({ kind: 'overcurrent', factor: random.between(1.3, 1.8) }),
  },
  plain(
    'Welded contactor',
    { kind: 'welded-contactor' },
    isSwitched,
    (seen) => metered(seen) && !seen.truth.heatCalled,
    'stuck-on',
  ),
  plain(
    'Thermostat never calls',
    { kind: 'thermostat-failed' },
    (circuit) => circuit.application === 'pipe-frost' && has('temperature')(circuit),
    ({ truth, readings }) => good(readings.temperature) && truth.temperatureC < 1,
    (circuit) => (has('demand')(circuit) ? 'temperature-low' : 'circuit-failed'),
  ),
  plain(
    'Leakage of 22 mA',
    { kind: 'ground-leakage' },
    has('leakage'),
    ({ truth, readings }) => good(readings.leakage) && truth.energised,
    'ground-fault',
  ),
  plain(
    'Insulation at 5 MΩ',
    { kind: 'insulation-low' },
    has('insulationResistance'),
    ({ readings }) => good(readings.insulationResistance),
    'insulation-resistance-low',
  ),
  plain(
    'Sensor open',
    { kind: 'sensor-open' },
    has('temperature'),
    temperatureShows,
    'sensor-fault',
  ),
  plain(
    'Sensor shorted',
    { kind: 'sensor-short' },
    has('temperature'),
    temperatureShows,
    'sensor-fault',
  ),
  {
    ...plain(
      'Sensor frozen',
      { kind: 'sensor-frozen' },
      has('temperature'),
      temperatureShows,
      'sensor-fault',
    ),
    days: 4,
  },
  {
    ...plain(
      'Weekly hold not run',
      { kind: 'disinfection-failed' },
      (circuit) => switchingOf(circuit).disinfection,
      temperatureShows,
      'disinfection-missed',
    ),
    days: 9,
  },
];

/** It follows from a fault in the main circuit, and is not injected itself. */
export const reserveStart = {
  label: 'Reserve starts',
  shows: loadShows,
  kind: () => 'reserve-active',
};

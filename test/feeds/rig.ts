import { combined } from '../../src/readings/parts.js';
import { rig } from '../diagnosis/rig.js';
import { exampleSiteData } from '../support/site.js';

export const lines = (role) => [1, 2, 3].map((line) => `meter.${role}-l${line}`);

/** The example site with these circuits, eight thermostat contacts, and cables of round figures. */
export function siteWith(circuits) {
  const data = exampleSiteData();
  for (let n = 1; n <= 8; n++) {
    data.devices.io.points[`call${n}`] = { table: 'discrete', address: n };
    data.devices.io.points[`relay${n}`] = { table: 'coil', address: n };
  }
  const cables = {
    // Each 10 m draws 1 A.
    plain: { technology: 'constant-wattage', output: '23 W/m', voltage: '230 V' },
    'plain 400': { technology: 'constant-wattage', output: '23 W/m', voltage: '398.4 V' },
  };
  return { ...data, cables, circuits, zones: undefined };
}

/** 10 A in each line, and 6.9 kW. */
export function threePhase(connection, points = {}) {
  return {
    application: 'pipe-frost',
    cable: { type: connection === 'delta' ? 'plain 400' : 'plain', length: '100 m', count: 3 },
    connection,
    setpoint: '5 °C',
    points: { current: lines('current'), voltage: lines('voltage'), demand: 'io.call1', ...points },
  };
}

/** Turns each list of values in a poll into the reading of a list of points. */
export function readLists({ samples }) {
  for (const { readings } of samples) {
    for (const [role, { value: values, timeMs }] of Object.entries(readings)) {
      if (!Array.isArray(values)) continue;
      const broken = { value: null, quality: 'bad', cause: 'sensor-open', timeMs };
      const parts = values.map((value) =>
        value === null ? broken : { value, quality: 'good', timeMs },
      );
      readings[role] = combined(role, parts);
    }
  }
}

export function feedRig(circuits, pollS = 10) {
  const made = rig(siteWith(circuits), pollS);
  const { run } = made;
  return Object.assign(made, {
    run: (seconds, values) => run(seconds, values, readLists),
    /** As "subject kind". */
    standing: () =>
      made.engine
        .list()
        .filter(({ active }) => active)
        .map(({ subject, kind }) => `${subject} ${kind}`),
  });
}

/** Frost pipes that draw `{id: amperes}` through one meter. `points` changes those of the nth. */
export function onOneMeter(sizesA, points = () => ({})) {
  const circuits = Object.entries(sizesA).map(([id, sizeA], index) => [
    id,
    {
      application: 'pipe-frost',
      cable: { type: 'plain', length: `${10 * sizeA} m` },
      setpoint: '5 °C',
      points: {
        current: 'meter.current-l1',
        voltage: 'meter.voltage-l1',
        demand: `io.call${index + 1}`,
        ...points(index + 1),
      },
    },
  ]);
  return Object.fromEntries(circuits);
}

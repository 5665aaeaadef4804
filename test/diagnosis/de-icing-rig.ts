import { exampleSiteData } from '../support/site.js';
import { rig } from './rig.js';

const POINTS = {
  current: 'meter.current-l1',
  voltage: 'meter.voltage-l1',
  temperature: 'io.t1',
  ambient: 'io.t2',
  demand: 'io.call1',
  moisture: 'io.wet',
};

export const WEATHER = ['current', 'ambient', 'moisture'];

/** A site with one circuit, polled every minute. `run` takes seconds and that circuit's values. */
export function deIcingRig(keys, roles) {
  const data = exampleSiteData();
  data.devices.io.points.wet = { table: 'discrete', address: 1 };
  const points = Object.fromEntries(roles.map((role) => [role, POINTS[role]]));
  const site = rig({ ...data, circuits: { pipe: { ...keys, points } }, zones: undefined }, 60);
  // A sensor that never moves would be taken for hung.
  const stirred = (values, goneS) => {
    const jitterK = goneS % 120 === 0 ? 0 : 0.1;
    const sensors = ['ambient', 'temperature'].filter((role) => typeof values[role] === 'number');
    return {
      ...values,
      ...Object.fromEntries(sensors.map((role) => [role, values[role] + jitterK])),
    };
  };
  return Object.assign(site, {
    weather: (seconds, values) => site.pipe(seconds, (goneS) => stirred(values, goneS)),
  });
}

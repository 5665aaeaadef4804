// From the launch of `heatwarden run` to its first diagnosed poll, at 1,000 circuits.
import { prepareSite, startPlant, startService, withCleanUp } from './rig.js';
import { percentile } from './usage.js';

const STARTS = 5;

export async function startRows({ influx }) {
  const site = await prepareSite(await startPlant(1000), influx);
  const timesS = [];
  while (timesS.length < STARTS) {
    timesS.push((await withCleanUp(() => startService(site))).startMs / 1000);
  }
  const [medianS, worstS] = [percentile(timesS, 50), Math.max(...timesS)];
  return [
    {
      measure: 'Start to first diagnosed poll',
      result: `median ${medianS.toFixed(2)} s, worst of ${STARTS} ${worstS.toFixed(2)} s`,
      target: 'under 3 s',
      met: worstS < 3,
    },
  ];
}

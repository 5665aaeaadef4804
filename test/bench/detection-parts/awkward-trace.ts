// Writes the runs of one site as logs that `heatwarden replay` reads, with the truth beside them.
import { mkdtempSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { siteFileOf } from './awkward-runs.js';

const TRUTH_TITLES = ['truePipe', 'trueCall', 'trueIce', 'trueFault', 'alarmChanges'];

/** Gives a function that does a run with a tracer, and writes its log under a name. */
export function traceFolder(site) {
  const folder = mkdtempSync(join(tmpdir(), `${site.id}-`));
  const [{ roles }] = site.plant.circuits;
  writeFileSync(join(folder, 'site.yaml'), siteFileOf(site));
  return (name, run) => {
    const rows = [['time', 'circuit', ...roles, ...TRUTH_TITLES]];
    const result = run(({ timeMs, samples: [{ readings }] }, truth, changes) =>
      rows.push([
        new Date(timeMs).toISOString(),
        site.id,
        ...roles.map((role) => readings[role].value),
        truth.temperatureC.toFixed(2),
        Number(truth.heatCalled),
        Number(truth.frozen),
        truth.faults[0]?.kind,
        changes.map(({ action, alarm }) => `${action} ${alarm.kind}`).join(' + '),
      ]),
    );
    const path = join(folder, `${name}.csv`);
    writeFileSync(path, `${rows.map((row) => row.join(',')).join('\n')}\n`);
    console.log(`Wrote ${path}`);
    return result;
  };
}

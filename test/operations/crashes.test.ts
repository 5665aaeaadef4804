// Kills the built service while alarms come and go, and people acknowledge and inspect.
import { setTimeout as pause } from 'node:timers/promises';
import { describe, expect, it, onTestFinished } from 'vitest';
import { uniformAt } from '../../src/simulator/random.js';
import { cliPath } from '../support/cli.js';
import { startProcess } from '../support/processes.js';
import { pymodbus } from '../support/pymodbus.js';
import { prepareService, runService } from '../support/service.js';
import { historyTimes, startPlant } from './plant.js';

/** Each kill costs a start, so two services share them. */
const SEEDS = [1, 2];
const KILLS_EACH = 25;
const LONGEST_RUN_MS = 900;

/** Acts as an operator until the service dies, and notes each thing that it confirmed. */
async function operate(service, plant, confirmed) {
  for (;;) {
    const alarms = await service.get('/api/v1/alarms');
    for (const { id } of alarms) confirmed.alarms.add(id);
    await plant.setPipeBroken(!alarms.some(({ active }) => active));
    for (const { id } of alarms.filter(({ acknowledged }) => !acknowledged)) {
      const { ok } = await service.request('POST', `/api/v1/alarms/${id}/acknowledge`, {
        comment: id,
      });
      if (ok) confirmed.acknowledgements.add(id);
    }

    const notes = `Inspection ${confirmed.attempts++}`;
    const inspection = { circuit: 'main', date: '2025-10-14', insulationResistance: 1800, notes };
    await service.post('/api/v1/inspections', inspection);
    confirmed.inspections.add(notes);

    // The last point is the open interval.
    for (const time of (await historyTimes(service)).slice(0, -1)) confirmed.history.add(time);
    await pause(20);
  }
}

async function killRepeatedly(seed) {
  const plant = await startPlant();
  const prepared = await prepareService({
    ...plant.siteData,
    poll: '100 ms',
    alarms: { delay: 0 },
  });
  const confirmed = {
    alarms: new Set(),
    acknowledgements: new Set(),
    inspections: new Set(),
    history: new Set(),
    attempts: 0,
  };
  let startUpMs = 1000;

  for (let kill = 0; kill < KILLS_EACH; kill++) {
    const share = uniformAt(seed, kill);
    // One in five falls into the start-up, the very first among them.
    if (kill % 5 === 0) {
      const { siteFile, dataFolder } = prepared;
      const args = [cliPath, 'run', '--site', siteFile, '--data', dataFolder, '--port', '0'];
      const starting = startProcess(process.execPath, args);
      await pause((0.5 + share / 2) * startUpMs);
      await starting.stop('SIGKILL');
      continue;
    }

    const startedMs = performance.now();
    const service = await runService(prepared);
    onTestFinished(() => service.stop());
    startUpMs = performance.now() - startedMs;
    await service.waitUntilHealthy();
    const operating = operate(service, plant, confirmed).catch((error) => error);
    await pause(share * LONGEST_RUN_MS);
    await service.stop('SIGKILL');
    // Only the lost connection may have ended it, and no error answer.
    expect(String(await operating)).toMatch(/^TypeError: (fetch failed|terminated)$/);
  }
  return { prepared, confirmed };
}

async function expectNothingLost({ prepared, confirmed }) {
  const service = await runService(prepared);
  onTestFinished(() => service.stop());
  await service.waitUntilHealthy();
  const { alarms } = await service.get('/api/v1/alarms/log?limit=1000');
  const found = {
    alarms: alarms.map(({ id }) => id),
    acknowledgements: alarms.map(({ acknowledgement }) => acknowledgement?.comment),
    inspections: (await service.get('/api/v1/inspections')).map(({ notes }) => notes),
    history: await historyTimes(service),
  };
  for (const [what, kept] of Object.entries(found)) {
    expect(confirmed[what].size, `confirmed ${what}`).toBeGreaterThan(0);
    expect(
      [...confirmed[what]].filter((each) => !kept.includes(each)),
      `lost ${what}`,
    ).toEqual([]);
  }
}

describe.skipIf(!pymodbus)('50 kills at random moments', () => {
  it('lose nothing that was confirmed, and no closed interval', { timeout: 900_000 }, async () => {
    for (const run of await Promise.all(SEEDS.map(killRepeatedly))) await expectNothingLost(run);
  });
});

import { describe, expect, it } from 'vitest';
import { MINUTE, pipe, rig } from './rig.js';

const roles = ['temperature', 'current', 'voltage'];
const unsized = { cable: { technology: 'constant-wattage' }, breaker: '16 A', roles };

async function tested(site, values = {}) {
  await site.poll({ temperature: 10, ...values });
  await site.run(MINUTE);
  site.order('self-test-requested');
  await site.run(MINUTE);
  return site.view().selfTest.last;
}

function heatWhileWatched(site, minutes) {
  return site.run(minutes * MINUTE, () => site.running.service.diagnosis.diagnose(site.read()));
}

describe('control of a load without paperwork', () => {
  const settings = { poll: '10 s' };

  it('tests for continuity until the load is learned, and then for its size', async () => {
    const site = rig({ a: pipe({}, unsized) }, { settings });
    expect(await tested(site, { current: 0 })).toMatchObject({ outcome: 'failed' });
    expect(await tested(site, { current: 6 })).toMatchObject({
      outcome: 'passed',
      expectedCurrent: null,
      message: expect.stringContaining('continuity only'),
    });
    await site.poll({ temperature: 3 });
    await heatWhileWatched(site, 15);
    expect(await tested(site, { current: 4 })).toMatchObject({
      outcome: 'failed',
      expectedCurrent: 6,
    });
  });

  it("sets its breaker's rating aside under a current limit, until the load is learned", async () => {
    const control = { stagger: 0, currentLimit: '18 A' };
    const site = rig({ a: pipe({}, unsized), b: pipe() }, { settings: { ...settings, control } });
    site.values.b.temperature = 4;
    await site.poll({ temperature: 2, current: 6 });
    await site.run(MINUTE);
    expect([site.heats('a'), site.heats('b')]).toEqual([true, false]);
    await heatWhileWatched(site, 12);
    expect([site.heats('a'), site.heats('b')]).toEqual([true, true]);
  });
});

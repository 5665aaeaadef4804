import { describe, expect, it } from 'vitest';
import { HOUR, pipe, rig, SECOND } from './rig.js';

/** What the API and the pre-season report make of a mild pipe, after `act`. */
async function standing(act, { control, dryRun } = {}) {
  const site = rig({ a: pipe(control) }, { start: '2026-01-15T12:00:00Z', dryRun });
  await site.poll();
  await act(site);
  await site.run(4 * SECOND);
  const { diagnosis, live, maintenance } = site.running.service;
  diagnosis.diagnose(site.read());
  const { workList } = await maintenance.readiness();
  const holds = workList.filter(
    ({ status, code }) => status !== 'unproven' && !/^design/.test(code),
  );
  return [live.circuits()[0].status, ...holds.map(({ status, code }) => `${status} ${code}`)];
}

const nothing = () => undefined;

describe('a circuit that will not heat when it gets cold', () => {
  it('is neither idle nor ready while locked out', async () => {
    const lockOut = (site) => site.order('locked-out', { comment: 'Valve change' });
    expect(await standing(lockOut)).toEqual(['held-off', 'not-ready locked-out']);
  });

  it('is both again when the lock-out ends', async () => {
    const lockAndEnd = (site) => {
      site.order('locked-out', { comment: 'Valve change' });
      site.order('lock-out-ended');
    };
    expect(await standing(lockAndEnd)).toEqual(['idle']);
  });

  it('stays so after a trip, though the RCD is closed again', async () => {
    const trip = async (site) => {
      site.values.a.trip = 1;
      await site.run(30 * SECOND);
      site.values.a.trip = 0;
    };
    expect((await standing(trip)).slice(1)).toEqual(['not-ready ground-fault']);
  });

  it('needs attention while it is off by hand', async () => {
    const off = (site) => site.order('override-set', { on: false, durationMs: HOUR });
    expect(await standing(off)).toEqual(['held-off', 'needs-attention manual-off']);
  });

  it.each([
    ['2026-01-16', ['held-off', 'not-ready not-before']],
    ['2026-01-15', ['idle']],
  ])('with notBefore %s is %j on 15 January', async (notBefore, expected) => {
    expect(await standing(nothing, { control: { notBefore } })).toEqual(expected);
  });

  it('is not held off by a dry run, in which something else switches it', async () => {
    const off = (site) => site.order('override-set', { on: false, durationMs: HOUR });
    const [status] = await standing(off, { dryRun: true });
    expect(status).toBe('idle');
  });
});

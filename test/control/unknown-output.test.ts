import { expect, it } from 'vitest';
import { MINUTE, pipe, rig } from './rig.js';

/** Polls read the output as `reading`, whatever the relay holds. */
function misread(site, reading) {
  const { read } = site;
  site.read = () => {
    const poll = read();
    Object.assign(poll.samples[0].readings.output, reading);
    return poll;
  };
}

it('switches off a relay that took "on" and never showed it', async () => {
  const site = rig({ a: pipe() });
  misread(site, { value: 0 });
  await site.poll({ temperature: 2 });
  expect(await site.run(MINUTE)).toBe(1);
  expect(site.alarmKinds()).toEqual(['output-fault']);
  expect(await site.poll({ temperature: 20 })).toBe(false);
  site.writes.length = 0;
  await site.run(MINUTE);
  expect(site.writes).toEqual([]);
});

it.each(['rejected', 'no-value'])('heats and stops with an output read as %s', async (cause) => {
  const site = rig({ a: pipe() });
  misread(site, { value: null, quality: 'bad', cause });
  expect(await site.poll({ temperature: 2 })).toBe(true);
  expect(await site.run(10 * MINUTE)).toBe(1);
  expect(site.writes.length).toBeLessThan(30);
  expect(site.alarms()).toMatchObject([
    { kind: 'output-fault', message: expect.stringContaining('refuses to read it') },
  ]);
  expect(await site.poll({ temperature: 20 })).toBe(false);
});

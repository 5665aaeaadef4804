import { expect, it } from 'vitest';
import { siteFrom } from '../support/site.js';
import { startReceiver } from './receivers.js';
import { MINUTE, siteData, startRig } from './rig.js';

const sendTest = (rig) => rig.running.service.notifier.channels.get('duty').test();

async function change(event, rig, data) {
  if (event === 'reload') {
    await rig.running.reload(siteFrom(data));
    return rig;
  }
  await rig.running.stop();
  return startRig(data, { start: '2026-01-15T01:00:00Z', surroundings: { store: rig.store } });
}

it.each(['reload', 'restart'])('a %s does not mend a channel, but a test does', async (event) => {
  const [duty, spare] = [await startReceiver(), await startReceiver()];
  const data = siteData({ channels: { duty: duty.channel, spare: spare.channel } });
  let rig = startRig(data);
  await sendTest(rig);
  duty.answer = () => 401;
  await sendTest(rig);
  await rig.pass(2 * MINUTE);
  const failing = rig.channel('duty');
  expect(failing).toMatchObject({ state: 'failing', pending: 0 });

  data.circuits.pipe.name = 'Another name';
  rig = await change(event, rig, data);
  await rig.pass(MINUTE);
  expect(rig.channel('duty')).toEqual(failing);

  data.notifications.channels.duty = { ...duty.channel, url: `${duty.url}-new` };
  rig = await change(event, rig, data);
  await rig.pass(MINUTE);
  expect(rig.channel('duty')).toMatchObject({ state: 'untried', error: null });
  expect(spare.events()).toEqual(['raised']);

  duty.answer = () => 200;
  await sendTest(rig);
  await rig.pass(1000);
  expect(spare.events()).toEqual(['raised', 'cleared']);
  rig = await change(event, rig, data);
  expect(rig.channel('duty').state).toBe('ok');
});

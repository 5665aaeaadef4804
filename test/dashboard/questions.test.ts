// A question about the description, from the readings to the button and the audit trail.
import { afterAll, afterEach, beforeAll, describe, expect, it } from 'vitest';
import { Store } from '../../src/store/store.js';
import { chromiumPath, launchBrowser } from '../support/browser.js';
import { pymodbus } from '../support/pymodbus.js';
import { prepareService, runService } from '../support/service.js';
import { pinnedClock } from '../support/shifted-time.js';
import { pollOf, startSite } from '../support/site.js';
import {
  answer,
  button,
  card,
  FLOOR_A,
  openAs,
  PIPE_A,
  startPanel,
  textOf,
  visit,
} from './support.js';

const QUESTION = 'description-question';
const [MORE_A, LESS_A] = [1.13 * PIPE_A, 0.8 * FLOOR_A];

/** A question takes ten minutes of heating, which are played into the data folder beforehand. */
async function playFirstHour(data, dataFolder) {
  const store = Store.open(dataFolder);
  const { running, clock } = startSite({ ...data, poll: '60 s' }, { store });
  const heating = (current) => ({ current, voltage: 230, temperature: 4.8, demand: 1 });
  for (let minute = 0; minute < 60; minute++) {
    const poll = pollOf(clock, { pipe: heating(MORE_A), main: heating(LESS_A) });
    running.service.alarms.process(running.service.diagnosis.diagnose(poll).batch);
    clock.advance(60_000);
  }
  await running.stop();
  store.close();
}

describe.skipIf(!chromiumPath || !pymodbus)('a question about the description', () => {
  let panel, service, browser, page, mishaps;
  const alarmsOf = async (id) =>
    (await service.get('/api/v1/alarms')).filter(({ subject, active }) => active && subject === id);
  const kindsOf = async (id) => (await alarmsOf(id)).map(({ kind }) => kind);
  const reply = (id, body) => service.request('POST', `/api/v1/alarms/${id}/answer`, body);

  beforeAll(async () => {
    [panel, browser] = await Promise.all([startPanel(), launchBrowser()]);
    await panel.setCurrent(1, MORE_A);
    await panel.setCurrent(2, LESS_A);
    const prepared = await prepareService(panel.siteData());
    await playFirstHour(panel.siteData(), prepared.dataFolder);
    service = await runService(prepared, [], { env: pinnedClock().env });
    ({ page, mishaps } = await openAs('operator', browser, service));
  });
  afterEach(() => expect(mishaps).toEqual([]));
  afterAll(() => Promise.all([browser?.close(), service?.stop(), panel?.server.close()]));

  it('is accepted once, and the circuit then says where its yardstick comes from', async () => {
    const [{ id, kind }] = await alarmsOf('pipe');
    expect(kind).toBe(QUESTION);
    const unclear = await reply(id, { answer: 'yes' });
    expect([unclear.status, await unclear.text()]).toEqual([
      400,
      expect.stringContaining('normal, fault'),
    ]);

    await visit(page, 'circuits/pipe');
    await textOf(card(page, 'Alarms')).toContain('draws 13 % more than 52 m would');
    await button(page, /^Accept as normal/).click();
    await answer(page, 'Accept as normal', { 'Comment (optional)': 'It is the 59 m cable.' });
    await textOf(card(page, 'Condition and use')).toContain('operator accepted that');
    await textOf(card(page, 'Condition and use')).toContain('cannot show damage that is older');

    expect(await service.get(`/api/v1/alarms/${id}`)).toMatchObject({ state: 'normal' });
    const { load } = await service.get('/api/v1/circuits/pipe/diagnosis');
    expect(load).toMatchObject({ source: 'learned', current: 4.6, question: { answer: 'normal' } });
    expect(JSON.stringify(await service.get('/api/v1/audit'))).toMatch(
      /accepted-as-normal[^}]*other-load: It is the 59 m cable/,
    );
    const again = await reply(id, { answer: 'fault' });
    expect([again.status, await again.text()]).toEqual([
      409,
      expect.stringContaining('no longer open'),
    ]);
    expect(await kindsOf('pipe')).toEqual([]);
  });

  it('becomes the alarm of a fault, if that is the answer', async () => {
    await visit(page, 'circuits/main');
    await button(page, /^It is a fault/).click();
    await answer(page, 'It is a fault');
    await expect.poll(() => kindsOf('main')).toEqual(['current-low']);
    const refused = await reply((await alarmsOf('main'))[0].id, { answer: 'normal' });
    expect([refused.status, await refused.text()]).toEqual([
      409,
      expect.stringContaining('not a question'),
    ]);
  });
});

import { describe, expect, it, onTestFinished } from 'vitest';
import { PIPE_A, startPanel } from '../dashboard/support.js';
import { startReceiver } from '../notify/receivers.js';
import { pymodbus } from '../support/pymodbus.js';
import { startService } from '../support/service.js';

describe.skipIf(!pymodbus)('the checklist of commissioning', () => {
  it('ticks only what was seen and answered, and only while that holds', async () => {
    const panel = await startPanel();
    onTestFinished(() => panel.server.close());
    let status = 400;
    const phone = await startReceiver(() => status);
    const service = await startService({
      ...panel.siteData(),
      notifications: {
        channels: { phone: { type: 'webhook', url: phone.url } },
        routes: [{ channels: ['phone'], circuits: ['pipe', 'main'] }],
      },
    });
    onTestFinished(() => service.stop());
    const checklist = () => service.get('/api/v1/commissioning');
    const checkOf = (id, check) =>
      expect.poll(async () => {
        const { state, detail } = (await checklist()).circuits.find((each) => each.id === id)[
          check
        ];
        return `${state}: ${detail}`;
      });
    const sendTest = (body) => service.post('/api/v1/commissioning/test-alarms', body);
    const confirm = (code) =>
      service.request('POST', '/api/v1/commissioning/confirmations', { code });
    async function edit(path, value) {
      const { revision } = await service.get('/api/v1/site/settings');
      await service.json('PATCH', '/api/v1/site/settings', { revision, edits: [{ path, value }] });
    }

    await checkOf('pipe', 'read').toBe('passed: Good readings from 5 inputs.');
    await checkOf('pipe', 'heating').toMatch(
      new RegExp(`^passed: ${PIPE_A} A at .*, within the expected`),
    );
    await checkOf('reserve', 'heating').toMatch(/^open: Not yet/);
    await checkOf('pipe', 'told').toBe('open: Not yet. Send a test alarm.');
    await checkOf('reserve', 'told').toBe('failed: No route sends its failure to anybody.');

    expect(await sendTest({ circuits: ['pipe', 'reserve'] })).toEqual({
      sent: [{ channel: 'phone', circuits: ['pipe'] }],
      unrouted: ['reserve'],
    });
    await checkOf('pipe', 'told').toMatch(
      /^failed: A test alarm could not be sent by phone\. .*400/,
    );
    status = 200;
    await sendTest({ circuits: ['pipe'] });
    await checkOf('pipe', 'told').toBe(
      'open: A test alarm was delivered by phone, but nobody has typed its code.',
    );
    expect((await (await confirm('12')).json()).error).toContain(
      'code: no test alarm has this code',
    );
    const [, code] = /code (\d{6})/.exec(
      phone.taken().findLast(({ event }) => event === 'message').text,
    );
    expect(JSON.stringify(await service.get('/api/v1/notifications/deliveries'))).not.toContain(
      code,
    );
    expect((await confirm(code)).status).toBe(200);
    await checkOf('pipe', 'told').toMatch(/^passed: .* and tests typed its code at/);
    await checkOf('main', 'told').toBe('open: Not yet. Send a test alarm.');
    expect(await checklist()).toMatchObject({
      summary: '1 of 3 circuits is proven.',
      awaitingCode: [],
    });

    const record = (format) =>
      service.request('GET', `/api/v1/commissioning/record?format=${format}`);
    expect(await (await record('pdf')).text()).toMatch(/^%PDF/);
    expect(await (await record('csv')).text()).toMatch(/pipe,Loading bay water,yes,passed/);
    expect(await (await record('html')).text()).toContain('No route sends its failure to anybody.');

    // A real alarm counts too, once somebody answers it.
    await panel.breakSensor(2);
    await checkOf('main', 'read').toBe('failed: No good reading from io.t2.');
    await checkOf('main', 'told').toMatch(
      /^open: The alarm ".*" was delivered by phone, but nobody/,
    );
    const alarm = phone.taken().findLast((event) => event.alarm?.subject === 'main').alarm;
    await service.post(`/api/v1/alarms/${alarm.id}/acknowledge`);
    await checkOf('main', 'told').toMatch(/^passed: .* tests acknowledged it/);

    await edit(['notifications', 'channels', 'phone', 'url'], `${phone.url}-other`);
    await checkOf('pipe', 'told').toBe('open: Not yet. Send a test alarm.');
    await panel.setCurrent(1, 0);
    await checkOf('pipe', 'heating').toBe('failed: The alarm "Circuit failed" stands.');

    // A cable that nobody knows is seen heating too, but not on the strength of another channel.
    const onChannel = (current) => ({ application: 'pipe-frost', points: { current } });
    await edit(['circuits', 'old'], onChannel('meter.current-l2'));
    await edit(['circuits', 'main', 'points', 'current'], undefined);
    await checkOf('old', 'heating').toMatch(/^passed: /);
    await edit(['circuits', 'reserve', 'points', 'current'], undefined);
    await edit(['circuits', 'old'], onChannel('meter.current-l3'));
    await checkOf('old', 'heating').toMatch(/^open: Not yet/);
    const actions = (await service.get('/api/v1/audit')).map(({ action }) => action);
    expect(actions).toEqual(
      expect.arrayContaining([
        'channel-test-alarm-sent',
        'channel-test-alarm-confirmed',
        'commissioning-recorded',
      ]),
    );
  });
});

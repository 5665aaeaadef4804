import { readFileSync } from 'node:fs';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it } from 'vitest';
import controlNode from '../../nodes/control/heatwarden-control.js';
import writeNode from '../../nodes/write/heatwarden-write.js';
import { PlainLoop, plainPlan } from '../../src/control/plain-loop.js';
import { MINUTE, pipe, rig, SECOND } from '../control/rig.js';
import { fakeClock } from '../support/fake-clock.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';

const out = { id: 'out', type: 'helper' };
const plain = (keys) => ({
  id: 'control',
  type: 'heatwarden-control',
  minOn: '0',
  minOff: '0',
  wires: [['out']],
  ...keys,
});
const write = (keys) => ({
  id: 'write',
  type: 'heatwarden-write',
  site: 'site',
  wires: [['out']],
  ...keys,
});
const lastError = (id) => String(helper.getNode(id).error.getCalls().at(-1)?.args[0]);

async function load(flow, site = rig({ a: pipe(), watched: pipe({}, { control: 'external' }) })) {
  // The relays are in memory, so no bus is opened.
  site.running.keepPolling = () => () => undefined;
  await loadFlow([controlNode, writeNode], [...flow, out], site.running);
  return { site, messages: received('out') };
}

afterEach(() => helper.unload());

describe('the control and write nodes', () => {
  it("switch a site's circuit from a poll", async () => {
    const control = { id: 'control', type: 'heatwarden-control', site: 'site', wires: [['write']] };
    const { site, messages } = await load([control, write()]);
    site.values.a.temperature = 2;
    helper.getNode('control').receive({ payload: site.read() });
    await expect.poll(() => messages).toHaveLength(1);
    expect(messages[0].payload).toEqual([
      { circuit: 'a', on: true, reason: 'below-setpoint', outcome: 'confirmed' },
    ]);
    expect(site.coils).toEqual({ a: 1, watched: 0 });
    expect(lastStatus('control').text).toBe('1 of 1 on');
  });
});

describe('the write node on plain messages', () => {
  it('switches a circuit for a time, with no other node in the flow', async () => {
    const { site, messages } = await load([write({ duration: '6 s' })]);
    helper.getNode('write').receive({ topic: 'a', payload: 'ON' });
    await expect.poll(() => messages).toHaveLength(1);
    expect(messages[0].payload).toEqual({
      circuit: 'a',
      on: true,
      until: '2026-01-15T00:00:06.000Z',
    });
    site.running.events.emit('poll', site.read());
    await expect.poll(() => site.coils.a).toBe(1);
    expect(site.view().reason).toBe('flow-on');
    await site.run(6 * SECOND);
    expect(site.coils.a).toBe(0);
  });

  it.each([
    [{ topic: 'watched', payload: true }, 'only watched'],
    [{ topic: 'b', payload: true }, 'circuit "b"'],
    [{ topic: 'a', payload: 'maybe' }, 'payload: must be true, false'],
    [{ topic: 'a', payload: true }, 'locked out'],
    [{ payload: { commands: 'all' } }, 'msg.payload must be'],
  ])('refuses %o', async (message, words) => {
    const { site, messages } = await load([write()]);
    site.order('locked-out');
    await expect.poll(() => site.writes).toEqual([['a', 0]]);
    site.writes.length = 0;
    helper.getNode('write').receive(message);
    await expect.poll(() => lastError('write')).toContain(words);
    expect([messages, site.writes]).toEqual([[], []]);
  });
});

describe('the control node on plain messages', () => {
  it('runs a thermostat for each topic', async () => {
    const { messages } = await load([plain({ setpoint: '41 °F', hysteresis: '' })]);
    const readings = [
      ['a', 4],
      ['b', '5,5'],
      ['a', 5.5],
      ['a', '43 °F'],
    ];
    for (const [topic, payload] of readings) helper.getNode('control').receive({ topic, payload });
    await expect.poll(() => messages).toHaveLength(4);
    expect(messages.map(({ payload }) => payload)).toEqual([true, false, true, false]);
    expect(lastStatus('control').text).toBe('off: at-setpoint');
  });

  it('latches a trip until it is reset', async () => {
    const { messages } = await load([plain({ setpoint: '5' })]);
    const node = helper.getNode('control');
    node.receive({ payload: { temperature: 2, trip: true } });
    node.receive({ payload: { temperature: 2, trip: false } });
    node.receive({ reset: true });
    await expect.poll(() => messages).toHaveLength(3);
    expect(messages.map(({ reason }) => reason)).toEqual(['tripped', 'tripped', 'below-setpoint']);
  });

  it.each([
    [{ setpoint: '5' }, 'warm', 'temperature: '],
    [{ setpoint: '5' }, { pressure: 3 }, 'msg.payload must be a reading'],
    [{ setpoint: '' }, 3, 'setpoint: is missing'],
    [{ setpoint: '5', highLimit: '5' }, 3, 'highLimit: must be above'],
  ])('names what is wrong with %o and %o', async (form, payload, words) => {
    await load([plain(form)]);
    helper.getNode('control').receive({ payload });
    await expect.poll(() => lastError('control')).toContain(words);
  });

  it.each([
    ['thermostat', 9, true],
    ['hot-water', 2, false],
  ])('in mode %s takes five silent minutes for a lost sensor', (mode, valueC, fallback) => {
    const clock = fakeClock();
    const loop = new PlainLoop(plainPlan({ mode, setpoint: '5' }));
    loop.take(valueC, clock.now());
    clock.advance(5 * MINUTE);
    expect(loop.step(clock.now()).on).toBe(!fallback);
    clock.advance(SECOND);
    expect(loop.step(clock.now())).toMatchObject({ on: fallback, reason: 'sensor-lost' });
  });

  it('works as the example flow says', async () => {
    const file = new URL('../../flows/examples/Switch a circuit.json', import.meta.url);
    const example = JSON.parse(readFileSync(file, 'utf8'));
    const control = example.find(({ type }) => type === 'heatwarden-control');
    const { mode, setpoint, hysteresis, minOn, minOff } = control;
    const { messages } = await load([plain({ mode, setpoint, hysteresis, minOn, minOff })]);
    for (const { topic, payload } of example.filter(({ wires }) =>
      wires?.[0]?.includes(control.id),
    )) {
      helper.getNode('control').receive({ topic, payload: Number(payload) });
    }
    await expect.poll(() => messages.map(({ payload }) => payload)).toEqual([true, false]);
  });
});

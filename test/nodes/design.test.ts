import { readFileSync } from 'node:fs';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it, onTestFinished } from 'vitest';
import checkNode from '../../nodes/check/heatwarden-check.js';
import sizeNode from '../../nodes/size/heatwarden-size.js';
import { freezer, garage, garagePipe } from '../design/support.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { waitFor } from '../support/processes.js';
import { exampleSiteData, startSite } from '../support/site.js';

afterEach(() => helper.unload());

/** Loads one node, and gives a way to ask it: the message that it sends, or its error. */
async function load(config, siteData) {
  const running = siteData && startSite(siteData).running;
  onTestFinished(() => running?.stop());
  const flow = [
    { site: running ? 'site' : '', ...config, id: 'node', wires: [['out']] },
    { id: 'out', type: 'helper' },
  ];
  await loadFlow([checkNode, sizeNode], flow, running);
  const messages = received('out');
  const node = helper.getNode('node');
  const errors = () => node.error.getCalls().filter((call) => call.thisValue === node);
  return async (payload) => {
    node.receive({ payload, topic: 'kept' });
    return waitFor('an answer', () => messages.pop() ?? errors()[0]?.args[0]);
  };
}

const example = (name) =>
  JSON.parse(readFileSync(new URL(`../../flows/examples/${name}.json`, import.meta.url), 'utf8'));

describe('the check node', () => {
  it('checks a circuit with no site, and forwards the message', async () => {
    const ask = await load({ type: 'heatwarden-check', subject: 'payload' });
    const { topic, payload } = await ask(garage({ pipe: { material: 'plastic' } }));
    expect(topic).toBe('kept');
    expect(payload).toMatchObject({ ok: false, heatLoss: expect.closeTo(10.07, 2) });
    expect(lastStatus('node')).toMatchObject({ fill: 'red', text: '1 error' });
  });

  it('fails a zone for an error in one of its circuits', async () => {
    const ask = await load({ type: 'heatwarden-check', subject: 'payload' });
    const circuit = (setpoint, breaker) => ({
      application: 'frost-heave',
      cable: { type: 'ECflex 10T', length: 140 },
      setpoint,
      breaker,
    });
    const sound = await ask({ ...freezer, main: circuit(5, 10), reserve: circuit(3, 10) });
    expect(sound.payload).toMatchObject({ ok: true, requiredOutput: 15 });
    const { payload } = await ask({ ...freezer, main: circuit(5, 10), reserve: circuit(3, 4) });
    expect(payload.ok).toBe(false);
    expect(payload.reserve.findings[0].rule).toBe('breaker-load');
  });

  it('checks the site, and hands out copies of its report', async () => {
    const ask = await load({ type: 'heatwarden-check', subject: 'site' }, exampleSiteData());
    (await ask(0)).payload.circuits.length = 0;
    expect((await ask(0)).payload.circuits).toHaveLength(3);
    expect(lastStatus('node')).toMatchObject({ fill: 'green' });
  });

  it.each([
    [{ subject: 'payload' }, 'text', /msg.payload must be an object/],
    [
      { subject: 'payload' },
      garage({ minAmbient: 20 }),
      /^minAmbient: 20 °C is above the setpoint/,
    ],
    [{ subject: 'site' }, 0, /Choose a site/],
    [{ subject: 'payload', site: 'site' }, garage(), /could not be loaded/],
  ])('raises an error with %j and bad input', async (config, payload, message) => {
    const ask = await load({ type: 'heatwarden-check', ...config });
    expect((await ask(payload)).message).toMatch(message);
  });
});

describe('the size node', () => {
  it("sizes with the site's own cables, and takes the kind from the message", async () => {
    const cables = {
      'Acme 12': {
        technology: 'constant-wattage',
        output: 12,
        lengths: [{ length: 53, power: 640 }],
      },
    };
    const ask = await load(
      { type: 'heatwarden-size', kind: 'pipe' },
      { ...exampleSiteData(), cables },
    );
    await ask({ pipe: garagePipe, minAmbient: -20 });
    expect(lastStatus('node')).toMatchObject({ fill: 'green', text: 'Acme 12' });
    expect((await ask({ kind: 'floor', ...freezer })).payload.requiredOutput).toBe(15);
    expect((await ask({ kind: 'flor' })).message).toMatch(/Did you mean "floor"/);
  });
});

describe('the example flows', () => {
  it.each([
    ['Check a design', 0, { ok: false }],
    ['Check a design', 1, { ok: true }],
    ['Size an installation', 0, { heatLoss: expect.closeTo(18.7, 1) }],
    ['Size an installation', 1, { requiredOutput: 15 }],
  ])('"%s" answers its inject node %i', async (name, index, expected) => {
    const flow = example(name);
    const inject = flow.filter(({ type }) => type === 'inject')[index];
    const { type, subject, kind } = flow.find(({ id }) => id === inject.wires[0][0]);
    const ask = await load({ type, subject, kind });
    expect((await ask(JSON.parse(inject.payload))).payload).toMatchObject(expected);
  });
});

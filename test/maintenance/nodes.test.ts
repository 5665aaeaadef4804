import { readFileSync } from 'node:fs';
import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it } from 'vitest';
import inspectionNode from '../../nodes/inspection/heatwarden-inspection.js';
import reportNode from '../../nodes/report/heatwarden-report.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { startSite } from '../support/site.js';

const file = new URL('../../flows/examples/Record an inspection and report.json', import.meta.url);
const example = JSON.parse(readFileSync(file, 'utf8'));

async function start() {
  const { running } = startSite();
  const flow = example
    .filter(({ type }) => type.startsWith('heatwarden-'))
    .flatMap((node) => [
      { ...node, z: 'tab', site: 'site', circuit: 'pipe' },
      { id: node.wires[0][0], z: 'tab', type: 'helper' },
    ]);
  await loadFlow([inspectionNode, reportNode], [{ id: 'tab', type: 'tab' }, ...flow], running);
  return running.service.maintenance.logbook;
}

afterEach(() => helper.unload());

describe('the inspection node', () => {
  it("records the example's test and a lone value, and passes on their verdicts", async () => {
    const logbook = await start();
    const messages = received('inspect-out');
    const { payload } = example.find(({ id }) => id === 'inspect-in');
    helper.getNode('inspect').receive({ payload: JSON.parse(payload) });
    helper.getNode('inspect').receive({ payload: 4 });
    await expect.poll(() => messages.map((each) => each.payload.verdict)).toEqual(['pass', 'fail']);
    expect(logbook.list({ circuit: 'pipe' })).toHaveLength(2);
    expect(lastStatus('inspect')).toMatchObject({ fill: 'red', text: 'fail' });
  });

  it('records nothing of a message with a mistake', async () => {
    const logbook = await start();
    helper.getNode('inspect').receive({ payload: { insulationResistance: 'high' } });
    await expect.poll(() => lastStatus('inspect')?.text).toBe('not recorded');
    expect(logbook.list()).toEqual([]);
  });
});

describe('the report node', () => {
  it('sends the file that the message asks for', async () => {
    await start();
    const messages = received('report-out');
    helper.getNode('report').receive({ payload: { format: 'csv', circuit: 'main' } });
    await expect.poll(() => messages).toHaveLength(1);
    expect(messages[0].filename).toBe('depot-pre-season-2026-01-15.csv');
    expect(messages[0].payload.toString().trim().split('\n').slice(1)).toEqual([
      expect.stringMatching(/^main,/),
    ]);
  });
});

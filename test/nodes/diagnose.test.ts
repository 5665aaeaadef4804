import helper from 'node-red-node-test-helper';
import { afterEach, expect, it, vi } from 'vitest';
import diagnoseNode from '../../nodes/diagnose/heatwarden-diagnose.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { pollOf, startSite } from '../support/site.js';

afterEach(() => helper.unload());

it('sends the assessments and the diagnosed poll to their own outputs', async () => {
  const { running, clock } = startSite();
  const flow = [
    { id: 'diagnose', type: 'heatwarden-diagnose', site: 'site', wires: [['alarms'], ['history']] },
    { id: 'alarms', type: 'helper' },
    { id: 'history', type: 'helper' },
  ];
  await loadFlow([diagnoseNode], flow, running);
  const [batches, polls] = [received('alarms'), received('history')];
  const payload = pollOf(clock, { pipe: { current: 0, voltage: 230, demand: 1 } });
  helper.getNode('diagnose').receive({ payload });
  await vi.waitFor(() => expect(polls).toHaveLength(1), 10_000);

  expect(batches[0].payload.assessments[0].present).toMatchObject([{ kind: 'circuit-failed' }]);
  expect(polls[0].payload.samples[0]).toMatchObject({ heating: false, powerW: 0 });
  expect(lastStatus('diagnose')).toMatchObject({ fill: 'yellow', text: '1 condition' });
  await running.stop();
});

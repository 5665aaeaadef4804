import helper from 'node-red-node-test-helper';
import { afterEach, describe, expect, it } from 'vitest';
import historyNode from '../../nodes/history/heatwarden-history.js';
import { lastStatus, loadFlow, received } from '../support/nodes.js';
import { diagnosed, DAY, MINUTE, recordingSite, START } from './support.js';

afterEach(() => helper.unload());

async function loaded() {
  const site = recordingSite();
  const flow = [
    { id: 'history', type: 'heatwarden-history', site: 'site', wires: [['out']] },
    { id: 'out', type: 'helper' },
  ];
  await loadFlow([historyNode], flow, site.running);
  function poll(current = 4) {
    helper.getNode('history').receive({ payload: diagnosed(site.clock, current) });
    site.clock.advance(MINUTE);
  }
  return { ...site, poll };
}

describe('the history node', () => {
  it('stores an interval when it ends, and passes it on', async () => {
    const site = await loaded();
    const messages = received('out');
    site.poll(3);
    site.poll(5);
    await expect
      .poll(() => messages)
      .toMatchObject([{ payload: [{ timeMs: START, summaries: { current: { mean: 3 } } }] }]);
    expect(site.storedMinutes()).toEqual([0]);
    expect(lastStatus('history')).toMatchObject({ fill: 'green', text: 'recording' });
  });

  it.each([
    ['cannot save', (site) => site.store.db.pragma('query_only = ON')],
    ['waiting for clock', (site) => site.clock.step(DAY)],
  ])('shows "%s"', async (text, spoil) => {
    const site = await loaded();
    site.poll();
    spoil(site);
    site.poll();
    await expect.poll(() => lastStatus('history').text).toBe(text);
  });

  it('reports a message that is no poll', async () => {
    await loaded();
    const node = helper.getNode('history');
    node.receive({ payload: 'text' });
    await expect.poll(() => String(node.error.lastCall?.args[0])).toContain('must be a poll');
  });
});

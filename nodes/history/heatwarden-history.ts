import type { NodeAPI } from 'node-red';
import type { DiagnosedPoll } from '../../src/readings/diagnosed.js';
import { onInput, registerSiteNode, requireTimedList, statusOf } from '../support/node.js';

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-history', (node, running) => {
    const showStatus = statusOf(node);
    showStatus('green', 'recording');
    onInput(node, (message, send) => {
      requireTimedList(message.payload, 'samples', "a poll from the diagnose node's second output");
      const { history, context } = running.service;
      const records = history.record(message.payload as DiagnosedPoll);
      if (records.length === 0) return;

      send({ ...message, topic: 'records', payload: records });
      const influx = history.influxStatus();
      if (context.store.fault) showStatus('red', 'cannot save');
      else if (influx?.error) showStatus('yellow', `${influx.backlog} queued`);
      else showStatus('green', 'recording');
    });
  });
}

import type { NodeAPI } from 'node-red';
import type { DiagnosedPoll } from '../../src/readings/diagnosed.js';
import type { HistoryService } from '../../src/service/history/history-service.js';
import { onInput, registerSiteNode, requireTimedList, statusOf } from '../support/node.js';

function statusFor(history: HistoryService): [fill: 'red' | 'yellow' | 'green', text: string] {
  if (history.diskFault !== null) return ['red', 'cannot save'];
  if (history.clockDoubt !== null) return ['yellow', 'waiting for clock'];
  if (history.influxError !== null) {
    const { state, backlog = 0 } = history.influxStatus() ?? {};
    return ['yellow', state === 'incomplete' ? 'InfluxDB takes part' : `${backlog} queued`];
  }
  return ['green', 'recording'];
}

export default function register(RED: NodeAPI): void {
  registerSiteNode(RED, 'heatwarden-history', (node, running) => {
    const showStatus = statusOf(node);
    showStatus('green', 'recording');
    onInput(node, (message, send) => {
      requireTimedList(message.payload, 'samples', "a poll from the diagnose node's second output");
      const { history, watchdog } = running.service;
      const poll = message.payload as DiagnosedPoll;
      const records = history.record(poll);
      watchdog.passedSamples('history', poll);
      if (records.length > 0) send({ ...message, topic: 'records', payload: records });
      showStatus(...statusFor(history));
    });
  });
}
